import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Webhooks1797500003100 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE webhook (
        id uuid PRIMARY KEY,
        url text NOT NULL,
        channel text,
        types text[],
        secret text NOT NULL,
        position bigint NOT NULL,
        paused_because text,
        UNIQUE NULLS NOT DISTINCT (url, channel)
      );

      CREATE TABLE webhook_delivery (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        webhook_id uuid NOT NULL REFERENCES webhook ON DELETE CASCADE,
        change jsonb NOT NULL,
        status text NOT NULL DEFAULT 'PENDING',
        failures integer NOT NULL DEFAULT 0,
        attempts jsonb NOT NULL DEFAULT '[]',
        -- The next attempt of one that is pending, and otherwise the last.
        due_at timestamptz NOT NULL
      );
      CREATE INDEX ON webhook_delivery (webhook_id, id);
      CREATE INDEX ON webhook_delivery (webhook_id, due_at, id) WHERE status = 'PENDING';
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE webhook_delivery, webhook');
  }
}

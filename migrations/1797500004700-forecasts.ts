import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Forecasts1797500004700 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE demand_record (inventory_id uuid PRIMARY KEY, record bytea NOT NULL);

      CREATE TABLE scenario (
        id uuid PRIMARY KEY,
        name text NOT NULL,
        network_id uuid,
        shadow boolean NOT NULL,
        created_at timestamptz NOT NULL,
        created_by text NOT NULL,
        input jsonb NOT NULL,
        result jsonb
      );
      CREATE INDEX ON scenario (network_id, id);
      CREATE UNIQUE INDEX ON scenario (network_id) WHERE shadow;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE demand_record, scenario');
  }
}

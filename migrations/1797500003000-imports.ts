import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Imports1797500003000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE upload (id text PRIMARY KEY, name text NOT NULL, bytes bytea NOT NULL, at timestamptz NOT NULL);

      CREATE TABLE schedule (
        name text PRIMARY KEY,
        revision bigint GENERATED ALWAYS AS IDENTITY,
        trips integer NOT NULL,
        days_ahead integer,
        first_date date NOT NULL,
        last_date date NOT NULL,
        opened_through date NOT NULL,
        content json NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE upload, schedule');
  }
}

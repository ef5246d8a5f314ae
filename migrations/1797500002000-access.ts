import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Access1797500002000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE staff_user (
        id uuid PRIMARY KEY,
        username text NOT NULL UNIQUE,
        role text NOT NULL,
        password_hash text NOT NULL,
        disabled boolean NOT NULL
      );
      CREATE TABLE staff_session (
        token_hash text PRIMARY KEY,
        user_id uuid NOT NULL REFERENCES staff_user,
        expires_at timestamptz NOT NULL
      );
      CREATE TABLE api_key (
        id uuid PRIMARY KEY,
        name text NOT NULL,
        role text NOT NULL,
        channel text NOT NULL,
        secret_hash text NOT NULL UNIQUE,
        created_at timestamptz NOT NULL,
        revoked_at timestamptz
      );
      CREATE UNIQUE INDEX ON api_key (name) WHERE revoked_at IS NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE staff_session, staff_user, api_key');
  }
}

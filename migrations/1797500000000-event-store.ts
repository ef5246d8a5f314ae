import type { MigrationInterface, QueryRunner } from 'typeorm';

export class EventStore1797500000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Writing json costs far less than jsonb, but it would take a NUL or half a surrogate pair that no query can read.
      CREATE DOMAIN document AS json CHECK (strpos(VALUE::text, chr(92) || 'u') = 0 OR VALUE::jsonb IS NOT NULL);

      CREATE TABLE log_event (
        position bigint PRIMARY KEY,
        stream text COLLATE "C" NOT NULL,
        version integer NOT NULL,
        type text NOT NULL,
        type_version smallint NOT NULL,
        data document NOT NULL,
        actor text NOT NULL,
        channel text NOT NULL,
        at timestamptz NOT NULL,
        UNIQUE (stream, version)
      );
      CREATE FUNCTION refuse_log_change() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN RAISE EXCEPTION 'The event log is append-only'; END $$;
      CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON log_event
        FOR EACH STATEMENT EXECUTE FUNCTION refuse_log_change();

      CREATE TABLE log_head (only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row), position bigint NOT NULL);
      INSERT INTO log_head (position) VALUES (0);

      CREATE TABLE log_checkpoint (follower text PRIMARY KEY, position bigint NOT NULL);

      CREATE TABLE stream_snapshot (
        stream text COLLATE "C" PRIMARY KEY,
        version integer NOT NULL,
        format integer NOT NULL,
        state text NOT NULL
      );

      CREATE TABLE idempotency_record (
        key text COLLATE "C" PRIMARY KEY,
        fingerprint text NOT NULL,
        answer document NOT NULL,
        at timestamptz NOT NULL
      );
      CREATE INDEX ON idempotency_record USING brin (at);

      CREATE TABLE installation (only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row), secret text NOT NULL);
      INSERT INTO installation (secret) VALUES (gen_random_uuid()::text || gen_random_uuid()::text);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE log_event, log_head, log_checkpoint, stream_snapshot, idempotency_record, installation;
      DROP FUNCTION refuse_log_change;
      DROP DOMAIN document;
    `);
  }
}

import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Stays1797500004000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE INDEX stay_by_departure ON booking_item (inventory_id, ((item->>'to')::int)) WHERE item->>'kind' = 'property';

      -- Dates and times are day numbers in the property's zone.
      CREATE TABLE past_stay (
        inventory_id uuid NOT NULL,
        source text COLLATE "C" NOT NULL,
        source_row integer NOT NULL,
        arrival integer NOT NULL,
        departure integer NOT NULL,
        rooms integer NOT NULL,
        room_type text NOT NULL,
        rate_plan text,
        segment text,
        total bigint NOT NULL,
        booked_at double precision NOT NULL,
        cancelled_at double precision,
        PRIMARY KEY (inventory_id, source, source_row)
      );
      CREATE INDEX ON past_stay (inventory_id, departure);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE past_stay; DROP INDEX stay_by_departure');
  }
}

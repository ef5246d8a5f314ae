import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Sales1797500001000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE inventory (
        inventory_id uuid PRIMARY KEY,
        kind text NOT NULL,
        code text NOT NULL,
        starts_at timestamptz NOT NULL,
        network_id uuid NOT NULL,
        cancelled boolean NOT NULL,
        finalised boolean NOT NULL,
        definition jsonb NOT NULL
      );
      CREATE INDEX ON inventory (kind, starts_at, inventory_id);
      CREATE INDEX ON inventory (network_id) WHERE network_id <> inventory_id;

      CREATE TABLE inventory_revenue (inventory_id uuid PRIMARY KEY, revenue bigint NOT NULL) WITH (fillfactor = 50);

      CREATE TABLE departure_call (
        inventory_id uuid NOT NULL,
        position integer NOT NULL,
        stop text NOT NULL,
        name text NOT NULL,
        arrives_at timestamptz NOT NULL,
        departs_at timestamptz NOT NULL,
        local_date date NOT NULL,
        boarding boolean NOT NULL,
        alighting boolean NOT NULL,
        PRIMARY KEY (inventory_id, position)
      );
      CREATE INDEX ON departure_call (stop, departs_at);

      CREATE TABLE segment_load (
        inventory_id uuid NOT NULL,
        segment integer NOT NULL,
        section_loads integer[] NOT NULL,
        PRIMARY KEY (inventory_id, segment)
      ) WITH (fillfactor = 50);

      -- The key is the database's own guard against selling one place twice on a segment.
      CREATE TABLE place_claim (
        inventory_id uuid NOT NULL,
        place integer NOT NULL,
        segment integer NOT NULL,
        holder text NOT NULL,
        PRIMARY KEY (inventory_id, place, segment)
      );

      CREATE TABLE booking_item (
        booking_id uuid NOT NULL,
        position integer NOT NULL,
        inventory_id uuid NOT NULL,
        reference text COLLATE "C" NOT NULL,
        channel text NOT NULL,
        status text NOT NULL,
        item jsonb NOT NULL,
        PRIMARY KEY (booking_id, position)
      );
      CREATE UNIQUE INDEX ON booking_item (reference) WHERE position = 0;
      CREATE INDEX ON booking_item (inventory_id, booking_id);

      CREATE TABLE booking_contact (booking_id uuid PRIMARY KEY, contact jsonb NOT NULL, names text NOT NULL);

      CREATE TABLE published_plan (
        id uuid PRIMARY KEY,
        network_id uuid NOT NULL,
        at timestamptz NOT NULL,
        published boolean NOT NULL,
        basis bytea NOT NULL,
        controls bytea NOT NULL
      );
      -- They come compressed.
      ALTER TABLE published_plan ALTER basis SET STORAGE EXTERNAL, ALTER controls SET STORAGE EXTERNAL;
      CREATE INDEX ON published_plan (network_id, at);

      CREATE TABLE unmet_demand (
        inventory_id uuid NOT NULL,
        at timestamptz NOT NULL,
        shopper text NOT NULL,
        channel text NOT NULL,
        from_segment integer NOT NULL,
        to_segment integer NOT NULL,
        size integer NOT NULL,
        pool text NOT NULL,
        family text NOT NULL,
        price bigint NOT NULL,
        code text NOT NULL
      );
      CREATE INDEX ON unmet_demand (inventory_id, at);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE inventory, inventory_revenue, departure_call, segment_load, place_claim, booking_item,
        booking_contact, published_plan, unmet_demand
    `);
  }
}

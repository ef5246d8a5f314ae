import type { MigrationInterface, QueryRunner } from 'typeorm';

export class OfferLog1797500003500 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE offer_shown (
        inventory_ids uuid[] NOT NULL,
        at timestamptz NOT NULL,
        shopper text NOT NULL,
        size integer NOT NULL,
        trip text NOT NULL,
        scope text NOT NULL,
        itineraries jsonb NOT NULL
      );
      CREATE INDEX ON offer_shown USING gin (inventory_ids);
      CREATE INDEX ON offer_shown USING brin (at);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE offer_shown');
  }
}

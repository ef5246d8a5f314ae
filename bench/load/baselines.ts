import pg from 'pg';

/** How bookings are usually written: a counter row for each inventory, locked for each booking. No HTTP, no seats. */
export class Baselines {
  private constructor(private readonly pool: pg.Pool) {}

  static async open(connectionString: string, inventories: number): Promise<Baselines> {
    const pool = new pg.Pool({ connectionString, max: 16 });
    await pool.query(`
      CREATE SCHEMA baseline;
      CREATE TABLE baseline.counter (id integer PRIMARY KEY, sold integer NOT NULL);
      CREATE TABLE baseline.sale (id integer, number integer, data jsonb, PRIMARY KEY (id, number));
      INSERT INTO baseline.counter SELECT id, 0 FROM generate_series(0, ${inventories}) id`);
    return new Baselines(pool);
  }

  async rowLock(id: number): Promise<void> {
    const client = await this.pool.connect();
    try {
      await client.query('BEGIN');
      const lock = { name: 'lock', text: 'SELECT sold FROM baseline.counter WHERE id = $1 FOR UPDATE', values: [id] };
      const [{ sold }] = (await client.query<{ sold: number }>(lock)).rows;
      await client.query({
        name: 'sale',
        text: 'INSERT INTO baseline.sale VALUES ($1, $2, $3)',
        values: [id, sold + 1, SALE],
      });
      await client.query({
        name: 'count',
        text: 'UPDATE baseline.counter SET sold = sold + 1 WHERE id = $1',
        values: [id],
      });
      await client.query('COMMIT');
    } finally {
      client.release();
    }
  }

  async oneStatement(id: number): Promise<void> {
    await this.pool.query({
      name: 'both',
      text: `WITH counted AS (UPDATE baseline.counter SET sold = sold + 1 WHERE id = $1 RETURNING sold)
             INSERT INTO baseline.sale SELECT $1, sold, $2 FROM counted`,
      values: [id, SALE],
    });
  }

  close(): Promise<void> {
    return this.pool.end();
  }
}

const SALE = JSON.stringify({ from: 0, to: 1, size: 1, price: 1000 });

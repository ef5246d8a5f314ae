import { promisify } from 'node:util';
import { deflateSync, inflate } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { DAY, isoTime } from '#libs/common/clock';
import { Detour } from '#libs/event-store/command';
import type { Sql } from '#libs/event-store/database';
import { rowStatement } from '#libs/event-store/rows';
import { decodeControls, encodeControls } from '#libs/policies/controls/codec';
import type { Controls } from '#libs/policies/controls/decide';
import type { PlanningBasis } from './planning-basis.js';

/** Controls, with the problem that gives their indexes a meaning. */
export class Plan {
  private readonly products: Map<string, number>;

  constructor(
    readonly id: string,
    readonly basis: PlanningBasis,
    readonly controls: Controls,
  ) {
    this.products = new Map(basis.problem.products.map(({ name }, product) => [name, product]));
  }

  productNamed(name: string): number | undefined {
    return this.products.get(name);
  }
}

export interface PackedPlan {
  readonly basis: Uint8Array;
  readonly controls: Uint8Array;
}

export function packPlan(basis: PlanningBasis, controls: Controls): PackedPlan {
  return { basis: deflateSync(JSON.stringify(basis)), controls: deflateSync(encodeControls(controls), { level: 1 }) };
}

/** From the two halves of a packed plan, once inflated. */
export function planFrom(id: string, basis: Buffer, controls: Buffer): Plan {
  return new Plan(id, JSON.parse(basis.toString()) as PlanningBasis, decodeControls(controls));
}

/** Attached to the event that publishes a stored plan. */
export const markPublished = rowStatement(
  'publish plans',
  { id: 'uuid' },
  (batch) => `UPDATE published_plan SET published = true WHERE id = ANY (ARRAY(SELECT * FROM ${batch}))`,
);

const MOST_BYTES = 256 * 2 ** 20;
const RETENTION = 90 * DAY;

/** Published plans, of which those in use stay in memory. */
export class Plans {
  private readonly cache: LRUCache<string, { plan?: Plan; bytes: number }>;

  constructor(private readonly sql: Sql) {
    this.cache = new LRUCache({
      maxSize: MOST_BYTES,
      sizeCalculation: ({ bytes }) => Math.min(bytes, MOST_BYTES / 4),
      fetchMethod: (id) => this.fetch(id),
      ignoreFetchAbort: true,
    });
  }

  /** For use inside a decision, which is sent on a detour if the plan is not in memory. */
  need(id: string): Plan | undefined {
    const cached = this.cache.get(id);
    if (!cached) throw new Detour(() => this.load(id));
    return cached.plan;
  }

  /** Undefined once the plan is past its retention. */
  async load(id: string): Promise<Plan | undefined> {
    return (await this.cache.fetch(id))?.plan;
  }

  /** Ahead of its publication, because a large plan would hold up every sale that shared its batch. */
  async store(id: string, networkId: string, at: number, { basis, controls }: PackedPlan): Promise<void> {
    const values = [id, networkId, isoTime(at), basis, controls];
    await this.sql.query('INSERT INTO published_plan VALUES ($1, $2, $3, false, $4, $5)', values);
  }

  /** Each network's latest published plan is kept however old it is. */
  async forgetOld(now: number): Promise<void> {
    await this.sql.query(
      `DELETE FROM published_plan old WHERE (NOT published AND at < $2) OR EXISTS (
         SELECT FROM published_plan newer WHERE network_id = old.network_id AND published AND at > old.at AND at < $1)`,
      [isoTime(now - RETENTION), isoTime(now - DAY)],
    );
  }

  private async fetch(id: string): Promise<{ plan?: Plan; bytes: number }> {
    const { rows } = await this.sql.query<PackedPlan>('SELECT basis, controls FROM published_plan WHERE id = $1', [id]);
    if (rows.length === 0) return { bytes: 1 };
    const [basis, controls] = await Promise.all(
      [rows[0].basis, rows[0].controls].map((packed) => promisify(inflate)(packed)),
    );
    return { plan: planFrom(id, basis, controls), bytes: 3 * basis.length + controls.length };
  }
}

import { promisify } from 'node:util';
import { deflateSync, inflate } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { DAY, isoTime } from '#libs/common/clock';
import { Detour } from '#libs/event-store/command';
import type { Sql } from '#libs/event-store/database';
import type { RowWriter } from '#libs/event-store/rows';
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

export const insertPlans: RowWriter<PackedPlan & { id: string; networkId: string; at: number }> = (plans) =>
  plans.map(({ id, networkId, at, basis, controls }) => ({
    text: 'INSERT INTO published_plan VALUES ($1, $2, $3, $4, $5)',
    values: [id, networkId, isoTime(at), Buffer.from(basis), Buffer.from(controls)],
  }));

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

  /** Each network's latest plan is kept however old it is. */
  async forgetOld(now: number): Promise<void> {
    await this.sql.query(
      `DELETE FROM published_plan old WHERE EXISTS (
         SELECT FROM published_plan newer WHERE network_id = old.network_id AND at > old.at AND at < $1)`,
      [isoTime(now - RETENTION)],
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

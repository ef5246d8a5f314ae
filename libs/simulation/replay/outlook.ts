import { Layout } from '#libs/inventory/layout';
import type { Situation } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import { overbookingOf, resourceOf, usesOf } from '#libs/policies/resources';
import type { Ledger } from '../ledger.js';
import type { Arrival } from '../path.js';
import type { PlannedStock } from '../steward.js';

/** The forecast in force for a part of a replay, as a problem over the same inventories or a window of them. */
export interface Outlook {
  readonly problem: Problem;
  /** The time of the replay at which the problem's own time is 0. */
  readonly origin: number;
  /** When it is made afresh. */
  readonly until: number;
  productOf(arrival: Arrival): number | undefined;
  /** The chance that a sale that stands at this time of the replay is cancelled later. See `Situation.releases`. */
  readonly cancels?: (purchase: Arrival, time: number) => number;
}

/** A run's stock, as the problem of an outlook sees it. */
export class OutlookStock implements PlannedStock {
  readonly problem: Problem;
  readonly matrices: PlannedStock['matrices'];
  /** For each resource of the problem, the same one of the whole stock, or -1 beyond its end. */
  private readonly behind: Int32Array;
  private readonly allowances: Float64Array;
  private readonly sales: Int32Array;

  constructor(
    private readonly outlook: Outlook,
    private readonly ledger: Ledger,
    private readonly standing: ReadonlySet<Arrival>,
  ) {
    const { resources, products, inventories = [] } = (this.problem = outlook.problem);
    this.matrices = ledger.stock.matrices;
    this.behind = Int32Array.from(resources.keys());
    const overbooking = overbookingOf(this.problem);
    this.allowances = Float64Array.from(resources.keys(), (resource) => overbooking.get(resource)?.places ?? 0);
    inventories.forEach((shape, inventory) => {
      const whole = (ledger.stock.problem.inventories ?? [])[inventory];
      for (const pool of new Layout(shape.sections).pools.keys()) {
        for (let segment = shape.extent.from; segment < shape.extent.to; segment++) {
          const exists = segment >= whole.extent.from && segment < whole.extent.to;
          this.behind[resourceOf(shape, pool, segment)] = exists ? resourceOf(whole, pool, segment) : -1;
        }
      }
    });
    this.sales = new Int32Array(products.length);
    for (const purchase of standing) this.count(purchase, 1);
  }

  remaining(resource: number): number {
    const whole = this.behind[resource];
    return whole < 0 ? this.problem.resources[resource].capacity : this.ledger.stock.remaining(whole);
  }

  sold(product: number): number {
    return this.sales[product];
  }

  count(purchase: Arrival, sign: 1 | -1): void {
    const product = this.outlook.productOf(purchase);
    if (product !== undefined) this.sales[product] += sign;
  }

  /** The same request, in the problem's time, products and resources. */
  translate(arrival: Arrival): Arrival {
    const { fare, needs, uses } = arrival.sale;
    const sale = { fare, needs, uses: needs ? usesOf(this.problem.inventories ?? [], needs) : uses };
    return { time: arrival.time - this.outlook.origin, product: this.outlook.productOf(arrival), sale };
  }

  situation(time: number, request?: Situation['request']): Situation {
    const remaining = this.allowances.map((_, resource) => this.remaining(resource));
    return { time, remaining, releases: this.releases(time), sold: this.sales, matrices: this.matrices, request };
  }

  private releases(time: number): Float64Array | undefined {
    const { cancels, origin } = this.outlook;
    if (!cancels) return undefined;
    const whole = new Float64Array(this.ledger.stock.problem.resources.length);
    for (const purchase of this.standing) {
      const chance = cancels(purchase, origin + time);
      if (chance > 0) for (const { resource, units } of purchase.sale.uses) whole[resource] += chance * units;
    }
    return this.allowances.map((allowance, resource) => (whole[this.behind[resource]] ?? 0) - allowance);
  }
}

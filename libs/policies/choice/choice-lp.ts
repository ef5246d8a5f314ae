import { Programme, shadowPrices } from '#libs/solver/programme';
import type { Context } from '../method.js';
import type { Problem } from '../problem.js';
import { bestOffer, greedyOffer, type Offer } from './assortment.js';
import { marginsAt, yieldOf } from './margins.js';
import { type Cohort, marketsOf } from './markets.js';
import type { Offered } from './model.js';

/** An offer, and how many of a cohort's shoppers are to see it. */
export interface Showing {
  readonly offered: Offered;
  readonly shoppers: number;
}

export interface FluidPlan {
  readonly revenue: number;
  /** The dual price of each resource. */
  readonly prices: Float64Array;
  /** For each of the problem's cohorts. Shoppers that are left over see nothing. */
  readonly showings: readonly (readonly Showing[])[];
}

export interface ChoiceSolution extends FluidPlan {
  /** Proven, even where the search for offers was cut short. At the optimum it equals the revenue. */
  readonly bound: number;
  readonly rounds: number;
}

const CONVERGED = 1e-9;
/** The last digits of a large programme take most of the time and are worth nothing to an operator. */
const CLOSE_ENOUGH = { afterRounds: 40, gap: 1e-4 };
const MOST_ROUNDS = 400;
const NODES = 2000;

/**
 * The choice-based deterministic linear programme, by column generation (Miranda Bront et al. 2009, eq. 3 and section
 * 4). Each cohort has offers and a time row of its own, which gives the same value from far fewer columns. Columns and
 * basis are kept between solves.
 */
export class ChoiceLp implements Disposable {
  private readonly programme = new Programme('maximise');
  private readonly cohorts: readonly Cohort[];
  private readonly columns: { cohort: number; offered: Offered }[] = [];
  private readonly listed = new Set<string>();

  constructor(
    private readonly problem: Problem,
    private readonly context: Partial<Context> = {},
  ) {
    this.cohorts = marketsOf(problem).cohorts;
    for (let row = 0; row < problem.resources.length + this.cohorts.length; row++) this.programme.addRow({});
    this.cohorts.forEach(({ mixture }, cohort) =>
      this.add(
        cohort,
        mixture.products.map(() => true),
      ),
    );
  }

  /** False if the programme has this offer already. */
  add(cohort: number, offered: Offered): boolean {
    const key = `${cohort}:${offered.map(Number).join('')}`;
    if (this.listed.has(key)) return false;
    const { mixture } = this.cohorts[cohort];
    const { revenue, use } = yieldOf(this.problem, mixture.products, mixture.sales(offered));
    this.programme.addColumn({ cost: revenue, entries: [...use, [this.problem.resources.length + cohort, 1]] });
    this.listed.add(key);
    this.columns.push({ cohort, offered });
    return true;
  }

  solve(time: number, capacity: ArrayLike<number>): ChoiceSolution {
    const shoppers = this.cohorts.map((cohort) => cohort.shoppers(time));
    this.programme.setRowLimits(0, capacity);
    this.programme.setRowLimits(capacity.length, shoppers);
    let bound = Infinity;
    for (let rounds = 1; ; rounds++) {
      const { objective, values, duals } = this.programme.solve();
      const prices = shadowPrices(duals, capacity.length);
      const margins = this.cohorts.map(({ mixture }) => marginsAt(this.problem, mixture.products, prices));
      // Adds the offers that beat their cohort's dual, and returns what those could gain at most.
      const generate = (find: (cohort: number) => Offer) =>
        shoppers.reduce((gain, count, cohort) => {
          if (count === 0) return gain;
          const { offered, value } = find(cohort);
          const excess = value - duals[capacity.length + cohort];
          return excess > CONVERGED * value && this.add(cohort, offered) ? gain + count * excess : gain;
        }, 0);

      const enough = rounds > CLOSE_ENOUGH.afterRounds ? CLOSE_ENOUGH.gap * objective : 0;
      const hurried = rounds >= MOST_ROUNDS || this.context.stopped?.();
      if (!hurried && generate((at) => greedyOffer(this.cohorts[at].mixture, margins[at])) > enough) continue;

      // For any prices, this is a bound by Lagrangian duality.
      let ceiling = prices.reduce((worth, price, resource) => worth + price * capacity[resource], 0);
      const gain = generate((at) => {
        const best = bestOffer(this.cohorts[at].mixture, margins[at], NODES);
        ceiling += shoppers[at] * best.ceiling;
        return best;
      });
      bound = Math.min(bound, ceiling);
      if (hurried || gain <= enough) {
        return { revenue: objective, bound: Math.max(bound, objective), prices, rounds, showings: this.read(values) };
      }
    }
  }

  [Symbol.dispose](): void {
    this.programme[Symbol.dispose]();
  }

  private read(values: Float64Array): Showing[][] {
    const showings = this.cohorts.map((): Showing[] => []);
    values.forEach((shoppers, column) => {
      const { cohort, offered } = this.columns[column];
      if (shoppers > 1e-9) showings[cohort].push({ offered, shoppers });
    });
    return showings;
  }
}

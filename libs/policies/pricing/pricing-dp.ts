import { range, sum, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { defineMethod } from '../method.js';
import type { Problem } from '../problem.js';
import {
  checkPricing,
  type Outset,
  outsetsOf,
  pricingOptions,
  pricingPlanner,
  refuseOption,
  SOURCE,
} from './family.js';
import type { MarketOptions } from './market.js';
import { PriceSetter } from './price-setter.js';
import { periodsBack, type Step } from './timeline.js';

/** In states times periods: about a minute's work, and 30 MB of controls. */
const MOST_SOLVED = 1e8;
const MOST_PUBLISHED = 4e6;

export const pricingDp = defineMethod({
  name: 'pricing-dp',
  title: 'Exact nightly prices',
  summary: 'The best possible price for each night, in every state of the house. Only for a few rooms and nights.',
  source: `${SOURCE}, eqs. 3-4`,
  purpose: 'pricing',
  appliesTo: ['property'],
  options: pricingOptions(7, 12).extend({ refuse: refuseOption }),
  check(problem, options) {
    checkPricing(problem);
    checkSize(problem, options, MOST_SOLVED);
  },
  solve(problem, options, { progress }, situation) {
    const values = outsetsOf(problem, options, situation).map((outset) => {
      const steps = periodsOf(outset);
      const recursion = new Recursion(outset);
      steps.forEach((step, done) => {
        recursion.stepBack(step);
        progress?.(done / steps.length);
      });
      return recursion.values[sumBy(outset.rooms.entries(), ([night, rooms]) => rooms * recursion.strides[night])];
    });
    return { bound: sum(values) };
  },
  policy: {
    planner(problem, options, context) {
      checkSize(problem, options, MOST_PUBLISHED);
      return pricingPlanner(problem, options, context, (outset) => {
        const steps = periodsOf(outset);
        const recursion = new Recursion(outset);
        const rows = steps.map((step) => recursion.stepBack(step).slice()).reverse();
        const times = Float64Array.from(steps, ({ end }) => end).reverse();
        return { table: { holds: 'state-values', times, strides: recursion.strides, rows } };
      });
    },
  },
});

function periodsOf({ market, time }: Outset): Step[] {
  return periodsBack(market, time, (spell) => sum(market.spells[spell].base));
}

function checkSize(problem: Problem, options: MarketOptions, most: number): void {
  const cells = sumBy(outsetsOf(problem, options), (outset) =>
    outset.most.reduce((states, rooms) => states * (rooms + 1), periodsOf(outset).length),
  );
  if (cells > most) {
    throw new InputError(
      'method',
      `exact prices would need ${cells.toPrecision(2)} states, beyond the limit of ${most.toPrecision(1)}; "mdh" fits any size`,
    );
  }
}

/** The value of every state, one period after another (Nadarajah, Lim and Ding, eqs. 3 and 4). */
class Recursion {
  /** One more than there are nights: the last is the number of states. */
  readonly strides: Int32Array;
  values: Float64Array;
  private later: Float64Array;
  private readonly setter: PriceSetter;
  private readonly costs: Float64Array;
  /** By how much each stay lowers the index of a state. */
  private readonly drops: Int32Array;

  constructor(private readonly outset: Outset) {
    const { market, most } = outset;
    this.strides = new Int32Array(market.nights + 1).fill(1);
    for (const night of range(0, market.nights)) this.strides[night + 1] = this.strides[night] * (most[night] + 1);
    [this.values, this.later] = [0, 1].map(() => new Float64Array(this.strides[market.nights]));
    this.setter = new PriceSetter(market);
    this.costs = new Float64Array(market.stays.length);
    this.drops = Int32Array.from(market.stays, ({ from, to }) => sum(this.strides.subarray(from, to)));
  }

  /** Returns the values at the step's end. A state of several runs is the sum of theirs, so only single runs are solved. */
  stepBack({ start, end, spell }: Step): Float64Array {
    [this.values, this.later] = [this.later, this.values];
    const { values, later, costs, drops, strides } = this;
    const { most } = this.outset;
    const rooms = new Int32Array(most.length);
    for (let state = 1; state < values.length; state++) {
      let from = 0;
      while (rooms[from] === most[from]) rooms[from++] = 0;
      rooms[from]++;
      let to = from + 1;
      while (to < rooms.length && rooms[to] > 0) to++;
      if (state >= strides[to]) {
        values[state] = values[state % strides[to]] + values[state - (state % strides[to])];
        continue;
      }
      const programme = this.setter.run(spell, from, to);
      const { stays } = programme;
      for (let open = 0; open < stays.length; open++)
        costs[stays[open]] = later[state] - later[state - drops[stays[open]]];
      values[state] = later[state] + (end - start) * programme.solve(costs);
    }
    return later;
  }
}

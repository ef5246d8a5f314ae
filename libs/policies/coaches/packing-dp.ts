import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { Party, Space } from '#libs/inventory/space';
import { againstBidPrice } from '../controls/bid-prices.js';
import type { Verdict } from '../controls/request.js';
import { defineMethod } from '../method.js';
import { cutIntoPeriods } from '../periods.js';
import type { Problem, Sale } from '../problem.js';
import { emptyMatrices } from '../resources.js';
import { checkPlaces } from './checks.js';
import { claimsOf } from './lots.js';

/** States times steps times choices: about ten seconds of work. */
const MOST_WORK = 1e9;
const MOST_STATES = 50_000;

/** At most one request: the chance of each type, and the chance that sales go on after the step. */
export interface Step {
  readonly chances: readonly number[];
  readonly goesOn: number;
}

/**
 * The exact programme over the room in every bin (Cardonha and Raghunathan 2024, eq. 1). States that differ only in
 * the order of their bins are one. If `fair`, a party that fits may not be refused.
 */
export class PackingDp {
  private readonly values = new Map<string, Float64Array>();

  constructor(
    private readonly types: readonly { readonly party: Party; readonly fare: number }[],
    private readonly steps: readonly Step[],
    private readonly fair = false,
  ) {}

  /** What the space can be expected to earn from each step on. */
  valuesOf(space: Space): Float64Array {
    const key = space.signature();
    let values = this.values.get(key);
    if (!values) this.values.set(key, (values = this.solve(space)));
    return values;
  }

  /** The values after the party goes into each bin; undefined where it does not fit. */
  after(space: Space, party: Party): (Float64Array | undefined)[] {
    return range(0, space.binCount).map((bin) => {
      if (space.spare(bin, party) < 0) return undefined;
      space.fill(bin, party);
      const values = this.valuesOf(space);
      space.fill(bin, party, -1);
      return values;
    });
  }

  private solve(space: Space): Float64Array {
    const choices = this.types.map(({ party }) => this.after(space, party).filter((values) => values !== undefined));
    const values = new Float64Array(this.steps.length + 1);
    for (let step = this.steps.length - 1; step >= 0; step--) {
      const { chances, goesOn } = this.steps[step];
      const kept = goesOn * values[step + 1];
      values[step] = kept;
      for (let type = 0; type < choices.length; type++) {
        let best = this.fair && choices[type].length > 0 ? -Infinity : kept;
        for (const next of choices[type]) best = Math.max(best, this.types[type].fare + goesOn * next[step + 1]);
        values[step] += chances[type] * (best - kept);
      }
    }
    return values;
  }
}

export const packingDp = defineMethod({
  name: 'packing-dp',
  title: 'Exact programme over coaches or rows',
  summary: 'The best possible sales when parties must stay whole. Only for a few small coaches or rows of one class.',
  source: 'Cardonha and Raghunathan 2024, eq. 1',
  purpose: 'seating',
  appliesTo: ['departure', 'show'],
  options: z.strictObject({
    fair: z.boolean().default(false).describe('Never refuse a party that fits, and only choose where it goes'),
  }),
  check(problem) {
    checkPlaces(problem);
    const refuse = (reason: string) => new InputError('method', `"packing-dp" ${reason}; try "expectation"`);
    const claims = claimsOf(emptyMatrices(problem), problem.products);
    if (claims.some((needs) => needs.length !== 1 || needs[0].bins !== claims[0][0].bins)) {
      throw refuse('handles one class of one departure or show');
    }
    if (problem.products.some(({ cancellation }) => cancellation)) throw refuse('does not handle cancellations');
    const space = claims[0]?.[0].bins.space;
    const states = space ? countStates(space) : 1;
    const work = states * cutIntoPeriods(problem.demand).count * claims.length * (space?.binCount ?? 1);
    if (states > MOST_STATES || work > MOST_WORK) throw refuse('cannot hold a problem of this size');
  },
  solve(problem, { fair }) {
    const matrices = emptyMatrices(problem);
    const [claims] = claimsOf(matrices, problem.products);
    return { bound: claims ? programmeOf(problem, fair).dp.valuesOf(claims[0].bins.space)[0] : 0 };
  },
  policy: {
    perRequest: true,
    planner(problem, { fair }) {
      const { dp, periods } = programmeOf(problem, fair);
      const rule = (matrices: readonly CapacityMatrix[], sale: Sale, time: number): Verdict | undefined => {
        const [own, first] = claimsOf(matrices, [sale, ...problem.products]);
        if (own.length !== 1 || own[0].bins !== first?.[0].bins) return undefined;
        const [{ bins, party }] = own;
        const next = Math.min(periods.count, periods.periodAt(time) + 1);
        const worths = dp.after(bins.space, party).map((values) => values?.[next] ?? -Infinity);
        const best = Math.max(...worths);
        if (best === -Infinity) return undefined;
        const verdict = againstBidPrice(sale.fare, dp.valuesOf(bins.space)[next] - best);
        const hints = [bins.hint(worths.indexOf(best), party.size - bins.padding)];
        return { ...verdict, accept: fair || verdict.accept, hints };
      };
      return {
        plan: ({ matrices, request, time }) => ({
          kind: 'placement-plan',
          ruling: request && rule(matrices, request, time),
          fit: { rule: 'tightest' },
        }),
      };
    },
  },
});

function programmeOf(problem: Problem, fair: boolean) {
  const periods = cutIntoPeriods(problem.demand);
  const { phases } = periods.demand;
  const steps = phases.flatMap(({ end, rates }, phase) =>
    range(phases[phase - 1]?.end ?? 0, end).map(() => ({ chances: rates, goesOn: 1 })),
  );
  const claims = claimsOf(emptyMatrices(problem), problem.products);
  const types = claims.map(([{ party }], product) => ({ party, fare: problem.products[product].fare }));
  return { dp: new PackingDp(types, steps, fair), periods };
}

/** At most: bins of one size are a multiset of their possible loads. */
function countStates(space: Space): number {
  const { from, to } = space.span;
  const alike = new Map<number, number>();
  let states = 1;
  for (let bin = 0; bin < space.binCount; bin++) {
    const loads = (space.free(bin, from) + 1) ** (to - from);
    const rank = (alike.get(loads) ?? 0) + 1;
    alike.set(loads, rank);
    states *= (loads + rank - 1) / rank;
  }
  return states;
}

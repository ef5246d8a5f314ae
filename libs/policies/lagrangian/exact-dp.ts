import { z } from 'zod';
import { countUpTo, sum, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { bestOffers, choiceGain, offerWork } from '../choice/exact-offers.js';
import { checkChoice } from '../choice/family.js';
import { defineMethod, EVERY_KIND, type Planner } from '../method.js';
import type { Problem, Use } from '../problem.js';
import { fitsIn } from '../sale.js';
import { independentGain, NetworkDp, stepsOf } from './network-dp.js';

/** States times steps, all of which the policy keeps: 240 MB. */
const MOST_VALUES = 3e7;
/** Values times products: about half a minute. */
const MOST_WORK = 2e9;

export const exactDp = defineMethod({
  name: 'exact-dp',
  title: 'Exact dynamic programme',
  summary:
    'The best possible policy, and what it earns, from valuing every combination of places left. Only for a few ' +
    'small legs. It counts places, and expects no cancellations.',
  source: 'Topaloglu 2009, section 2; Shao 2025, DP1',
  purpose: 'network',
  appliesTo: EVERY_KIND,
  options: z.strictObject({}),
  check(problem) {
    const { resources, products, demand, choice } = problem;
    checkChoice(problem);
    const states = resources.reduce((count, { capacity }) => count * (capacity + 1), 1);
    const values = states * (1 + sum(stepsOf(choice?.demand ?? demand)));
    if (values <= MOST_VALUES && values * (products.length + offerWork(problem)) <= MOST_WORK) return;
    const size = states < 1e15 ? `${states}` : 'over 10^15';
    throw new InputError(
      'method',
      `the problem is too large for "exact-dp", with ${size} states; "${choice ? 'choice-decomposition' : 'lagrangian'}" fits it`,
    );
  },
  solve(problem, _options, { progress }) {
    const programme = programmeOf(problem);
    let bound = 0;
    for (const { values } of programme.valuesBackwards(progress)) bound = values[programme.stateCount - 1];
    return { bound, details: { states: programme.stateCount } };
  },
  policy: { perRequest: true, planner },
});

function programmeOf(problem: Problem): NetworkDp {
  return new NetworkDp(problem, problem.choice ? choiceGain(problem) : independentGain(problem.demand));
}

/** Its prices are exact for the request in hand. Published without one, they are the worth of each last unit. */
function planner(problem: Problem): Planner {
  const programme = programmeOf(problem);
  const rows = [...programme.valuesBackwards()].reverse();
  const times = rows.map(({ time }) => time);
  return {
    plan({ time, remaining, request }) {
      const { values } = rows[Math.min(rows.length - 1, countUpTo(times, time))];
      const state = programme.stateOf(remaining);
      const fits = (uses: readonly Use[]) => fitsIn({ uses }, remaining);
      const worth = (uses: readonly Use[]) => values[state] - values[state - programme.dropOf({ uses })];
      const unitPrice = (uses: readonly Use[]) => (fits(uses) ? worth(uses) / sumBy(uses, ({ units }) => units) : 0);
      const prices = new Float64Array(remaining.length).map((_, resource) => unitPrice([{ resource, units: 1 }]));
      for (const { resource } of request?.uses ?? []) prices[resource] = unitPrice(request?.uses ?? []);
      if (!problem.choice) return { kind: 'bid-prices', prices };
      const margins = problem.products.map(({ fare, uses }) => (fits(uses) ? fare - worth(uses) : -Infinity));
      return bestOffers(problem, time, margins, prices);
    },
  };
}

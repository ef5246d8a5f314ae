import { z } from 'zod';
import { InputError } from '#libs/common/input-error';
import { requestsToCome } from '../demand.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import { evenSchedule, solvesOption } from '../schedule.js';
import { davnOptions, virtualNests } from './davn.js';
import { limitPolicy } from './limit-policy.js';
import type { EndValue } from './rehearsal.js';
import { LimitTuner } from './tuned-limits.js';

const MOST_REQUESTS = 200_000;
/** The fit makes four searches for each resource in each window. */
const MOST_FITTED = 200;
/** Each step of each of them plays at least one stream, which forks on every resource. */
const MOST_FIT_WORK = 1e7;

const schema = z.strictObject({
  ...davnOptions,
  solves: solvesOption(5),
  samples: z.int().min(2).max(20_000).default(1000).describe('The most simulated sales periods for each step'),
  rounds: z.int().min(1).max(200).default(10).describe('The most steps'),
  mostMove: z.int().min(1).max(100).default(2).describe('The most places that a limit moves in one step'),
  valueFunction: z
    .boolean()
    .default(true)
    .describe('Allow for the later plans, by estimating what the places left to them are worth'),
});

export const simulatedLimits = defineMethod({
  name: 'simulated-limits',
  title: 'Simulation-based booking limits',
  summary:
    'Starts from virtual nesting and tunes each limit on simulated bookings, so that it allows for the order in which ' +
    'fares book. It keeps its start unless the result earns more on fresh simulations. It gains most under theft nesting.',
  source: 'Bertsimas and de Boer 2005, section 3',
  purpose: 'limits',
  appliesTo: EVERY_KIND,
  check({ demand }) {
    if (requestsToCome(demand) > MOST_REQUESTS) {
      throw new InputError(
        'method',
        `over ${MOST_REQUESTS} requests are too many to simulate; "davn" fits the problem`,
      );
    }
  },
  ...limitPolicy(schema, (options, problem, { seed }) => {
    const schedule = evenSchedule(problem.demand, options.solves);
    const { length: resources } = problem.resources;
    const leastWork = 4 * resources ** 2 * options.rounds * requestsToCome(problem.demand);
    // A property's window rolls on and is planned afresh every day, so no fit would be used twice.
    const rolls = problem.inventories?.some(({ kind }) => kind === 'property');
    const fits =
      options.valueFunction && !rolls && resources * options.solves <= MOST_FITTED && leastWork <= MOST_FIT_WORK;
    let endValues: Map<number, EndValue> | undefined;
    return (outlook, fluid, { time }) => {
      const later = schedule.filter((start) => start > time);
      if (fits && !endValues) {
        const fitted = new LimitTuner(problem, options, seed).fit(outlook.room, [time, ...later]);
        endValues = new Map(fitted.map((value, window) => [later[window], value]));
      }
      const endValue = endValues?.get(later[0]);
      const window = { from: time, to: endValue ? later[0] : Infinity, endValue };
      return new LimitTuner(problem, options, seed + 1).improve(outlook, virtualNests(outlook, fluid, options), window);
    };
  }),
});

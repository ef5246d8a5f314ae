import { groupBy } from '#libs/common/arrays';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { keptDemand, wholeDemand } from '../kept-demand.js';
import { defineMethod } from '../method.js';
import { onRuns, PAPER } from './family.js';
import { RunNetwork } from './run-network.js';
import { type Seating, StartLp } from './start-lp.js';

const whole = (amount: number) => Math.floor(amount + 1e-6);

export const sblc = defineMethod({
  ...onRuns,
  name: 'sblc',
  title: 'Seats set aside by trip',
  summary:
    'Sets seats aside for each trip once, from mean demand, and sells a trip only its own seats. Easy to explain, ' +
    'but seats stay empty when demand differs from the forecast.',
  source: `${PAPER}, Algorithm 1`,
  policy: {
    planner(problem) {
      const network = new RunNetwork(problem);
      const lp = new StartLp(network);
      return {
        plan({ time, matrices, sold }) {
          // The paper rounds each demand down. A calendar forecast is spread too thinly over fares and parties for that.
          const inPeriods = problem.demand.arrivals === 'periods';
          const demand = inPeriods ? keptDemand(problem, { time }).map(whole) : wholeDemand(problem, { time });
          const { sales, seated } = lp.solve(network.count(matrices), demand);
          const quotas = lp.seatings.map((seating, index) => ({ ...seating, quota: whole(seated[index]) }));
          const limits = Int32Array.from(sales, (planned, product) => sold[product] + whole(planned));
          return { kind: 'earmarks', lines: network.lines, places: earmark(network, matrices, quotas), limits };
        },
        [Symbol.dispose]: () => lp[Symbol.dispose](),
      };
    },
  },
});

/** Fills the runs that share a start from their far end, so that what is left of each is always one stretch. */
function earmark(network: RunNetwork, matrices: readonly CapacityMatrix[], quotas: (Seating & { quota: number })[]) {
  const earmarks = network.spans.map((): number[] => []);
  quotas.sort((a, b) => b.trip.to - a.trip.to || a.trip.from - b.trip.from);
  for (const line of network.lines) {
    for (const [start, runs] of groupBy(network.runsOf(line, matrices), ({ from }) => from)) {
      const open = runs.flatMap(({ to, places }) => places.list().map((place) => ({ place, until: to })));
      for (const { trip, quota } of quotas.filter((seating) => seating.trip.line === line && seating.start === start)) {
        for (const seat of open.filter(({ until }) => until >= trip.to).slice(0, quota)) {
          earmarks[trip.number].push(seat.place);
          seat.until = trip.from;
        }
      }
    }
  }
  return earmarks.map((places) => places.sort((a, b) => a - b));
}

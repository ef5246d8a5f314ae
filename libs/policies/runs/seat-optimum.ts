import { z } from 'zod';
import { range, sumBy } from '#libs/common/arrays';
import type { FreeRun } from '#libs/inventory/free-runs';
import { contains } from '#libs/inventory/layout';
import { pivotOrder, structureOf } from '#libs/inventory/shared-endpoints';
import { Programme, type SearchLimits } from '#libs/solver/programme';
import { opening } from '../capacity.js';
import { type Line, spanNumber } from '../controls/run-prices.js';
import { FluidLp } from '../fluid/fluid-lp.js';
import { wholeDemand } from '../kept-demand.js';
import { defineMethod, timeLimit } from '../method.js';
import { onRuns, PAPER } from './family.js';
import { RunLp } from './run-lp.js';
import { RunNetwork } from './run-network.js';

/** Sales of each product, and the places for each trip by the number of its span. */
interface Seating {
  readonly sales: ArrayLike<number>;
  readonly places: number[][];
  readonly bound: number;
}

export const seatOptimum = defineMethod({
  ...onRuns,
  name: 'seat-optimum',
  title: 'Best use of the free seats',
  summary:
    'Takes the forecast as certain, and finds the sales and seats that earn most without moving anyone. Shows what ' +
    'fixed seats cost against head counts. The members of a party may sit apart.',
  source: `${PAPER}, section 3 and Algorithm 7`,
  purpose: 'analysis',
  options: z.strictObject({ seconds: timeLimit }),
  solve(problem, { seconds }, { stopped }, situation = opening(problem)) {
    const network = new RunNetwork(problem);
    const demand = wholeDemand(problem, situation);
    const runs = new Map(network.lines.map((line) => [line, network.runsOf(line, situation.matrices)]));
    const structures = [...runs.values()].map(structureOf);
    const seat = structures.includes('general') ? seatByCuts : seatByCounts;
    const { sales, places, bound } = seat(network, runs, demand, { seconds, stopped });

    using runLp = new RunLp(network);
    using pooledLp = new FluidLp(problem);
    const lpBound = runLp.solve(network.count(situation.matrices), demand).revenue;
    const seats = problem.products.flatMap((product, index) =>
      network.tripsOf(product).flatMap(([trip, size]) => {
        const { line, from, to } = network.spans[trip];
        const { layout } = situation.matrices[line.inventory];
        return places[trip].splice(0, size * sales[index]).map((place) => {
          const { section, number } = layout.places[place];
          return {
            product: product.name,
            inventory: line.inventory,
            from,
            to,
            section: layout.sections[section].code,
            number,
          };
        });
      }),
    );
    const revenue = sumBy(problem.products.entries(), ([index, { fare }]) => fare * sales[index]);
    const headCountBound = pooledLp.solve(situation.remaining, demand).revenue;
    return { bound: Math.min(bound, lpBound), details: { revenue, lpBound, headCountBound, structures, seats } };
  },
});

/** Any seat map: the whole-number programme on runs, whose cuts are then made on real places. */
function seatByCuts(
  network: RunNetwork,
  runs: Map<Line, FreeRun[]>,
  demand: Float64Array,
  limits: SearchLimits,
): Seating {
  const places = network.spans.map((): number[] => []);
  for (const [line, free] of runs)
    for (const run of free) places[spanNumber(line, run.from, run.to)] = run.places.list();
  using lp = new RunLp(network, true);
  const result = lp
    .limit(
      places.map(({ length }) => length),
      demand,
    )
    .search(limits);
  if (!result.best) return { sales: demand.map(() => 0), places, bound: Infinity };
  const { sales, made } = lp.split(result.best.values.map(Math.round));
  for (const [index, { run, left, right }] of [...lp.cuts.entries()].reverse()) {
    const cut = places[run].splice(0, made[index]);
    places[left].push(...cut);
    places[right].push(...cut);
  }
  return { sales, places, bound: result.bound };
}

/**
 * Runs that share endpoints: it is enough that the heads on each leg, and those staying aboard at each stop, do not
 * outnumber the runs there (Theorem 2, with the doubled legs of section EC.1).
 */
function seatByCounts(
  network: RunNetwork,
  runs: Map<Line, FreeRun[]>,
  demand: Float64Array,
  limits: SearchLimits,
): Seating {
  using programme = new Programme('maximise');
  const counted = network.spans.filter(({ from, to }) => to - from <= 2);
  for (const span of counted) {
    programme.addRow({ upper: sumBy(runs.get(span.line) ?? [], (run) => (contains(run, span) ? run.places.size : 0)) });
  }
  const trips = network.problem.products.map((product) => network.tripsOf(product));
  network.problem.products.forEach(({ fare }, product) => {
    const heads = counted.map((span) =>
      sumBy(trips[product], ([trip, size]) =>
        network.spans[trip].line === span.line && contains(network.spans[trip], span) ? size : 0,
      ),
    );
    const entries = [...heads.entries()].filter(([, count]) => count > 0);
    programme.addColumn({ cost: fare, upper: demand[product], integer: true, entries });
  });
  const result = programme.search(limits);
  const sales = result.best?.values.map(Math.round) ?? demand.map(() => 0);

  const places = network.spans.map((): number[] => []);
  const passengers = trips.flatMap((parts, product) =>
    parts.flatMap(([trip, size]) => range(0, size * sales[product]).map(() => network.spans[trip])),
  );
  for (const [line, free] of runs) {
    const stretches = free.flatMap(({ from, to, places }) => places.list().map((place) => ({ from, to, place })));
    for (const trip of passengers.filter((span) => span.line === line).sort(pivotOrder(free))) {
      const at = stretches.findIndex((stretch) => contains(stretch, trip));
      const { from, to, place } = stretches[at];
      stretches.splice(at, 1, { from, to: trip.from, place }, { from: trip.to, to, place });
      places[trip.number].push(place);
    }
  }
  return { sales, places, bound: result.best ? result.bound : Infinity };
}

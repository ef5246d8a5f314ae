import { range, sum } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { capacitiesOf } from '#libs/policies/capacity';
import { type LogitSegment, withChoice } from '#libs/policies/choice/model';
import { encodeControls } from '#libs/policies/controls/codec';
import { decide } from '#libs/policies/controls/decide';
import type { Problem } from '#libs/policies/problem';
import { chooseMethod, choosePolicy } from '#libs/policies/registry';
import { airlineCases } from '#libs/simulation/reproduce/airline-networks';
import { SimulatedStock } from '#libs/simulation/simulated-stock';
import { chooseSolver } from '#libs/simulation/solve';
import { type Benchmark, cpuSeconds } from './benchmark.js';

export const measure: Benchmark = function* () {
  for (const network of ['parallel flights', 'small network', 'hub and spoke'] as const) {
    const cases = airlineCases(network, [0.6, 0.8, 1, 1.2, 1.4]);
    const seconds = cases.map(({ problem }) => cpuSeconds(() => chooseSolver({ name: 'cdlp' }, problem)({ seed: 1 })));
    yield { name: `cdlp, slowest case of ${network}`, measured: Math.max(...seconds), unit: 's', atMost: 1 };
  }

  const problem = dayOfTrains();
  let gap = 0;
  const bounding = cpuSeconds(() => {
    const { bound, details } = chooseSolver({ name: 'cdlp' }, problem)({ seed: 1 });
    gap = 100 * (1 - Number(details?.plannedRevenue) / bound);
  });
  yield { name: '20 trains: cdlp bound', measured: bounding, unit: 's', atMost: 60 };
  yield { name: '20 trains: gap between the plan and its bound', measured: gap, unit: '%' };

  const stock = new SimulatedStock(problem);
  for (const name of ['cdlp', 'choice-decomposition']) {
    const { policy, options } = choosePolicy({ name }, problem);
    const planner = policy.planner(problem, options, { seed: 1 });
    let controls = {} as ReturnType<typeof planner.plan>;
    const planning = cpuSeconds(() => (controls = planner.plan(stock.situation(0))));
    planner[Symbol.dispose]?.();
    yield { name: `20 trains: ${name} plan`, measured: planning, unit: 's', atMost: 60 };
    yield { name: `20 trains: ${name} controls`, measured: encodeControls(controls).length / 1e6, unit: 'MB' };
    const deciding = cpuSeconds(() =>
      problem.products.map((sale, product) => decide(controls, { ...sale, time: 1, product, draw: () => 0.5 }, stock)),
    );
    yield { name: `20 trains: ${name} decision`, measured: (1e6 * deciding) / problem.products.length, unit: 'µs' };
  }
  yield { name: '20 trains: peak memory', measured: process.resourceUsage().maxRSS / 1024, unit: 'MB', atMost: 1000 };

  for (const name of ['exact-dp', 'sdcp-plus', 'choice-affine', 'strong-lagrangian', 'product-closing']) {
    let refused = false;
    const checking = cpuSeconds(() => {
      try {
        chooseMethod({ name }, dayOfTrains());
      } catch (error) {
        refused = error instanceof InputError;
      }
    });
    yield { name: `20 trains: ${name} refuses`, measured: refused ? checking : Infinity, unit: 's', atMost: 1 };
  }
};

const [TRAINS, LEGS, SEATS, LOAD] = [20, 7, 400, 1.3];
const FARES = [0.6, 1, 1.6];
const PHASE_ENDS = [60, 83, 90];
/** Weights for each fare, and the share that books in each phase. */
const TRAVELLERS = [
  { name: 'leisure', share: 0.65, weights: [6, 2, 0.3], noPurchase: 4, curve: [0.55, 0.35, 0.1] },
  { name: 'business', share: 0.35, weights: [4, 4, 3], noPurchase: 1.5, curve: [0.1, 0.35, 0.55] },
];

/** Travellers want one of the trains and consider two either side, so each trip is one market of 60 products. */
function dayOfTrains(): Problem {
  const trips = range(0, LEGS).flatMap((from) => range(from + 1, LEGS + 1).map((to) => range(from, to)));
  const resources = range(0, TRAINS * LEGS).map((at) => ({ name: `${at}`, capacity: SEATS }));
  const products = trips.flatMap((legs, trip) =>
    range(0, TRAINS).flatMap((train) =>
      FARES.map((fare) => ({
        name: `${trip}/${train}/${fare}`,
        fare: Math.round(2000 * fare * legs.length ** 0.8),
        uses: legs.map((leg) => ({ resource: train * LEGS + leg, units: 1 })),
      })),
    ),
  );
  const kinds = trips.flatMap((legs, trip) =>
    range(0, TRAINS).flatMap((wanted) =>
      TRAVELLERS.map(({ name, share, weights, noPurchase, curve }) => {
        const trains = range(Math.max(0, wanted - 2), Math.min(TRAINS, wanted + 3));
        const segment: LogitSegment = {
          name: `${name} ${trip}/${wanted}`,
          model: 'logit',
          products: trains.flatMap((train) => FARES.map((_, fare) => (trip * TRAINS + train) * FARES.length + fare)),
          weights: trains.flatMap((train) => weights.map((weight) => weight * 0.4 ** Math.abs(train - wanted))),
          noPurchase,
        };
        const rush = 1 + Math.exp(-((wanted - 3) ** 2) / 4) + Math.exp(-((wanted - 14) ** 2) / 6);
        return { segment, curve, size: share * rush, legs: legs.length };
      }),
    ),
  );
  const scale = (LOAD * sum(capacitiesOf({ resources }))) / sum(kinds.map(({ size, legs }) => size * legs));
  const phases = PHASE_ENDS.map((end, phase) => ({
    end,
    rates: kinds.map(({ size, curve }) => (scale * size * curve[phase]) / (end - (PHASE_ENDS[phase - 1] ?? 0))),
  }));
  const segments = kinds.map(({ segment }) => segment);
  return withChoice({ resources, products }, { segments, demand: { arrivals: 'poisson', phases } });
}

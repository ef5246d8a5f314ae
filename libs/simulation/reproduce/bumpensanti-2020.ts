import { rules } from '#libs/policies/fluid/resolving';
import type { Problem } from '#libs/policies/problem';
import { simulate } from '../simulate.js';
import { type Figure, recomputed, type Study } from './study.js';
import { solve } from './trial.js';
import { exactRegret, type TwoFares } from './two-fare-regret.js';

// The paper has plots alone, so every value here was worked out apart from Berth, from the instances that it states.
const POLICIES = ['spa', 'fr', 'ir', 'irt', 'frt', 'half-rule'] as const;

/** Figures 3, 8 and 9: the horizon, capacity for each unit of time, the high fare, and the regret of each policy. */
const ONE_RESOURCE = [
  [500, 1, 2, [8.919, 5.321, 4.007, 1.589, 1.315, 0.92]],
  [500, 1, 5, [8.919, 19.873, 14.033, 3.694, 3.025, 2.395]],
  [5000, 1, 2, [28.209, 16.334, 10.238, 1.781, 1.365, 0.955]],
  [5000, 1, 5, [28.209, 63.922, 38.856, 4.396, 3.19, 2.507]],
  [5000, 1.1, 2, [56.482, 5.547, 10.171, 2.66, 1.779, 1.623]],
  [5000, 1.1, 5, [137.171, 20.521, 38.251, 6.378, 3.648, 4.217]],
  [5000, 1.5, 2, [57.582, 2.278, 3.394, 2.698, 1.799, 1.623]],
  [5000, 1.5, 5, [126.68, 5.433, 8.037, 6.267, 3.615, 4.217]],
] as const;

/** Figures 4 and 7, at a horizon of 50,000: capacity for each unit of time, and the regrets of FR and IRT. */
const LONG_HORIZON = [
  [0.5, 0.678, 1.01],
  [0.95, 9.794, 1.079],
  [1, 51.152, 1.879],
  [1.5, 2.281, 2.716],
  [2, 27.945, 1.544],
] as const;

/** Section 6.2: the regret of each policy in turn, with its standard error. */
const NETWORK = [
  { horizon: 500, runs: 300, regrets: [74.96, 23.78, 19.67, 11.31, 9.43], errors: [0.96, 0.13, 0.14, 0.11, 0.09] },
  { horizon: 5000, runs: 50, regrets: [237.57, 67.1, 44.75, 12.87, 10.03], errors: [7.73, 0.93, 0.84, 0.35, 0.25] },
];

export const bumpensanti2020: Study = {
  paper: 'bumpensanti-2020',
  number: '000',
  title: 'A Re-Solving Heuristic with Uniformly Bounded Loss for Network Revenue Management',
  *figures({ quick }) {
    for (const [horizon, supply, high, regrets] of ONE_RESOURCE) {
      if (quick && horizon > 500) continue;
      for (const [at, policy] of POLICIES.entries()) yield exactFigure(policy, horizon, supply, high, regrets[at]);
    }
    yield recomputed('Network, T = 500: DLP', 6000, solve(fourResources(500), 'dlp').bound, 1e-6);
    if (quick) return;
    for (const [supply, fr, irt] of LONG_HORIZON) {
      yield exactFigure('fr', 50_000, supply, 2, fr);
      yield exactFigure('irt', 50_000, supply, 2, irt);
    }
    for (const row of NETWORK) yield* networkFigures(row);
  },
};

function exactFigure(
  policy: keyof typeof rules,
  horizon: number,
  supply: number,
  high: number,
  expected: number,
): Figure {
  const instance: TwoFares = { horizon, capacity: Math.round(supply * horizon), fares: [high, 1] };
  const name = `One resource, T = ${horizon}, b = ${supply}, fares ${high} and 1: regret of ${policy}`;
  return recomputed(name, expected, exactRegret(instance, rules[policy](horizon)), 0.01);
}

function* networkFigures({ horizon, runs, regrets, errors }: (typeof NETWORK)[number]): Iterable<Figure> {
  for (const [at, expected] of regrets.entries()) {
    const experiment = { policies: [{ name: POLICIES[at] }], runs, seed: 1, hindsight: true };
    const { mean = NaN, standardError = 0 } = simulate(fourResources(horizon), experiment).results[0].regret ?? {};
    const name = `Network, T = ${horizon}: regret of ${POLICIES[at]} in ${runs} runs`;
    yield recomputed(name, expected, mean, 4 * Math.hypot(standardError, errors[at]));
  }
}

function fourResources(horizon: number): Problem {
  const fares = [10, 3, 6, 1, 2];
  const routes = [[0, 2], [1, 2], [0], [1], [1, 3]];
  return {
    resources: ['1', '2', '3', '4'].map((name) => ({ name, capacity: horizon })),
    products: routes.map((route, at) => ({
      name: `${at + 1}`,
      fare: fares[at],
      uses: route.map((resource) => ({ resource, units: 1 })),
    })),
    demand: { arrivals: 'poisson', phases: [{ end: horizon, rates: fares.map(() => 1) }] },
  };
}

import { capacitiesOf } from '#libs/policies/capacity';
import { FluidLp } from '#libs/policies/fluid/fluid-lp';
import { outlookOf } from '#libs/policies/limits/outlook';
import type { Problem } from '#libs/policies/problem';
import { rangesOf } from '#libs/policies/robust/ranges';
import { solveRegretLp } from '#libs/policies/robust/regret-lp';
import { itineraryNests } from '#libs/policies/robust/robust-limits';
import { type LimitedSet, setsOf, worstCase } from '#libs/policies/robust/worst-case';
import { fareClassProblem, lineNetwork } from './fare-class-problems.js';
import { openingLimits } from './opening-limits.js';
import { type Figure, published, recomputed, type Study } from './study.js';
import { meanRevenue } from './trial.js';

/** Section 5.1. The ranges are not printed: the lower quartile less one, and the upper, are what give Table 1. */
export function fourClassLeg(capacity = 119, fares = [1050, 567, 534, 520]): Problem {
  const rows = [
    [17.3, 5.8, 12, 21, 10, 1],
    [45.1, 15, 33, 54, 5, 2],
    [39.5, 13.2, 29, 48, 2, 5],
    [34, 11.3, 25, 41, 1, 10],
  ];
  const classes = rows.map(([mean, deviation, low, high, alpha, beta], rank) => {
    return {
      name: `${rank + 1}`,
      fare: fares[rank],
      legs: [0],
      mean,
      variance: deviation ** 2,
      timing: [alpha, beta] as const,
      range: { low, high },
    };
  });
  return fareClassProblem([capacity], classes);
}

const RUNS = 4000;
const ONE_LEG_POLICIES = [
  { name: 'minimax-regret', options: {} },
  { name: 'maximin', options: {} },
  { name: 'emsr-b', options: { solves: 1, rounding: 'up' } },
];
const DAVN = { solves: 1, classes: 5, rounding: 'up' };

export const perakis2010: Study = {
  paper: 'perakis-2010',
  number: '020',
  title: 'Robust controls for network revenue management',
  *figures({ quick }) {
    yield* tableOne();
    yield* tableSeven();
    if (quick) return;
    const tables = [
      ['Table 2', fourClassLeg(100), [59_853, 59_755, 59_697]],
      ['Table 4', fourClassLeg(100, [1050, 950, 699, 520]), [79_211, 77_784, 79_597]],
    ] as const;
    for (const [table, problem, revenues] of tables) {
      for (const [at, policy] of ONE_LEG_POLICIES.entries()) {
        yield published(
          `${table}, capacity 100, ${policy.name}`,
          revenues[at],
          meanRevenue(problem, policy, RUNS).mean,
          0.015 * revenues[at],
        );
      }
    }
    const means = [
      ['Table 7, DAVN EMSR, mean', 76_568, { name: 'davn', options: DAVN }],
      ['Table 7, DAVN DLP, mean', 76_278, { name: 'davn', options: { ...DAVN, levels: 'lp' } }],
      ['Table 10, itinerary nests, mean', 73_100, { name: 'minimax-regret', options: { control: 'itineraries' } }],
      ['Table 10, DAVN, mean', 75_949, { name: 'minimax-regret' }],
    ] as const;
    for (const [name, expected, policy] of means)
      yield published(name, expected, meanRevenue(lineNetwork(), policy, RUNS).mean, 0.01 * expected);
  },
};

function* tableOne(): Generator<Figure> {
  const problem = fourClassLeg();
  const rows = [
    [[119, 103, 68, 34], 3683],
    [[119, 107, 74, 45], 5911],
    [[119, 102, 68, 35], 3750],
  ] as const;
  for (const [at, { name, options }] of ONE_LEG_POLICIES.entries()) {
    const [limits, regret] = rows[at];
    const nests = openingLimits(problem, name, options);
    for (const [rank, limit] of limits.entries())
      yield published(`Table 1, ${name}, limit ${rank + 1}`, limit, nests[0].limits[rank], 0);
    yield* guarantees(`Table 1, ${name}`, problem, setsOf(problem, nests), regret, 59_797);
  }
}

function* tableSeven(): Generator<Figure> {
  const problem = lineNetwork();
  const outlook = outlookOf(problem, { time: 0, remaining: capacitiesOf(problem) });
  using lp = new FluidLp(problem);
  const { sales } = lp.solve(outlook.room, outlook.means);
  yield* guarantees(
    'Table 7, DAVN EMSR',
    problem,
    setsOf(problem, openingLimits(problem, 'davn', DAVN)),
    16_320,
    51_370,
  );
  yield* guarantees(
    'Table 7, DAVN DLP',
    problem,
    setsOf(problem, openingLimits(problem, 'davn', { ...DAVN, levels: 'lp' })),
    16_510,
    53_730,
  );
  yield* guarantees(
    'Table 7, nested DLP limits',
    problem,
    setsOf(problem, itineraryNests(outlook, sales.map(Math.round))),
    14_040,
    54_820,
  );
  // Bid prices are limits of nothing on the products that they close. These three are what the sampled prices close.
  const closed = problem.products.flatMap(({ name }, product) =>
    ['AC3', 'AD3', 'BD3'].includes(name) ? [[product, 1] as const] : [],
  );
  yield* guarantees('Table 7, RLP bid prices', problem, [{ members: closed, limit: 0 }], 23_715, 54_810);
  yield recomputed('Line, regret programme', 10_743.767, solveRegretLp(outlook, rangesOf(outlook, 0)).regret, 0.01);
}

function* guarantees(
  name: string,
  problem: Problem,
  sets: readonly LimitedSet[],
  regret: number,
  revenue: number,
): Generator<Figure> {
  const outlook = outlookOf(problem, { time: 0, remaining: capacitiesOf(problem) });
  const worst = (ofRegret: boolean) => worstCase(outlook, rangesOf(outlook, 0), sets, ofRegret).bound;
  yield published(`${name}, most regret`, regret, worst(true), 0.5);
  yield published(`${name}, least revenue`, revenue, -worst(false), 0.5);
}

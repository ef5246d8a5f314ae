import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sumBy } from '#libs/common/arrays';
import { EVERY_MODEL, smallChoiceProblems } from '../../../test/support/small-choice-problems.js';
import { capacitiesOf } from '../capacity.js';
import { decide } from '../controls/decide.js';
import { horizonOf } from '../demand.js';
import { planOnce } from '../plan-once.js';
import { chooseMethod, choosePolicy } from '../registry.js';
import { cohortAt, marketsOf } from './markets.js';
import { withChoice } from './model.js';
import { ThresholdSearch } from './threshold-search.js';

function network(capacities, sales, segments, periods, arrivals = 'periods') {
  const resources = capacities.map((capacity, at) => ({ name: `${at}`, capacity }));
  const products = sales.map(([fare, ...legs], at) => ({
    name: `${at}`,
    fare,
    uses: legs.map((resource) => ({ resource, units: 1 })),
  }));
  const demand = { arrivals, phases: [{ end: periods, rates: segments.map(({ rate }) => rate) }] };
  return withChoice({ resources, products }, { segments, demand });
}

const logit = (rate, noPurchase, products, weights) => ({
  name: 'l',
  model: 'logit',
  rate,
  noPurchase,
  products,
  weights,
});
const list = (rate, products, reach) => ({ name: 'r', model: 'ranking', rate, products, reach });

const twoLegs = network(
  [5, 4],
  [
    [100, 0],
    [45, 0],
    [120, 1],
    [62, 1],
    [190, 0, 1],
    [98, 0, 1],
  ],
  [
    logit(0.25, 2, [0, 1], [2, 7]),
    logit(0.2, 3, [2, 3], [3, 6]),
    logit(0.3, 2, [4, 5], [2, 5]),
    logit(0.1, 1, [0, 4], [1, 2]),
  ],
  20,
);

function plan(problem, name, chosen, situation = {}) {
  const present = { ...situationOf(problem, 0, capacitiesOf(problem)), ...situation };
  return planOnce(choosePolicy({ name, options: chosen }, problem), problem, present, { seed: 1 });
}

const situationOf = (problem, time, remaining) => ({
  time,
  remaining,
  sold: problem.products.map(() => 0),
  matrices: [],
});

function verdicts(problem, controls, time, remaining = capacitiesOf(problem), draw = 0.5) {
  const stock = { problem, remaining: (resource) => remaining[resource], sold: () => 0 };
  return problem.products.map((sale, product) =>
    sale.uses.every(({ resource }) => remaining[resource] > 0)
      ? decide(controls, { ...sale, time, product, draw: () => draw }, stock)
      : { accept: false },
  );
}

const openAt = (...given) => verdicts(...given).flatMap(({ accept }, product) => (accept ? [product] : []));

/** What a policy earns on average, exactly, under its first plan and any that it makes for a request. */
function expectedRevenue(problem, name, chosen) {
  const { policy, options } = choosePolicy({ name, options: chosen }, problem);
  const planner = policy.planner(problem, options, { seed: 1 });
  const opening = planner.plan(situationOf(problem, 0, capacitiesOf(problem)));
  const known = new Map();
  const valueOf = (time, remaining) => {
    const key = `${time} ${remaining.join()}`;
    if (time === horizonOf(problem.demand) || known.has(key)) return known.get(key) ?? 0;
    const request = { time, uses: [] };
    const controls = policy.perRequest ? planner.plan({ ...situationOf(problem, time, remaining), request }) : opening;
    const open = openAt(problem, controls, time, remaining);
    const kept = valueOf(time + 1, remaining);
    const gain = sumBy(marketsOf(problem).all, (market) => {
      const cohort = cohortAt(market, time);
      const sales = cohort.mixture.sales(market.products.map((product) => open.includes(product)));
      return sumBy(market.products.entries(), ([at, product]) => {
        const { fare, uses } = problem.products[product];
        const after = remaining.map((left, resource) => left - uses.some((use) => use.resource === resource));
        return sales[at] && cohort.shoppers(time, time + 1) * sales[at] * (fare + valueOf(time + 1, after) - kept);
      });
    });
    known.set(key, kept + gain);
    return kept + gain;
  };
  const revenue = valueOf(0, capacitiesOf(problem));
  planner[Symbol.dispose]?.();
  return revenue;
}

describe('policies under choice', () => {
  it.each([
    ['exact-dp', {}, 840.0068],
    ['choice-decomposition', {}, 828.6044],
    ['improved-bid-prices', {}, 828.6044],
    ['choice-decomposition', { control: 'bid-prices' }, 818.9005],
  ])('%s %j earns what an independent implementation works out', (name, options, revenue) => {
    expect(expectedRevenue(twoLegs, name, options)).toBeCloseTo(revenue, 2);
  });

  it.each(['sdcp', 'sdcp-plus', 'sblp', 'weak-affine', 'choice-affine', 'strong-lagrangian', 'cdlp'])(
    '%s beats first come, first served and falls short of the optimum',
    (name) => {
      const revenue = expectedRevenue(twoLegs, name);
      expect(revenue).toBeGreaterThan(1.05 * expectedRevenue(twoLegs, 'first-come'));
      expect(revenue).toBeLessThan(840.0068);
    },
  );

  it.each([
    ['cdlp', { control: 'shuffled' }],
    ['cdlp', { control: 'best-offer' }],
    ['product-closing', {}],
    ['product-closing', { control: 'best-offer' }],
    ['weak-affine', { flatUntil: 0.5 }],
  ])('%s %j does too', (name, options) => {
    expect(expectedRevenue(twoLegs, name, options)).toBeGreaterThan(expectedRevenue(twoLegs, 'first-come'));
  });

  it('are exact by decomposition when there is one resource, under any model', () => {
    const oneLeg = smallChoiceProblems(EVERY_MODEL).map((problem) => ({
      ...problem,
      resources: [{ name: 'leg', capacity: 2 }],
      products: problem.products.map((product) => ({ ...product, uses: [{ resource: 0, units: 1 }] })),
    }));
    const property = fc.property(oneLeg, (problem) => {
      const { bound } = chooseMethod({ name: 'exact-dp' }).method.solve(problem, {}, { seed: 1 });
      expect(expectedRevenue(problem, 'choice-decomposition')).toBeCloseTo(bound, 3);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('close a cheap fare on an empty train if enough of its buyers would pay more, and say why', () => {
    const problem = network(
      [50],
      [
        [100, 0],
        [40, 0],
      ],
      [list(0.5, [1, 0], [1, 0.6])],
      10,
    );
    const [flexible, saver] = verdicts(problem, plan(problem, 'choice-decomposition'), 0);
    expect([flexible.accept, saver]).toEqual([
      true,
      { accept: false, bidPrice: 0, note: expect.stringMatching(/earns more/) },
    ]);
  });

  it('leave a market to the bid prices once it has no shoppers left in the forecast', () => {
    expect(openAt(twoLegs, plan(twoLegs, 'cdlp', {}, { time: 20 }), 20)).toHaveLength(6);
  });
});

describe('improved bid prices', () => {
  const search = (problem, moves, values) =>
    new ThresholdSearch(problem, { lower: true, project: false, ...moves }).run(0, capacitiesOf(problem), values);

  it('climb from the values of the places, one best move at a time', () => {
    const { prices, earned } = search(twoLegs, {}, [10, 15]);
    expect([...prices, ...earned]).toEqual(
      [83, 62, 53.2758, 54.8667, 56.45, 57].map((value) => expect.closeTo(value, 3)),
    );
    expect(openAt(twoLegs, { kind: 'bid-prices', prices }, 0)).toEqual([0, 2, 4]);
  });

  it('stall in Example 1 of Meissner and Strauss, unless a move may raise two legs', () => {
    const segments = [logit(1 / 3, 1, [0], [1]), logit(1 / 3, 1, [1], [1]), logit(1 / 3, 1, [2, 3], [1, 2])];
    const problem = network(
      [9, 9],
      [
        [25, 0],
        [20, 1],
        [30, 0, 1],
        [60, 0, 1],
      ],
      segments,
      1,
    );
    expect(search(problem, {}, [0, 0]).earned).toEqual([expect.closeTo(20)]);
    const { prices, earned } = search(problem, { project: true }, [0, 0]);
    expect([...prices, earned.at(-1)]).toEqual([15, 15, 20.8333].map((value) => expect.closeTo(value, 3)));
  });

  it('stay at the values when nobody chooses', () => {
    expect([...search({ ...twoLegs, choice: undefined }, {}, [50, 30]).prices]).toEqual([50, 30]);
  });
});

describe('closing times', () => {
  const problem = network(
    [1, 1],
    [
      [15, 0],
      [25, 0],
      [40, 1],
    ],
    [list(3, [0, 1, 2], [1, 0.9, 0.72])],
    1,
    'poisson',
  );

  it('close the products of the running example of Barbier et al. at 0, 0.370 and 0.833', () => {
    const controls = plan(problem, 'product-closing');
    expect([0, 0.369, 0.371, 0.832, 0.834].map((time) => openAt(problem, controls, time))).toEqual([
      [1, 2],
      [1, 2],
      [2],
      [2],
      [],
    ]);
  });

  it('follow the booking curve', () => {
    const phases = [
      { end: 10, rates: [0.1] },
      { end: 11, rates: [2] },
    ];
    const lateRush = withChoice(problem, { ...problem.choice, demand: { arrivals: 'poisson', phases } });
    const closings = plan(lateRush, 'product-closing').openings.map(([{ until }]) => until);
    expect(closings).toEqual([0, expect.closeTo(10 + 1 / 18), expect.closeTo(10.75)]);
  });

  it('keep a closed fare closed in a later plan, unless reopening is allowed', () => {
    const later = { time: 0.9, controls: plan(problem, 'product-closing') };
    expect(openAt(problem, plan(problem, 'product-closing', {}, later), 0.9)).toEqual([]);
    expect(openAt(problem, plan(problem, 'product-closing', { reopen: true }, later), 0.9)).toEqual([2]);
  });
});

describe('offers by lottery', () => {
  const problem = network(
    [100],
    [
      [100, 0],
      [40, 0],
    ],
    [list(1, [1, 0], [1, 0.25])],
    200,
    'poisson',
  );

  it('show each offer to its planned share of shoppers', () => {
    const controls = plan(problem, 'pac');
    const seeingSaver = range(0, 300).filter((at) => openAt(problem, controls, 0, [100], (at + 0.5) / 300).includes(1));
    expect(seeingSaver).toHaveLength(100);
  });

  it('are planned again where the demand to come halves', () => {
    const { policy, options } = choosePolicy({ name: 'pac' });
    expect(policy.schedule(problem, options).map((time) => 200 - time)).toEqual(range(1, 8).map((at) => 200 / 2 ** at));
  });

  it('are planned again on an endogenous schedule only once sales stray', () => {
    const options = { schedule: 'endogenous', solves: 2 };
    const controls = plan(problem, 'pac', options);
    const after = (remaining, before = controls) =>
      plan(problem, 'pac', options, { time: 20, remaining, controls: before });
    expect(after([88])).toBe(controls);
    const renewed = after([60]);
    expect(renewed.course.resolves).toBe(1);
    expect(after([10], renewed)).toBe(renewed);
  });
});

it.each([
  'exact-dp',
  'sdcp',
  'sdcp-plus',
  'choice-affine',
  'strong-lagrangian',
  'product-lagrangian',
  'product-closing',
])('%s refuses a wide market at once, and names a method that takes it', (name) => {
  const trains = range(0, 30);
  const wide = network(
    trains.map(() => 100),
    trains.map((at) => [50, at]),
    [
      logit(
        1,
        1,
        trains,
        trains.map(() => 1),
      ),
    ],
    99,
  );
  let instead;
  try {
    chooseMethod({ name }, wide);
  } catch ({ message }) {
    instead = message
      .match(/"[a-z-]+"/g)
      .at(-1)
      .slice(1, -1);
  }
  expect(instead).not.toBe(name);
  expect(plan(wide, instead).kind).toMatch(/offer/);
});

it('refuses to value millions of places one by one, which planned offers need not do', () => {
  const huge = network([1e6], [[50, 0]], [logit(1, 1, [0], [1])], 1e7);
  expect(() => chooseMethod({ name: 'choice-decomposition' }, huge)).toThrow('use "cdlp" instead');
  expect(plan(huge, 'cdlp').openings).toEqual([[{ from: 0, until: expect.closeTo(2e6) }]]);
});

it('shows a forest its glued timetable, and refuses that to a ring of segments', () => {
  const options = { control: 'timetable' };
  expect(expectedRevenue(twoLegs, 'sdcp-plus', options)).toBeGreaterThan(1.05 * expectedRevenue(twoLegs, 'first-come'));
  const pairs = range(0, 3).map((at) => logit(0.3, 1, [at, (at + 1) % 3], [1, 1]));
  const ring = network(
    [5],
    range(1, 4).map((fare) => [fare, 0]),
    pairs,
    10,
  );
  expect(() => chooseMethod({ name: 'sdcp-plus', options }, ring)).toThrow('no ring');
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sumBy } from '#libs/common/arrays';
import { decide } from '#libs/policies/controls/decide';
import { chooseMethod, choosePolicy } from '#libs/policies/registry';
import { layOut, usesOf } from '#libs/policies/resources';
import { RunNetwork } from '#libs/policies/runs/run-network';
import { StartLp } from '#libs/policies/runs/start-lp';
import { hindsightBound } from './hindsight.js';
import { oneCoach, partlySold, syntheticTrain } from './reproduce/zhu-problems.js';
import { pathSampler } from './sample-paths.js';
import { Seller } from './seller.js';

const LEGS = 5;
const poisson = (rates) => ({ arrivals: 'poisson', phases: [{ end: 1, rates }] });

function enumerate(free, [trip, ...rest]) {
  if (!trip) return 0;
  const [from, to, fare] = trip;
  const sold = free.map((legs, seat) =>
    legs.slice(from, to).includes('0')
      ? 0
      : fare + enumerate(free.with(seat, legs.slice(0, from) + '0'.repeat(to - from) + legs.slice(to)), rest),
  );
  return Math.max(enumerate(free, rest), ...sold);
}

it('seats known requests as well as enumeration does, within the bounds of the paper', () => {
  const seat = fc
    .array(fc.constantFrom('1', '1', '1', '0'), { minLength: LEGS, maxLength: LEGS })
    .map((legs) => legs.join(''));
  const trip = fc
    .tuple(fc.nat(LEGS - 1), fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 30 }))
    .map(([from, length, fare]) => [from, Math.min(LEGS, from + length), fare]);
  const seen = new Set();
  const property = fc.property(
    fc.array(seat, { minLength: 1, maxLength: 3 }),
    fc.array(trip, { minLength: 3, maxLength: 7 }),
    (free, trips) => {
      const problem = oneCoach(free.length, trips, poisson(trips.map(() => 1)), 'SEAT_AT_BOOKING', LEGS);
      const stock = partlySold(problem, free);
      const { method, options } = chooseMethod({ name: 'seat-optimum' }, problem);
      const { revenue, lpBound, headCountBound, structures, seats } = method.solve(
        problem,
        options,
        { seed: 1 },
        stock.situation(0),
      ).details;
      expect(revenue).toBe(enumerate(free, trips));
      const network = new RunNetwork(problem);
      using byStart = new StartLp(network);
      expect(
        byStart.solve(
          network.count(stock.matrices),
          trips.map(() => 1),
        ).revenue,
      ).toBeCloseTo(lpBound, 6);
      expect(lpBound).toBeGreaterThan(revenue - 1e-6);
      expect(headCountBound).toBeGreaterThan(lpBound - 1e-6);
      if (structures[0] !== 'general') expect(lpBound).toBeCloseTo(revenue, 6);
      if (structures[0] === 'strongly-nse') expect(headCountBound).toBeCloseTo(revenue, 6);
      // The matrix throws if a seat is given twice.
      seats.forEach(({ from, to, number }, id) =>
        stock.matrices[0].take(`${id}`, { from, to, size: 1, section: 0, places: [number - 1] }),
      );
      seen.add(structures[0]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
  expect(seen.size).toBe(3);
});

function verdictOf(name, problem, stock, product, releases?) {
  const { policy, options } = choosePolicy({ name }, problem);
  using planner = policy.planner(problem, options, { seed: 1 });
  const request = { ...problem.products[product], time: 0, product };
  return decide(planner.plan({ ...stock.situation(0, request), releases }), request, stock);
}

describe.each(['bpc-m', 'bpc-s', 'rdp'])('%s', (name) => {
  it('refuses a short trip that would cut up the last whole seat, though every leg has room', () => {
    const problem = oneCoach(
      3,
      [
        [1, 2, 10],
        [0, 3, 50],
      ],
      poisson([0.1, 3]),
    );
    expect(verdictOf(name, problem, partlySold(problem, ['111', '101', '101']), 0).accept).toBe(false);
    expect(verdictOf(name, problem, partlySold(problem, ['111', '101', '011']), 0)).toMatchObject({
      accept: true,
      hints: [{ places: [2] }],
    });
  });

  it('counts on expected cancellations only where they would serve the trips to come', () => {
    const problem = oneCoach(
      2,
      [
        [0, 1, 10],
        [0, 2, 50],
      ],
      poisson([0, 3]),
    );
    const sellsWith = (releases) => verdictOf(name, problem, partlySold(problem, []), 0, releases).accept;
    expect([undefined, [0, 3], [3, 3]].map(sellsWith)).toEqual([false, false, true]);
  });

  it('judges a party by all the seats that it takes', () => {
    const sellsAt = (fare) => {
      const problem = oneCoach(
        2,
        [
          [0, 1, fare, 2],
          [0, 2, 50],
        ],
        poisson([0, 3]),
      );
      return verdictOf(name, problem, partlySold(problem, []), 0).accept;
    };
    expect([sellsAt(90), sellsAt(110)]).toEqual([false, true]);
  });
});

it('overrules the tie rule when the snug run is the one that others need', () => {
  const problem = oneCoach(
    2,
    [
      [1, 2, 10],
      [1, 4, 40],
    ],
    poisson([0, 3]),
  );
  const stock = partlySold(problem, ['0111', '1100']);
  for (const name of ['bpc-m', 'rdp']) expect(verdictOf(name, problem, stock, 0).hints).toEqual([{ places: [1] }]);
});

it('sells under sblc no more of a trip than its mean demand, and every seat that it set aside', () => {
  const problem = syntheticTrain(1, 30);
  using seller = new Seller(problem, choosePolicy({ name: 'sblc' }, problem), { seed: 1 });
  const { limits } = choosePolicy({ name: 'sblc' }).policy.planner(problem).plan(partlySold(problem, []).situation(0));
  const arrivals = range(0, 8).flatMap(() => problem.products.map((sale, product) => ({ time: 0, product, sale })));
  const { stock } = seller.sell({ arrivals, seed: 1 });
  expect(problem.products.map((_, product) => stock.sold(product))).toEqual([...limits]);
  expect(Math.max(...limits)).toBe(Math.floor((150 * 0.8) / 21));
});

it('beats first come, first served with parties, two fares, two classes, a connection and cancellations', () => {
  const sections = ['first', 'second', 'second'].map((pool, code) => ({ code: `${code}`, pool, size: 16 }));
  const shape = { kind: 'departure', assignment: 'SEAT_AT_BOOKING', sections, extent: { from: 0, to: 3 } };
  const { inventories, resources } = layOut([
    { name: 'a', ...shape },
    { name: 'b', ...shape },
  ]);
  const journeys = [0, 1].flatMap((inventory) =>
    range(0, 3).flatMap((from) => range(from + 1, 4).map((to) => [{ inventory, from, to }])),
  );
  journeys.push([
    { inventory: 0, from: 1, to: 3 },
    { inventory: 1, from: 0, to: 2 },
  ]);
  const products = journeys.flatMap((journey) =>
    [
      [0, 90],
      [1, 50],
      [1, 20],
    ].flatMap(([pool, perLeg]) =>
      [1, 3].map((size) => {
        const needs = journey.map((trip) => ({ ...trip, pool, size }));
        const uses = usesOf(inventories, needs);
        return { name: `${perLeg}`, fare: perLeg * sumBy(uses, ({ units }) => units), needs, uses, cancellation: 0.1 };
      }),
    ),
  );
  const rates = (cheap, dear) => products.map(({ name }) => (name === '20' ? cheap : dear));
  const phases = [
    { end: 1, rates: rates(3, 0.2) },
    { end: 2, rates: rates(0, 1.5) },
  ];
  const problem = { inventories, resources, products, demand: { arrivals: 'poisson', phases } };
  const paths = range(0, 4).map(pathSampler(problem, 1));
  const share = (name) => {
    using seller = new Seller(problem, choosePolicy({ name }, problem), { seed: 1 });
    return sumBy(paths, (path) => seller.sell(path).revenue) / sumBy(paths, (path) => hindsightBound(problem, path));
  };
  const firstCome = share('first-come');
  for (const name of ['rdp', 'bpc-m', 'bpc-s', 'rdp-a', 'bpc-a']) {
    expect(share(name), name).toBeGreaterThan(firstCome + 0.05);
  }
});

it('points to a method on head counts when seats are not given at booking', () => {
  expect(() => choosePolicy({ name: 'rdp' }, syntheticTrain(1, 10, 'DEFERRED'))).toThrow(/at booking; "rdp-a"/);
  expect(() => chooseMethod({ name: 'seat-dp' }, syntheticTrain(1, 10))).toThrow(/too many seats/);
});

import { describe, expect, it } from 'vitest';
import { range, sum, sumBy } from '#libs/common/arrays';
import { decide } from '#libs/policies/controls/decide';
import { marginalFares } from '#libs/policies/limits/buy-down';
import { improveLimits } from '#libs/policies/limits/improve-limits';
import { Rehearsal } from '#libs/policies/limits/rehearsal';
import { minimaxRegretLimits } from '#libs/policies/robust/one-leg';
import { setsOf, worstCase } from '#libs/policies/robust/worst-case';
import { forSeeds } from '../../test/support/seeds.js';
import { exactUpsellRevenue } from './reproduce/exact-upsell.js';
import { openingLimits } from './reproduce/opening-limits.js';
import { meanRevenue } from './reproduce/trial.js';
import { SimulatedStock } from './simulated-stock.js';
import { chooseSolver, whatIsLeft } from './solve.js';

/** Each class is `{ fare, mean, legs, size, range }`. They book in turn, the last first. */
function problemOf(capacities, classes) {
  return {
    resources: capacities.map((capacity, leg) => ({ name: `${leg}`, capacity })),
    products: classes.map(({ fare, legs = [0], size = 1, range }, at) => {
      return { name: `${at}`, fare, range, uses: legs.map((resource) => ({ resource, units: size })) };
    }),
    demand: {
      arrivals: 'poisson',
      phases: classes.map((_, phase) => ({
        end: phase + 1,
        rates: classes.map(({ mean = 1 }, at) => (at === classes.length - 1 - phase ? mean : 0)),
      })),
    },
  };
}
const threeFares = (random) => [300, 180, 90].map((fare) => fare + random.below(80));
const everyLimit = (seats) => range(0, seats + 1).flatMap((b) => range(0, b + 1).map((c) => [seats, b, c]));
const oneNest = (limits) => [{ resource: 0, classes: limits.map((_, rank) => [rank]), limits }];

describe.each(['standard', 'theft'])('%s nesting', (nesting) => {
  /** Two legs and parties of up to three, ranked at random on each leg and on the through trip. */
  function randomNetwork(random) {
    const trips = [[0], [1], [0, 1]].flatMap((legs) => [legs, legs, legs]);
    const problem = problemOf(
      [14, 12],
      trips.map((legs) => ({ legs, fare: 10 + random.below(90), size: 1 + random.below(3) })),
    );
    const nestOf = (resource, members) => {
      const ranks = members.map(() => random.below(3));
      const lower = [random.below(10), random.below(10)].sort((a, b) => b - a);
      const classes = [0, 1, 2].map((rank) => members.filter((_, at) => ranks[at] === rank));
      return { resource, classes, limits: [resource === undefined ? 9 : 14, ...lower] };
    };
    const nests = [nestOf(0, [0, 1, 2, 6, 7, 8]), nestOf(1, [3, 4, 5, 6, 7, 8]), nestOf(undefined, [6, 7, 8])];
    return { problem, nests };
  }

  it('decides as a recount of every sale does, under parties and cancellations', () => {
    const verdicts = [];
    forSeeds(200, (random) => {
      const { problem, nests } = randomNetwork(random);
      const sizeOf = (product) => problem.products[product].uses[0].units;
      const stock = new SimulatedStock(problem);
      const arrivalOf = (product) => ({ product, sale: problem.products[product] });
      const held = range(0, 3).map(() => random.below(9));
      for (const product of held) stock.sell(0, arrivalOf(product));
      const atPlan = [...held];
      const controls = {
        kind: 'nested-limits',
        nesting,
        nests,
        headsAtPlan: problem.products.map((_, product) => stock.sold(product) * sizeOf(product)),
        remainingAtPlan: [stock.remaining(0), stock.remaining(1)],
      };
      const placesOf = (sales, products) => sumBy(sales, (sale) => (products.includes(sale) ? sizeOf(sale) : 0));
      const allows = (product) =>
        nests.every(({ resource, classes, limits }) =>
          limits.every((limit, level) => {
            if (!classes.slice(level).flat().includes(product) || (level === 0 && resource !== undefined)) return true;
            const counted = classes.slice(nesting === 'theft' ? 0 : level).flat();
            return placesOf([...held, product], counted) - placesOf(atPlan, counted) <= limit;
          }),
        );
      for (let step = 0; step < 30; step++) {
        if (held.length > 0 && random.uniform() < 0.25)
          stock.cancel(0, arrivalOf(held.splice(random.below(held.length), 1)[0]));
        const product = random.below(9);
        const { accept } = decide(controls, { ...problem.products[product], product }, stock);
        expect(accept).toBe(allows(product));
        verdicts.push(accept);
        if (accept && stock.sell(0, arrivalOf(product)) === 'placed') held.push(product);
      }
    });
    expect(new Set(verdicts).size).toBe(2);
  });

  it('is rehearsed as it is sold, and a fork gives the difference that a second play does', () => {
    forSeeds(200, (random) => {
      const { problem, nests } = randomNetwork(random);
      const stream = Int32Array.from(range(0, 25), () => random.below(9));
      const rehearsal = new Rehearsal(problem, nests, nesting);
      const opening = rehearsal.opening([14, 12], nests);
      const revenue = rehearsal.play(stream, opening.slice());

      const stock = new SimulatedStock(problem);
      const controls = {
        kind: 'nested-limits',
        nesting,
        nests,
        headsAtPlan: new Float64Array(9),
        remainingAtPlan: [14, 12],
      };
      const sells = (sale, product) =>
        decide(controls, { ...sale, product }, stock).accept && stock.sell(0, { sale, product }) === 'placed';
      expect(sumBy(stream, (at) => (sells(problem.products[at], at) ? problem.products[at].fare : 0))).toBe(revenue);

      const differences = rehearsal.differences(stream, opening);
      for (const counter of range(2, opening.length)) {
        const raised = rehearsal.play(stream, opening.with(counter, opening[counter] + 1));
        expect(differences.get(counter) ?? 0).toBe(raised - revenue);
      }
    });
  });
});

describe('on one leg', () => {
  it.each(['littlewood', 'emsr-a', 'emsr-b'])('%s protects what is best for two fares with normal demand', (name) => {
    forSeeds(30, (random) => {
      const [mean, dear, cheap] = [10 + 30 * random.uniform(), 200 + random.below(200), 20 + random.below(150)];
      const problem = problemOf(
        [80],
        [
          { fare: dear, mean },
          { fare: cheap, mean: 200 },
        ],
      );
      // The cheap fare takes all that it may. Dear demand is a normal's mass around each whole number.
      const density = (x) => Math.exp(-((x - mean) ** 2) / (2 * mean)) / Math.sqrt(2 * Math.PI * mean);
      const chances = range(0, 100).map(
        (demand) => sumBy(range(-10, 10), (at) => density(demand + (at + 0.5) / 20)) / 20,
      );
      const earned = range(0, 81).map(
        (kept) =>
          cheap * (80 - kept) + dear * sumBy(chances.keys(), (demand) => chances[demand] * Math.min(demand, kept)),
      );
      expect(earned[80 - openingLimits(problem, name)[0].limits[1]]).toBeCloseTo(Math.max(...earned), 3);
    });
  });

  it.each(['emsr-a', 'emsr-b', 'davn'])('%s comes within 2 per cent of the best limits for three fares', (name) => {
    forSeeds(10, (random) => {
      const classes = threeFares(random).map((fare) => ({ fare, mean: 3 + 4 * random.uniform(), upsell: [] }));
      const best = Math.max(...everyLimit(10).map((limits) => exactUpsellRevenue(classes, limits)));
      const [{ limits }] = openingLimits(problemOf([10], classes), name);
      expect(exactUpsellRevenue(classes, limits)).toBeGreaterThan(0.98 * best);
    });
  });

  it('the dynamic programme earns what the best answer to every request does', () => {
    forSeeds(40, (random) => {
      const classes = threeFares(random).map((fare) => ({ fare, size: 1 + random.below(3) }));
      const phases = range(1, 6).map((end) => ({ end, rates: classes.map(() => random.uniform() / 3) }));
      const best = (period, left) => {
        if (period === phases.length) return 0;
        const refused = best(period + 1, left);
        const gainOf = ({ fare, size }) =>
          size <= left ? Math.max(0, fare + best(period + 1, left - size) - refused) : 0;
        return refused + sumBy(classes.keys(), (at) => phases[period].rates[at] * gainOf(classes[at]));
      };
      const problem = { ...problemOf([5], classes), demand: { arrivals: 'periods', phases } };
      expect(chooseSolver({ name: 'single-leg-dp' }, problem)({ seed: 1 }).bound).toBeCloseTo(best(0, 5), 3);
    });
  });

  it('the fare transformation opens the fares that earn most at any cost of a seat', () => {
    forSeeds(100, (random) => {
      const classes = threeFares(random).map((fare) => ({ fare, mean: 1 + 9 * random.uniform() }));
      const [share, cost] = [random.uniform(), 150 * random.uniform()];
      const profit = (open) =>
        sumBy(
          classes.slice(0, open),
          ({ fare, mean }) => mean * ((1 - share) * fare + share * classes[open - 1].fare - cost),
        );
      const fares = marginalFares({ problem: problemOf([10], classes), means: classes.map(({ mean }) => mean) }, share);
      expect(profit(fares.filter((fare) => fare > cost).length)).toBeCloseTo(Math.max(...range(0, 4).map(profit)), 6);
    });
  });
});

describe('robust limits', () => {
  const SEATS = 5;
  const rangedClasses = (random) =>
    threeFares(random).map((fare) => {
      const low = random.below(3);
      return { fare, range: { low, high: low + 1 + random.below(2) } };
    });

  /** Over every whole demand in the ranges, and every order in which it can come. */
  function enumerated(classes, limits) {
    let [regret, revenue] = [0, Infinity];
    const seen = new Set();
    function visit(asked, sold) {
      if (seen.size === seen.add(`${asked} ${sold}`).size) return;
      if (classes.every(({ range }, at) => asked[at] >= range.low)) {
        const earned = sumBy(classes.keys(), (at) => classes[at].fare * sold[at]);
        const wanted = classes.flatMap(({ fare }, at) => range(0, asked[at]).fill(fare));
        [regret, revenue] = [Math.max(regret, sum(wanted.slice(0, SEATS)) - earned), Math.min(revenue, earned)];
      }
      for (const at of classes.keys()) {
        const open = limits.every((limit, level) => level > at || sum(sold.slice(level)) < limit);
        if (asked[at] < classes[at].range.high)
          visit(asked.with(at, asked[at] + 1), sold.with(at, sold[at] + Number(open)));
      }
    }
    visit([0, 0, 0], [0, 0, 0]);
    return { regret, revenue };
  }
  function solved(classes, limits) {
    const problem = problemOf([SEATS], classes);
    const [low, high] = ['low', 'high'].map((end) => classes.map(({ range }) => range[end]));
    const worst = (regret) =>
      worstCase({ problem, room: [SEATS] }, { low, high }, setsOf(problem, oneNest(limits)), regret).bound;
    return { regret: worst(true), revenue: -worst(false) };
  }

  it('the worst case of any limits is that of enumeration', () => {
    forSeeds(25, (random) => {
      const [classes, limits] = [rangedClasses(random), everyLimit(SEATS)[random.below(21)]];
      const { regret, revenue } = enumerated(classes, limits);
      expect(solved(classes, limits)).toEqual({
        regret: expect.closeTo(regret, 2),
        revenue: expect.closeTo(revenue, 2),
      });
    });
  });

  it('no whole limits guarantee more revenue than maximin, or less regret than the unrounded minimax', () => {
    forSeeds(15, (random) => {
      const classes = rangedClasses(random);
      const all = everyLimit(SEATS).map((limits) => enumerated(classes, limits));
      const published = (name) => openingLimits(problemOf([SEATS], classes), name)[0].limits;
      expect(enumerated(classes, published('maximin')).revenue).toBe(Math.max(...all.map(({ revenue }) => revenue)));
      const unrounded = minimaxRegretLimits(
        classes.map(({ fare, range }) => ({ fare, ...range })),
        SEATS,
      );
      expect(solved(classes, unrounded).regret).toBeLessThan(Math.min(...all.map(({ regret }) => regret)) + 0.01);
      expect(published('minimax-regret')).toEqual(unrounded.map(Math.round));
    });
  });

  it('maximin by itinerary also sells the places that the low demand leaves', () => {
    const problem = problemOf(
      [10, 10],
      [
        { fare: 100, legs: [0], range: { low: 2, high: 4 } },
        { fare: 150, legs: [0, 1], range: { low: 0, high: 9 } },
      ],
    );
    expect(openingLimits(problem, 'maximin', { control: 'itineraries' }).map(({ limits }) => limits)).toEqual([
      [2],
      [8],
    ]);
  });

  it('a range shrinks with the demand that is left', () => {
    const problem = problemOf(
      [10],
      [
        { fare: 200, range: { low: 2, high: 4 } },
        { fare: 100, range: { low: 4, high: 8 } },
      ],
    );
    const { products } = whatIsLeft(problem, { time: 0.75, remaining: [10] });
    expect(products.map(({ range }) => range)).toEqual([
      { low: 2, high: 4 },
      { low: 1, high: 2 },
    ]);
  });
});

describe('a search for better limits', () => {
  it('keeps its start when what it learned does not hold on fresh paths', () => {
    const problem = problemOf([6], [{ fare: 200 }, { fare: 100 }]);
    const start = oneNest([6, 3]);
    const [allCheap, dearLast] = [
      [1, 1, 1, 1, 1, 1],
      [1, 1, 1, 1, 1, 1, 0, 0, 0],
    ].map((stream) => Int32Array.from(stream));
    const published = (fresh) => {
      let drawn = 0;
      const search = {
        samples: 10,
        rounds: 1,
        stepSize: 1,
        mostMove: 2,
        budget: 1e6,
        draw: () => (drawn++ < 10 ? allCheap : fresh),
      };
      return improveLimits(new Rehearsal(problem, start, 'standard'), [6], start, search)[0].limits;
    };
    expect([published(allCheap), published(dearLast)]).toEqual([
      [6, 5],
      [6, 3],
    ]);
  });

  it('does not sell off the dear places when a binding limit leaves the same room on every run', () => {
    const problem = problemOf(
      [20],
      [
        { fare: 100, mean: 10 },
        { fare: 20, mean: 100 },
      ],
    );
    const start = meanRevenue(problem, { name: 'davn', options: { solves: 5 } }, 20).mean;
    const tuned = meanRevenue(problem, { name: 'simulated-limits', options: { samples: 50 } }, 20).mean;
    expect(tuned).toBeGreaterThan(0.98 * start);
  });

  // So few and so long steps can end below their start.
  it.each([
    ['simulated-limits', { rounds: 1, mostMove: 6 }],
    ['choice-nesting', { rounds: 2 }],
  ])('%s earns no less than its start on paths that it never saw', (name, hurried) => {
    forSeeds(8, (random) => {
      const problem = problemOf(
        [12],
        threeFares(random).map((fare) => ({ fare, mean: 3 + 5 * random.uniform() })),
      );
      const start = meanRevenue(problem, { name: 'davn', options: { solves: 1 } }, 500).mean;
      const tuned = meanRevenue(problem, { name, options: { solves: 1, ...hurried } }, 500).mean;
      expect(tuned).toBeGreaterThan(0.997 * start);
    });
  });
});

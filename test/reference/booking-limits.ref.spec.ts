import { describe, expect, it } from 'vitest';
import { range, sum, sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { decide } from '#libs/policies/controls/decide';
import { ChoiceRehearsal } from '#libs/policies/limits/choice-rehearsal';
import { virtualClasses } from '#libs/policies/limits/classes';
import { nextMove } from '#libs/policies/limits/improve-limits';
import { nonIncreasing } from '#libs/policies/limits/non-increasing';
import { emsrA, emsrB } from '#libs/policies/limits/protection';
import { Rehearsal } from '#libs/policies/limits/rehearsal';
import { fareAdjustedValues } from '#libs/policies/limits/seat-values';
import { axisPoints, separableValue } from '#libs/policies/limits/value-function';
import { solveRegretLp } from '#libs/policies/robust/regret-lp';
import { exactUpsellRevenue } from '#libs/simulation/reproduce/exact-upsell';
import { fareClassProblem } from '#libs/simulation/reproduce/fare-class-problems';
import { openingLimits } from '#libs/simulation/reproduce/opening-limits';
import { upsellProblem } from '#libs/simulation/reproduce/upsell-problems';
import { SimulatedStock } from '#libs/simulation/simulated-stock';
import { chooseSolver } from '#libs/simulation/solve';
import { referenceJson } from '../support/reference-data.js';

const indexIn = (all) => (id) => all.findIndex((one) => one.id === id);
const close = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));
const roomOf = ({ resources }) => resources.map(({ capacity }) => capacity);

function problemOf({ resources, products }, capacities = roomOf({ resources })) {
  const classes = products.map(({ id, fare, mean = 1, sd, variance, arrivalBeta = [1, 1], lower, upper, ...rest }) => ({
    name: id,
    fare,
    legs: rest.resources.map(indexIn(resources)),
    mean,
    variance: variance ?? (sd ? sd ** 2 : mean),
    timing: arrivalBeta,
    range: lower === undefined ? undefined : { low: lower, high: upper },
  }));
  return fareClassProblem(capacities, classes);
}

describe('van Ryzin and Vulcano 2008', () => {
  function rehearse(file, protectionLevels) {
    const nests = file.resources.map(({ id, capacity }, resource) => {
      const limits = [0, ...protectionLevels[id]].map((level) => capacity - level);
      const classOf = (rank) =>
        [...file.products.keys()].filter((at) => file.products[at].virtualClass[id] === rank + 1);
      return { resource, limits, classes: limits.map((_, rank) => classOf(rank)) };
    });
    const rehearsal = new ChoiceRehearsal(problemOf(file), nests, 'theft');
    return { rehearsal, opening: rehearsal.opening(roomOf(file), nests) };
  }

  it.each(['appendix-d-single-leg', 'appendix-d-two-flights', 'synthetic-network-path'])(
    'has the gradients of %s',
    (name) => {
      const file = referenceJson(`017/${name}.json`);
      for (const { protectionLevels, path, expected } of file.cases) {
        const { rehearsal, opening } = rehearse(file, protectionLevels);
        const shoppers = path.map(({ preferenceList, quantity }) => ({
          wanted: preferenceList.map(indexIn(file.products)),
          quantity,
        }));
        const { revenue, gradient } = rehearsal.fluidRevenue(shoppers, opening);
        expect(revenue).toBeCloseTo(expected.fluidRevenue, 4);
        file.resources.forEach(({ id }, leg) => {
          const slopes = rehearsal.counters[leg].map((counter) => gradient[counter]);
          expect([sum(slopes), ...slopes.slice(1).map((slope) => -slope)]).toEqual(
            close([expected.gradientX[id], ...expected.gradientY[id]]),
          );
        });
        if (expected.allOrNothingRevenue)
          expect(rehearsal.wholeRevenue(shoppers, opening)).toBe(expected.allOrNothingRevenue);
      }
    },
  );

  it.each(['1-buy-up', '2-two-flights', '3-three-fares', '4-four-flights', '5-scenario-1', '5-scenario-2'])(
    'has the revenues of example %s at the published levels, within 0.5 per cent',
    (name) => {
      const file = referenceJson(`017/example-${name}.json`);
      const random = new Random(1);
      const drawPath = () =>
        file.segments
          .flatMap(({ preferenceList, meanDemand, stages }) => {
            const wanted = preferenceList.map(indexIn(file.products));
            const time = () => stages[random.below(stages.length)] + random.uniform();
            return range(0, random.poisson(meanDemand)).map(() => ({ wanted, quantity: 1, time: time() }));
          })
          .sort((a, b) => a.time - b.time);
      const paths = range(0, 4000).map(drawPath);
      for (const { protectionLevels, expected } of file.cases) {
        const { rehearsal, opening } = rehearse(file, protectionLevels);
        const revenue = sumBy(paths, (path) => rehearsal.wholeRevenue(path, opening)) / paths.length;
        expect(Math.abs(revenue / expected.simulated.revenue - 1)).toBeLessThan(0.005);
      }
    },
  );
});

describe('Bertsimas and de Boer 2005', () => {
  const steps = referenceJson('018/unit-steps.json');
  const ofKind = (kind) => steps.cases.filter((one) => one.kind === kind);

  it.each(ofKind('trace'))(
    'answers the request trace under $nesting nesting',
    ({ nesting, legs, requests, expected }) => {
      const [problem, indexOf] = [problemOf(steps), indexIn(steps.products)];
      const nests = legs.map(({ buckets, limits }, resource) => ({
        resource,
        limits,
        classes: buckets.map((ids) => ids.map(indexOf)),
      }));
      const controls = {
        kind: 'nested-limits',
        nesting,
        nests,
        headsAtPlan: new Float64Array(6),
        remainingAtPlan: roomOf(steps),
      };
      const stock = new SimulatedStock(problem);
      const stream = requests.map(indexOf);
      const accepted = stream.map((product) => {
        const sale = problem.products[product];
        return Number(
          decide(controls, { ...sale, product }, stock).accept && stock.sell(0, { sale, product }) === 'placed',
        );
      });
      expect(accepted).toEqual(expected.accepted);
      const rehearsal = new Rehearsal(problem, nests, nesting);
      const differences = rehearsal.differences(Int32Array.from(stream), rehearsal.opening(roomOf(steps), nests));
      expect(rehearsal.counters.map((own) => own.map((counter) => differences.get(counter) ?? 0))).toEqual(
        expected.limitDifferences,
      );
    },
  );

  it('steps, clusters and interpolates as worked out', () => {
    for (const { gradient, previousGradient, previousMove, stepSize, maxMove, expected } of ofKind('step')) {
      const last = { gradient: previousGradient, move: previousMove };
      expect(nextMove(gradient, last, { stepSize, mostMove: maxMove })).toBe(expected.move);
    }
    const [[clustering], [points], [fit]] = ['clustering', 'discretization', 'interpolation'].map(ofKind);
    const claims = Object.entries(clustering.adjustedFares).map(([product, value]) => ({ product, value }));
    const classes = virtualClasses(claims, clustering.maxBuckets);
    expect(classes.map((one) => one.map(({ product }) => product))).toEqual(clustering.expected.buckets);
    expect(axisPoints(points.mean, points.sd, points.capacity)).toEqual(points.expected.points);
    expect(fit.at.map(separableValue(fit.centreValue, fit.axes))).toEqual(close(fit.expected.values));
  });

  it.each(['emsr', 'lp'])('has the virtual classes and %s limits of the line network', (levels) => {
    const file = referenceJson('018/line-network.json');
    const nests = openingLimits(problemOf(file), 'davn', { classes: 5, levels, rounding: 'down' });
    file.cases[0].expected.legs.forEach((leg, at) => {
      expect(nests[at].classes.map((one) => one.map((product) => file.products[product].id).sort())).toEqual(
        leg.buckets.map((ids) => ids.toSorted()),
      );
      expect(nests[at].limits).toEqual(leg[`${levels}Limits`]);
    });
  });
});

describe('Pun, Klabjan, Karaesmen and Shebalov', () => {
  const limitsOf = (seats, protection) => [0, ...protection].map((kept) => seats - kept);
  const legs = [2, 3, 4, 5].flatMap((count) => {
    const { products: classes, cases } = referenceJson(`019/table1-${count}-class.json`);
    return cases.map((one) => ({ count, classes, ...one }));
  });

  it.each(legs)('plans $count classes on $capacity seats', ({ classes, capacity, expected }) => {
    const problem = upsellProblem({ capacities: [capacity], trips: [{ legs: [0], classes }] });
    const earned = (name, options?) => exactUpsellRevenue(classes, openingLimits(problem, name, options)[0].limits);
    expect(exactUpsellRevenue(classes, limitsOf(capacity, expected.optimal.protection))).toBeCloseTo(
      expected.optimal.revenue,
      1,
    );
    expect(earned('itinerary-nesting')).toBeCloseTo(expected.independent.revenue, 1);
    expect(earned('upsell-nesting', { levels: 'fare-adjusted' })).toBeCloseTo(expected.fareAdjusted.revenue, 1);
    expect(earned('upsell-nesting')).toBeGreaterThan(0.99 * expected.optimal.revenue);
  });

  it('has the seat values of Figure 4, and the projection', () => {
    const { products, cases } = referenceJson('019/unit-steps.json');
    const classes = products.map((one) => ({ ...one, upsell: [] }));
    for (const { capacity, expected } of cases.filter(({ kind }) => kind === 'independent')) {
      const values = fareAdjustedValues(classes, capacity);
      expect(values.limitsAt(capacity)).toEqual(limitsOf(capacity, expected.protection));
      expect([sum(values.slopes), values.slopes.at(-1)]).toEqual(close([expected.revenue, expected.lastSeatValue], 2));
    }
    const { slopes, expected } = cases.find(({ kind }) => kind === 'projection');
    expect(nonIncreasing(slopes)).toEqual(expected.slopes);
  });
});

describe('Perakis and Roels 2010', () => {
  /** Through the analysis that users run, with the limits written as they would write them. */
  function guarantees(problem, sets) {
    const limits = sets.map(({ products, limit }) => `${products.join('+')}:${limit}`).join(';');
    const { details } = chooseSolver({ name: 'worst-case', options: { limits } }, problem)({ seed: 1 });
    return [details.mostRegret, details.leastRevenue];
  }
  const [leg, line, bundle] = ['single-leg', 'line-network', 'bundle'].map((name) => referenceJson(`020/${name}.json`));

  it.each(leg.cases.filter(({ limits }) => limits))('has $name', ({ limits, expected }) => {
    const sets = limits.map((limit, rank) => ({ limit, products: leg.products.slice(rank).map(({ id }) => id) }));
    expect(guarantees(problemOf(leg), sets)).toEqual(close([expected.maxRegret, expected.minRevenue], 1));
  });

  it.each(line.cases.filter(({ sets }) => sets?.length > 0))('has the guarantees of $name', ({ sets, expected }) => {
    expect(guarantees(problemOf(line), sets)).toEqual(close([expected.maxRegret, expected.minRevenue], 0));
  });

  it('has the limits of Tables 2, 4 and 5 at every capacity', () => {
    const file = referenceJson('020/single-leg-simulation.json');
    for (const { capacity, fares, limits } of file.cases) {
      const products = file.products.map((one, rank) => ({ ...one, fare: fares[rank] }));
      const problem = problemOf({ ...file, products }, [capacity]);
      const policies = [['minimax-regret'], ['maximin'], ['emsr-b', { rounding: 'up' }]];
      expect(policies.map((policy) => openingLimits(problem, ...policy)[0].limits)).toEqual(limits);
    }
  });

  it('has the unrounded levels of EMSR-a and EMSR-b', () => {
    for (const { fares, expected } of leg.cases.filter((one) => one.expected.emsrA)) {
      const classes = leg.products.map(({ mean, sd }, rank) => ({ fare: fares[rank], mean, variance: sd ** 2 }));
      expect([emsrA(classes), emsrB(classes)]).toEqual([close(expected.emsrA), close(expected.emsrB)]);
    }
  });

  it('has the guarantees and the regret programme of a three-night package', () => {
    const problem = problemOf(bundle);
    for (const { bundleLimit, bundleProtection, expected } of bundle.cases.filter((one) => one.bundleLimit)) {
      const nights = bundle.resources.map(({ id, capacity }) => ({
        products: [id],
        limit: capacity - bundleProtection,
      }));
      const sets = [{ products: ['bundle'], limit: bundleLimit }, ...nights];
      expect(guarantees(problem, sets)).toEqual(close([expected.maxRegret, expected.minRevenue], 1));
    }
    const [low, high] = ['lower', 'upper'].map((end) => bundle.products.map((one) => one[end]));
    const { randomizedRegret } = bundle.cases.find(({ expected }) => expected.randomizedRegret).expected;
    expect(solveRegretLp({ problem, room: roomOf(bundle) }, { low, high }).regret).toBeCloseTo(randomizedRegret, 3);
  });
});

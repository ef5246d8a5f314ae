import { describe, expect, it } from 'vitest';
import { range, sumBy } from '#libs/common/arrays';
import { Space } from '#libs/inventory/space';
import { capacitiesOf } from '#libs/policies/capacity';
import { aPriori } from '#libs/policies/coaches/fixed-slots';
import { PackingDp } from '#libs/policies/coaches/packing-dp';
import { fairnessOf } from '#libs/policies/coaches/price-of-fairness';
import { solveStepFluid } from '#libs/policies/coaches/step-fluid';
import { hindsightBound } from '#libs/simulation/hindsight';
import { hindsightOptimum } from '#libs/simulation/hindsight-optimum';
import { binProblem, trainOf } from '#libs/simulation/reproduce/inventory-problems';
import { ASSUMED_PARTY_SHARES, SHINKANSEN } from '#libs/simulation/reproduce/shinkansen';
import { SimulatedStock } from '#libs/simulation/simulated-stock';
import { referenceJson } from '../support/reference-data.js';
import { recordedTrain, sell, sellerOf } from '../support/small-trains.js';

describe.each(referenceJson('004/offline-small.json').instances)('the requests of $name', ({ expected, ...train }) => {
  const { problem, path } = recordedTrain(train);

  it('have the optima of enumeration', () => {
    const { unrestricted, fair } = fairnessOf(
      problem,
      path.arrivals.map(({ sale }) => sale),
      {},
    );
    expect(unrestricted).toEqual({ best: expected.crp, bound: expected.crp });
    expect(fair).toEqual({ best: expected.fcfs, bound: expected.fcfs });
    expect(hindsightBound(problem, path)).toBeCloseTo(expected.crpLp, 5);
  });

  it('sell as under FirstFit, RandomFit and SFCFS', () => {
    const { allocations } = sell(problem, 'first-fit', path).stock.matrices[0];
    expect(train.requests.map((_, id) => allocations.get(`${id}/0`)?.section ?? null)).toEqual(expected.firstFitCoach);
    using seller = sellerOf(problem, 'random-fit');
    const mean = sumBy(range(0, 200), (seed) => seller.sell({ ...path, seed }).revenue) / 200;
    expect(Math.abs(mean / expected.randomFitMean - 1)).toBeLessThan(0.025);
    const { outcomes } = sell(recordedTrain(train, 'DEFERRED').problem, 'first-come', path);
    expect(outcomes.map((outcome) => (outcome === 'placed' ? 1 : 0))).toEqual(expected.sfcfsAccepted);
  });
});

describe.each(referenceJson('004/online-small.json').instances)('the arrival rates of $name', (instance) => {
  const { coaches, legs, prob, survival, expected } = instance;
  const types = instance.types.map(([from, to, size, fare]) => ({ from, to, size, fare }));
  const problem = binProblem(trainOf(coaches, legs), types, prob, survival.length);

  it('give the exact values of the programmes', () => {
    const steps = survival.map((chance, step) => ({ chances: prob, goesOn: (survival[step + 1] ?? 0) / chance }));
    const space = new Space(
      { from: 0, to: legs },
      coaches.map((seats) => new Array(legs).fill(seats)),
    );
    const value = (fair) =>
      new PackingDp(
        types.map((party) => ({ party, fare: party.fare })),
        steps,
        fair,
      ).valuesOf(space)[0];
    expect(value(false)).toBeCloseTo(expected.dp, 5);
    expect(value(true)).toBeCloseTo(expected.dpFcfs, 5);
    expect(solveStepFluid(problem, capacitiesOf(problem), { survival, mix: prob }).revenue).toBeCloseTo(
      expected.fluidLp,
      5,
    );
  });

  // A problem in periods cannot state a random number of steps.
  if (survival.at(-1) < 1) return;
  it('give the exact worth of the slot plan', () => {
    expect(aPriori(problem, new SimulatedStock(problem).situation(0)).packing.worth).toBeCloseTo(expected.apriori, 5);
  });
});

describe('the Shinkansen', () => {
  const { published, assumed } = referenceJson('004/shinkansen.json');

  it('is restated as published', () => {
    const { trips, ...rest } = SHINKANSEN;
    expect({ ...rest, itineraries: trips.map(Object.values) }).toEqual(published);
    expect(ASSUMED_PARTY_SHARES).toEqual(assumed.partySizeProb);
  });

  it('gives the exact values of its stream', () => {
    const { requests, expected } = referenceJson('004/shinkansen-stream.json');
    const priced = requests.map(([itinerary, size]) => {
      const [from, to, fare] = published.itineraries[itinerary];
      return [from, to, size, size * fare];
    });
    const { problem, path } = recordedTrain({ coaches: published.coaches, legs: 4, requests: priced }, 'DEFERRED');
    const { revenue, outcomes } = sell(problem, 'first-come', path);
    expect(outcomes.filter((outcome) => outcome === 'placed')).toHaveLength(expected.sfcfsAcceptedCount);
    expect(revenue).toBe(expected.sfcfs);
    const named = { ...problem, inventories: [{ ...problem.inventories[0], assignment: 'COACH_AT_BOOKING' }] };
    expect(sell(named, 'first-fit', path).revenue).toBe(expected.firstFit);
    expect(hindsightOptimum(problem, path)).toEqual({ best: expected.crp, bound: expected.crp });
  });
});

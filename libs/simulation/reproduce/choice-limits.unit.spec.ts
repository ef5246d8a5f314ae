import { describe, expect, it } from 'vitest';
import { range, sum } from '#libs/common/arrays';
import { ChoiceRehearsal } from '#libs/policies/limits/choice-rehearsal';
import { fareAdjustedValues } from '#libs/policies/limits/seat-values';
import { searchedValues, UpsellSamples } from '#libs/policies/limits/upsell-search';
import { forSeeds } from '../../../test/support/seeds.js';
import { exactUpsellRevenue } from './exact-upsell.js';
import { flightExamples, fourFlights } from './flight-examples.js';
import { openingLimits } from './opening-limits.js';
import { UPSELL_CASES, upsellProblem } from './upsell-problems.js';

describe('virtual nesting under choice', () => {
  it.each(['standard', 'theft'] as const)('has gradients that agree with finite differences: %s', (nesting) => {
    forSeeds(100, (random) => {
      const products = [[0], [0, 1], [1], [0], [0, 1], [1]].map((legs, at) => {
        const units = 1 + random.below(2);
        return { name: `${at}`, fare: 10 + random.below(90), uses: legs.map((resource) => ({ resource, units })) };
      });
      const resources = [0, 1].map((leg) => ({ name: `${leg}`, capacity: 12 }));
      const nests = [
        [[0], [1, 3], [4]],
        [[1], [2], [4, 5]],
      ].map((classes, resource) => {
        return { resource, classes, limits: [9, 5, 1].map((least) => least + 3 * random.uniform()) };
      });
      const problem = { resources, products, demand: { arrivals: 'poisson' as const, phases: [] } };
      const rehearsal = new ChoiceRehearsal(problem, nests, nesting);
      const opening = rehearsal.opening(
        nests.map(({ limits }) => limits[0]),
        nests,
      );
      const shoppers = range(0, 12).map(() => ({
        wanted: [...new Set(range(0, 3).map(() => random.below(6)))],
        quantity: 0.5 + 2 * random.uniform(),
      }));
      const { revenue, gradient } = rehearsal.fluidRevenue(shoppers, opening);
      opening.forEach((value, counter) => {
        const raised = rehearsal.fluidRevenue(shoppers, opening.with(counter, value + 1e-6)).revenue;
        expect(gradient[counter]).toBeCloseTo((raised - revenue) / 1e-6, 3);
      });
    });
  });

  it('protects more seats than DAVN when customers buy up', () => {
    const start = openingLimits(fourFlights(), 'davn');
    const tuned = openingLimits(fourFlights(), 'choice-nesting', { rounds: 100, samples: 20 });
    tuned.forEach(({ limits }, flight) => expect(limits[1]).toBeLessThan(start[flight].limits[1] - 15));
  });

  it("protects seats for fares that are nobody's first choice", () => {
    const { problem } = flightExamples().find(({ name }) => name === 'Example 3');
    const tuned = openingLimits(problem, 'choice-nesting', { nesting: 'theft', rounds: 100, samples: 20 });
    for (const { limits } of tuned) expect(limits[2]).toBeLessThan(60);
  });
});

describe('itinerary nesting', () => {
  const randomClasses = (random, share) =>
    [300, 180, 90].map((fare, rank) => ({
      fare: fare + random.below(80),
      mean: 0.5 + 3 * random.uniform(),
      upsell: range(0, rank).map(() => (share * random.uniform()) / rank),
    }));
  const enumerated = (classes, seats) =>
    Math.max(
      ...range(0, seats + 1).flatMap((second) =>
        range(0, second + 1).map((third) => exactUpsellRevenue(classes, [seats, second, third])),
      ),
    );

  it('matches enumeration when nobody buys up', () => {
    forSeeds(15, (random) => {
      const [classes, seats] = [randomClasses(random, 0), 1 + random.below(5)];
      const values = fareAdjustedValues(classes, seats);
      const optimum = enumerated(classes, seats);
      expect(sum(values.slopes)).toBeCloseTo(optimum, 5);
      expect(exactUpsellRevenue(classes, values.limitsAt(seats))).toBeCloseTo(optimum, 5);
    });
  });

  it('comes within 1% of enumeration with upsell', () => {
    forSeeds(15, (random) => {
      const [classes, seats] = [randomClasses(random, 0.9), 1 + random.below(5)];
      const limits = searchedValues(new UpsellSamples(classes, 2000, random), seats).limitsAt(seats);
      expect(exactUpsellRevenue(classes, limits)).toBeGreaterThan(0.99 * enumerated(classes, seats));
    });
  });

  it('keeps the limits of the formula when a search on too few samples shows no clear gain', () => {
    const problem = upsellProblem(UPSELL_CASES[2].network);
    const start = openingLimits(problem, 'upsell-nesting', { levels: 'fare-adjusted' });
    expect(openingLimits(problem, 'upsell-nesting', { samples: 1 })).toEqual(start);
    expect(openingLimits(problem, 'upsell-nesting')).not.toEqual(start);
  });

  it('gives the through trip more seats when its customers buy up', () => {
    const problem = upsellProblem(UPSELL_CASES[5].network);
    const blocks = (name) => openingLimits(problem, name).map(({ limits }) => limits[0]);
    expect(blocks('itinerary-nesting')).toEqual([9, 7, 3]);
    expect(blocks('upsell-nesting')).toEqual([5, 3, 7]);
  });
});

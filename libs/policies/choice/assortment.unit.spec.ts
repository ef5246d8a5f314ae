import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { anySegments, EVERY_MODEL } from '../../../test/support/small-choice-problems.js';
import { bestOffer, greedyOffer } from './assortment.js';
import { rungsOf } from './envelope.js';
import { Mixture, offerOf } from './mixture.js';
import { searchOffers } from './offer-search.js';

function markets(size, models) {
  const margin = fc.oneof({ arbitrary: fc.integer({ min: -20, max: 100 }), weight: 9 }, fc.constant(-Infinity));
  return fc.tuple(
    anySegments(size, models, { least: 3, most: 8, width: 4 }).map(
      (segments) =>
        new Mixture(
          range(0, size),
          segments.map((segment) => ({ segment, share: 1 / segments.length })),
        ),
    ),
    fc.array(margin, { minLength: size, maxLength: size }),
  );
}

function byTryingAll(mixture, margins) {
  const allowed = range(0, 1 << margins.length)
    .map((mask) => offerOf(mask, margins.length))
    .filter((offered) => offered.every((open, at) => !open || margins[at] > -Infinity));
  return Math.max(...allowed.map((offered) => earned(mixture, offered, margins)));
}

const earned = (mixture, offered, margins) =>
  mixture.sales(offered).reduce((total, share, at) => (offered[at] ? total + share * margins[at] : total), 0);

const logit = (share, products, weights) => ({ share, segment: { model: 'logit', products, weights, noPurchase: 1 } });

describe('the best offer', () => {
  it.each([
    [5, EVERY_MODEL],
    [8, EVERY_MODEL],
    [8, ['logit', 'ranking']],
  ])('among %i products is the best of all, under %j', (size, models) => {
    const property = fc.property(markets(size, models), ([mixture, margins]) => {
      const best = byTryingAll(mixture, margins);
      const { offered, value, ceiling } = bestOffer(mixture, margins, Infinity);
      expect([earned(mixture, offered, margins), value, ceiling]).toEqual([0, 0, 0].map(() => expect.closeTo(best, 6)));
      expect(greedyOffer(mixture, margins).value).toBeLessThanOrEqual(best + 1e-9);
      const candidates = range(0, size).filter((at) => margins[at] > (mixture.regular ? 0 : -Infinity));
      const branch = (nodes) =>
        searchOffers(mixture, margins, candidates, { offered: offerOf(0, size), value: 0 }, { nodes, cells: 0 });
      expect(earned(mixture, branch(Infinity).offered, margins)).toBeCloseTo(best, 6);
      expect(branch(1).ceiling).toBeGreaterThanOrEqual(best - 1e-6);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('is missed by the greedy rule when two cheap fares pay only together', () => {
    const mixture = new Mixture(
      [0, 1, 2],
      [logit(0.3, [0, 1, 2], [1, 1, 1]), logit(0.3, [1], [1]), logit(0.3, [2], [1])],
    );
    expect(greedyOffer(mixture, [100, 19, 19]).value).toBeCloseTo(15);
    expect(bestOffer(mixture, [100, 19, 19], Infinity).value).toBeCloseTo(16.05);
  });

  it('keeps a paying fare open behind one that everybody prefers', () => {
    const mixture = new Mixture([0, 1], [{ share: 1, segment: { model: 'ranking', products: [0, 1], reach: [1, 1] } }]);
    expect(bestOffer(mixture, [50, 20], Infinity).offered).toEqual([true, true]);
  });
});

it('an envelope earns, rung by rung, what the best of its offers does at any cost', () => {
  const line = fc.record({ earned: fc.nat(100), sold: fc.nat(10).map((tenths) => tenths / 10) });
  const property = fc.property(fc.array(line), fc.nat(30), fc.nat(200), (lines, closed, cost) => {
    const climbed = rungsOf(lines, closed).reduce(
      (sum, rung) => sum + rung.extraSales * Math.max(0, rung.reward - cost),
      closed,
    );
    expect(climbed).toBeCloseTo(Math.max(closed, ...lines.map(({ earned: gross, sold }) => gross - sold * cost)), 4);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

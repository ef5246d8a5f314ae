import { describe, expect, it } from 'vitest';
import { range, sum, sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { Mixture } from '#libs/policies/choice/mixture';
import { drawPreferences } from '#libs/policies/choice/preferences';
import { estimateLogit } from './estimate-logit.js';
import { estimateRankings } from './estimate-rankings.js';

const PRODUCTS = [0, 1, 2, 3];
const logit = (share, products, weights) => ({ share, segment: { model: 'logit', products, weights, noPurchase: 1 } });
const list = (share, products) => ({ share, segment: { model: 'ranking', products, reach: products.map(() => 1) } });

function simulateSales(truth, shoppers) {
  const random = new Random(3);
  return range(0, shoppers).map(() => {
    const offered = PRODUCTS.filter(() => random.uniform() < 0.6);
    let draw = random.uniform();
    const { segment } = truth.find(({ share }) => (draw -= share) < 0) ?? list(0, []);
    return { offered, bought: drawPreferences(segment, random).find((product) => offered.includes(product)) };
  });
}

/** The largest error in any purchase probability under any offer. */
function worstError(truth, { segments }) {
  const [actual, fitted] = [truth, segments].map((members) => new Mixture(PRODUCTS, members).salesByMask);
  return Math.max(...actual.map((probability, at) => Math.abs(probability - fitted[at])));
}

const relativeErrors = (fitted, weights) =>
  fitted.segment.weights.map((weight, at) => Math.abs(weight / weights[at] - 1));

describe('the logit estimator', () => {
  it('recovers known weights from simulated sales', () => {
    const weights = [2, 0.5, 1, 0.2];
    const { segments } = estimateLogit(simulateSales([logit(1, PRODUCTS, weights)], 40_000));
    expect(Math.max(...relativeErrors(segments[0], weights))).toBeLessThan(0.05);
  });

  it('tells overlapping segments apart without seeing who belongs to which', () => {
    const truth = [logit(0.6, [0, 1], [3, 1.5]), logit(0.4, PRODUCTS, [2, 1, 4, 3])];
    const fitted = estimateLogit(simulateSales(truth, 60_000), [[0, 1], PRODUCTS]);
    expect(fitted.segments[0].share).toBeCloseTo(0.6, 1);
    expect(Math.max(...relativeErrors(fitted.segments[0], [3, 1.5]))).toBeLessThan(0.15);
    expect(worstError(truth, fitted)).toBeLessThan(0.01);
  });

  it('gives the odds of buying against leaving where the offer never changed', () => {
    const { segments } = estimateLogit([
      { offered: [7], bought: 7, count: 3000 },
      { offered: [7], count: 1000 },
    ]);
    expect(segments[0].segment).toMatchObject({ products: [7], weights: [expect.closeTo(3, 2)] });
  });

  it('keeps weights finite and positive where nobody left and nobody bought a product', () => {
    const [always, never] = estimateLogit([{ offered: [0, 1], bought: 0, count: 20 }]).segments[0].segment.weights;
    expect(always).toBeGreaterThan(20);
    expect(always).toBeLessThan(1000);
    expect(never).toBeGreaterThan(0);
  });

  it('refuses a purchase that no segment could have made', () => {
    expect(() => estimateLogit([{ offered: [0, 1], bought: 1 }], [[0]])).toThrow('no segment considers it');
  });
});

describe('the ranking estimator', () => {
  const truth = [list(0.3, [0, 1]), list(0.25, [0, 2, 1, 3]), list(0.2, [3, 2]), list(0.1, [1])];
  const sales = simulateSales(truth, 30_000);

  it('predicts sales under every offer, where one logit segment cannot', () => {
    expect(worstError(truth, estimateRankings(sales))).toBeLessThan(0.025);
    expect(worstError(truth, estimateLogit(sales))).toBeGreaterThan(0.1);
  });

  it('explains the log at least as well as the truth does', () => {
    const mixture = new Mixture(PRODUCTS, truth);
    const ofTruth = sumBy(sales, ({ offered, bought }) => {
      const shares = mixture.sales(PRODUCTS.map((product) => offered.includes(product)));
      return Math.log(shares[bought] ?? 1 - sum(shares));
    });
    expect(estimateRankings(sales).logLikelihood).toBeGreaterThan(ofTruth);
  });

  it('finds the lists, and the share who buy nothing', () => {
    const { segments } = estimateRankings(sales);
    const shareOf = (wanted) =>
      sumBy(segments, ({ segment, share }) => (segment.products.join() === wanted ? share : 0));
    expect([shareOf('0,1'), shareOf('3,2')]).toEqual([expect.closeTo(0.3, 1), expect.closeTo(0.2, 1)]);
    expect(sumBy(segments, ({ share }) => share)).toBeCloseTo(0.85, 1);
  });

  it('supposes no buy-up that the log does not show', () => {
    const alwaysOpen = [0, 1, undefined].map((bought) => ({ offered: [0, 1], bought, count: 100 }));
    const { segments } = estimateRankings(alwaysOpen);
    expect(segments.map(({ segment }) => segment.products)).toEqual([[0], [1]]);
  });
});

describe.each([estimateLogit, estimateRankings])('%o', (estimator) => {
  it('fits nothing to an empty log', () => {
    expect(estimator([]).segments).toEqual([]);
  });

  it('names an observation that buys what was not offered', () => {
    expect(() => estimator([{ offered: [0] }, { offered: [0], bought: 1 }])).toThrow('observations[1].bought');
  });
});

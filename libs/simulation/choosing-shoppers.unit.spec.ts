import { describe, expect, it } from 'vitest';
import { range, sum } from '#libs/common/arrays';
import { purchaseProbabilities, withChoice } from '#libs/policies/choice/model';
import { choosePolicy } from '#libs/policies/registry';
import { hindsightBound } from './hindsight.js';
import { pathSampler } from './sample-paths.js';
import { Seller } from './seller.js';

const considering = { name: 'shoppers', products: [2, 0, 1] };
const segments = [
  { ...considering, model: 'logit', weights: [3, 1, 2], noPurchase: 2 },
  { ...considering, model: 'ranking', reach: [1, 0.6, 0.3] },
  { ...considering, model: 'exponomial', utilities: [2, 0.4, 1.1], noPurchase: 1 },
  { ...considering, model: 'table', rows: [{ offered: [false, true, true], probabilities: [0, 0.2, 0.5] }] },
];

function threeTrains(segment, capacities, periods, cancellation = 0) {
  return withChoice(
    {
      resources: capacities.map((capacity, at) => ({ name: `${at}`, capacity })),
      products: [10, 20, 30].map((fare, at) => ({
        name: `${at}`,
        fare,
        cancellation,
        uses: [{ resource: at, units: 1 }],
      })),
    },
    { segments: [segment], demand: { arrivals: 'periods', phases: [{ end: periods, rates: [1] }] } },
  );
}

function sellFirstCome(problem) {
  using seller = new Seller(problem, choosePolicy({ name: 'first-come' }), { seed: 1 });
  const path = pathSampler(problem, 1)(0);
  return { path, ...seller.sell(path) };
}

describe('choosing shoppers', () => {
  it.each(segments)('buy with the probabilities of their $model model when a train is full', (segment) => {
    const { stock } = sellFirstCome(threeTrains(segment, [1e6, 1e6, 0], 20_000));
    purchaseProbabilities(segment, [false, true, true]).forEach((probability, at) => {
      expect(Math.abs(stock.sold(segment.products[at]) / 20_000 - probability)).toBeLessThan(0.012);
    });
  });

  it('give each product the demand it sees with everything open', () => {
    expect(threeTrains(segments[0], [1, 1, 1], 5).demand.phases).toEqual([{ end: 5, rates: [1 / 8, 2 / 8, 3 / 8] }]);
  });

  it('rank buying nothing among the exponomial utilities', () => {
    const segment = { ...considering, products: [0, 1], model: 'exponomial', utilities: [0.8, 2], noPurchase: 1 };
    expect(purchaseProbabilities(segment, [true, true])).toEqual([expect.closeTo(0.0822, 4), expect.closeTo(0.775, 3)]);
  });

  it('cancel what they bought, not what they first wanted', () => {
    const { purchases, revenue, stock } = sellFirstCome(threeTrains(segments[1], [9, 9, 0], 200, 0.5));
    const kept = purchases.filter((purchase) => purchase && !purchase.cancellation);
    expect(purchases.filter((purchase) => purchase?.cancellation)).not.toEqual([]);
    expect(revenue).toBe(sum(kept.map(({ sale }) => sale.fare)));
    expect(sum(range(0, 3).map((train) => stock.remaining(train)))).toBe(18 - kept.length);
  });

  it('are each sold one thing in hindsight', () => {
    const problem = threeTrains({ ...segments[1], reach: [1, 1, 1] }, [9, 3, 2], 6);
    const { path, revenue } = sellFirstCome(problem);
    expect(revenue).toBe(2 * 30 + 4 * 10);
    expect(hindsightBound(problem, path)).toBeCloseTo(2 * 30 + 3 * 20 + 10);
  });
});

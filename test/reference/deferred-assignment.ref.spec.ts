import { expect, it } from 'vitest';
import { choosePolicy } from '#libs/policies/registry';
import { layOut, usesOf } from '#libs/policies/resources';
import { hindsightBound } from '#libs/simulation/hindsight';
import { Seller } from '#libs/simulation/seller';
import { referenceJson } from '../support/reference-data.js';

function sell(coaches, legs, requests, assignment) {
  const sections = coaches.map((size, index) => ({ code: `${index}`, pool: 'standard', size }));
  const { inventories, resources } = layOut([
    { name: 'train', kind: 'departure', assignment, sections, extent: { from: 0, to: legs } },
  ]);
  const problem = { inventories, resources, products: [], demand: { arrivals: 'poisson', phases: [] } };
  const arrivals = requests.map(([from, to, size, fare], time) => {
    const needs = [{ inventory: 0, pool: 0, from, to, size }];
    return { time, product: undefined, sale: { fare, needs, uses: usesOf(inventories, needs) } };
  });
  using seller = new Seller(problem, choosePolicy({ name: 'first-come' }), { seed: 1 });
  return { ...seller.sell({ arrivals, seed: 1 }), hindsight: hindsightBound(problem, { arrivals }) };
}

it.each(referenceJson('004/offline-small.json').instances)('sells $name as enumeration does', (instance) => {
  const { coaches, legs, requests, expected } = instance;
  const deferred = sell(coaches, legs, requests, 'DEFERRED');
  expect(deferred.outcomes.map((outcome) => (outcome === 'placed' ? 1 : 0))).toEqual(expected.sfcfsAccepted);
  expect(deferred.hindsight).toBeCloseTo(expected.crpLp, 5);
  expect(sell(coaches, legs, requests, 'COACH_AT_BOOKING').revenue).toBe(expected.firstFit);
});

it('accepts 1,025 parties of the Shinkansen stream when coaches are deferred', () => {
  const { coaches, itineraries } = referenceJson('004/shinkansen.json').published;
  const requests = referenceJson('004/shinkansen-stream.json').requests.map(([itinerary, size]) => {
    const [from, to, fare] = itineraries[itinerary];
    return [from, to, size, size * fare];
  });
  const { revenue, outcomes, hindsight } = sell(coaches, 4, requests, 'DEFERRED');
  expect(outcomes.filter((outcome) => outcome === 'placed')).toHaveLength(1025);
  expect(revenue).toBe(21_490_030);
  expect(hindsight).toBeCloseTo(22_166_850, 2);
});

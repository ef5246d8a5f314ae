import { describe, expect, it } from 'vitest';
import { parseProblem } from './read-problem.js';

const logit = { id: 'leisure', arrivalProbability: 0.5, noPurchaseWeight: 1, weights: { saver: 3, flexible: 0 } };
const list = { id: 'business', arrivalRate: 2, preferenceList: ['saver', 'flexible'], transitions: [0.8] };
const tableOf = (...choiceTable) => ({ ...logit, choiceModel: 'table', choiceTable });
const file = {
  periods: 10,
  resources: [{ id: 'train', capacity: 4 }],
  products: [
    { id: 'saver', fare: 30, resources: ['train'] },
    { id: 'flexible', fare: 70, resources: ['train'] },
  ],
  segments: [logit],
};
const read = (changes) => parseProblem(JSON.stringify({ ...file, ...changes }));

describe('a problem file with segments', () => {
  it('leaves a product of no weight out of a logit segment', () => {
    const { choice, demand } = read({});
    expect(choice.segments).toEqual([{ name: 'leisure', model: 'logit', products: [0], weights: [3], noPurchase: 1 }]);
    expect(demand).toEqual({ arrivals: 'periods', phases: [{ end: 10, rates: [0.375, 0] }] });
  });

  it('reads ranked lists that arrive at a rate', () => {
    const { choice } = read({ periods: 1.5, segments: [list] });
    expect(choice).toMatchObject({
      segments: [{ model: 'ranking', reach: [1, 0.8] }],
      demand: { arrivals: 'poisson' },
    });
  });

  it.each([
    [{ periods: 2.5 }, 'periods: must be a whole number'],
    [{ resources: [...file.resources, ...file.resources] }, 'resources[1]: "train" is listed twice'],
    [
      { products: [{ id: 'saver', fare: 1, resources: ['bus'] }] },
      'products[0].resources: there is no "bus" in resources',
    ],
    [{ segments: [logit, logit, logit] }, 'add up to 1.5'],
    [{ segments: [logit, list] }, 'segments[1].arrivalProbability'],
    [{ segments: [{ ...logit, weights: { first: 1 } }] }, 'segments[0].weights: there is no "first" in products'],
    [{ segments: [{ ...logit, weights: { saver: -1 } }] }, 'segments[0].weights.saver: must not be negative'],
    [{ segments: [{ ...logit, noPurchaseWeight: undefined }] }, 'segments[0].noPurchaseWeight'],
    [{ segments: [{ ...list, transitions: [] }] }, 'segments[0].transitions'],
    [{ segments: [{ ...list, preferenceList: ['saver', 'saver'] }] }, 'listed twice'],
    [
      { segments: [tableOf({ offer: ['saver'], probabilities: { flexible: 1 } })] },
      'choiceTable[0]: "flexible" is bought',
    ],
    [
      { segments: [tableOf({ offer: ['saver', 'flexible'], probabilities: { saver: 0.6, flexible: 0.6 } })] },
      'more than 1',
    ],
  ])('refuses %j', (changes, message) => {
    expect(() => read(changes)).toThrow(message);
  });
});

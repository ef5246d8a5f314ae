import { type Case, casesOf, instance, logit } from './choice-cases.js';

// The three networks of Miranda Bront, Méndez-Díaz and Vulcano 2009, section 6, which later papers reuse.

const PARALLEL_FLIGHTS = instance(
  300,
  { 1: 30, 2: 50, 3: 40 },
  { 1: { 1: 400, 2: 800 }, 2: { 3: 500, 4: 1000 }, 3: { 5: 300, 6: 600 } },
  [
    logit(0.1, 1, { 2: 5, 4: 10, 6: 1 }),
    logit(0.15, 5, { 1: 5, 3: 1, 5: 10 }),
    logit(0.2, 5, { 1: 10, 2: 8, 3: 6, 4: 4, 5: 3, 6: 1 }),
    logit(0.05, 1, { 1: 8, 2: 10, 3: 4, 4: 6, 5: 1, 6: 3 }),
  ],
);

const SMALL_NETWORK = instance(
  1000,
  { 1: 100, 2: 150, 3: 150, 4: 150, 5: 150, 6: 80, 7: 80 },
  {
    1: { 1: 1000, 12: 500 },
    2: { 2: 400, 13: 200 },
    3: { 3: 400, 14: 200 },
    4: { 4: 300, 15: 150 },
    5: { 5: 300, 16: 150 },
    6: { 6: 500, 17: 250 },
    7: { 7: 500, 18: 250 },
    '2+4': { 8: 600, 19: 300 },
    '3+5': { 9: 600, 20: 300 },
    '2+6': { 10: 700, 21: 350 },
    '3+7': { 11: 700, 22: 350 },
  },
  [
    logit(0.08, 1, { 1: 10, 8: 8, 9: 8, 12: 6, 19: 4, 20: 4 }),
    logit(0.2, 5, { 1: 1, 8: 2, 9: 2, 12: 8, 19: 10, 20: 10 }),
    logit(0.05, 1, { 2: 10, 3: 10, 13: 5, 14: 5 }),
    logit(0.2, 5, { 2: 2, 3: 2, 13: 10, 14: 10 }),
    logit(0.1, 1, { 4: 10, 5: 10, 15: 5, 16: 5 }),
    logit(0.15, 5, { 4: 2, 5: 2, 15: 10, 16: 8 }),
    logit(0.02, 1, { 6: 10, 7: 8, 17: 5, 18: 5 }),
    logit(0.05, 5, { 6: 2, 7: 2, 17: 10, 18: 8 }),
    logit(0.02, 1, { 10: 10, 11: 8, 21: 5, 22: 5 }),
    logit(0.04, 5, { 10: 2, 11: 2, 21: 10, 22: 10 }),
  ],
);

/** Legs out and back, four fares, then the rate and weights of those who would pay any fare, and only the lowest two. */
const CITY_PAIRS = [
  ['3', '4', [310, 290, 95, 69], 0.015, [6, 7, 9, 10], 0.035, [8, 10]],
  ['2', '1', [455, 391, 142, 122], 0.01, [5, 6, 9, 10], 0.04, [10, 10]],
  ['7', '8', [280, 209, 94, 59], 0.012, [5, 5, 10, 10], 0.035, [8, 10]],
  ['5', '6', [159, 140, 64, 49], 0.01, [4, 5, 8, 9], 0.03, [7, 10]],
  ['4+2', '1+3', [575, 380, 159, 139], 0.01, [5, 5, 7, 10], 0.032, [9, 10]],
  ['4+7', '8+3', [403, 314, 124, 89], 0.008, [6, 7, 10, 10], 0.03, [8, 10]],
  ['4+5', '6+3', [319, 250, 109, 69], 0.01, [5, 6, 9, 10], 0.035, [8, 10]],
  ['1+7', '8+2', [477, 239, 139, 119], 0.012, [5, 6, 10, 10], 0.028, [9, 10]],
  ['1+5', '6+2', [502, 450, 154, 134], 0.016, [6, 7, 10, 10], 0.03, [10, 10]],
  ['8+5', '6+7', [226, 168, 84, 59], 0.01, [6, 7, 8, 10], 0.025, [9, 10]],
] as const;

const routes = CITY_PAIRS.flatMap(([out, back, ...market]) => [out, back].map((legs) => ({ legs, market })));
const byClass = (legs: string, values: readonly number[]) =>
  Object.fromEntries(values.map((value, at) => [`${legs} ${'YMBQ'.at(at - values.length)}`, value]));

const HUB_AND_SPOKE = instance(
  2000,
  { 1: 200, 2: 200, 3: 200, 4: 200, 5: 200, 6: 200, 7: 200, 8: 200 },
  Object.fromEntries(routes.map(({ legs, market: [fares] }) => [legs, byClass(legs, fares)])),
  routes.flatMap(({ legs, market: [, anyRate, anyWeights, lowRate, lowWeights] }) => [
    logit(anyRate, 1, byClass(legs, anyWeights)),
    logit(lowRate, 5, byClass(legs, lowWeights)),
  ]),
);

const LIGHT_TO_HEAVY = [
  [1, 5],
  [5, 10],
  [10, 20],
];

/** Each with the three sets of no-purchase weights that the papers' tables run through. */
const AIRLINE_NETWORKS = {
  'parallel flights': {
    file: PARALLEL_FLIGHTS,
    weights: [
      [1, 5, 5, 1],
      [1, 10, 5, 1],
      [5, 20, 10, 5],
    ],
  },
  'small network': { file: SMALL_NETWORK, weights: LIGHT_TO_HEAVY },
  'hub and spoke': { file: HUB_AND_SPOKE, weights: LIGHT_TO_HEAVY },
};

/** The rows of a table: each scale of capacity with each set of weights. */
export function airlineCases(network: keyof typeof AIRLINE_NETWORKS, scales: readonly number[]): Case[] {
  const { file, weights } = AIRLINE_NETWORKS[network];
  return casesOf(network, file, scales, weights);
}

import { z } from 'zod';
import type { Fit } from '../controls/placement-plan.js';
import { defineMethod, EVERY_KIND, type Method } from '../method.js';
import type { Problem } from '../problem.js';
import { checkPlaces } from './checks.js';

export function largestParty({ products }: Problem): number {
  return products.flatMap(({ needs = [] }) => needs).reduce((largest, { size }) => Math.max(largest, size), 1);
}

function fitMethod(about: Pick<Method, 'name' | 'title' | 'summary' | 'source'>, fitOf: (problem: Problem) => Fit) {
  return defineMethod({
    ...about,
    purpose: 'seating',
    appliesTo: EVERY_KIND,
    options: z.strictObject({}),
    check: checkPlaces,
    policy: {
      needsNoForecast: true,
      planner: (problem) => ({ plan: () => ({ kind: 'placement-plan', fit: fitOf(problem) }) }),
    },
  });
}

export const firstFit = fitMethod(
  {
    name: 'first-fit',
    title: 'First fit',
    summary:
      'Sells to everyone who fits, in the first coach or row with room, so that the last ones stay empty longest.',
    source: 'Cardonha and Raghunathan 2024, section 6.1',
  },
  () => ({ rule: 'first' }),
);

export const randomFit = fitMethod(
  {
    name: 'random-fit',
    title: 'Random fit',
    summary: 'Sells to everyone who fits, in any coach or row with room, which spreads the load evenly.',
    source: 'Cardonha and Raghunathan 2024, section 6.1',
  },
  () => ({ rule: 'random' }),
);

export const bestFit = fitMethod(
  {
    name: 'best-fit',
    title: 'Best fit',
    summary: 'Sells to everyone who fits, in the fullest coach or row with room, which keeps room for large parties.',
    source: 'Van Hentenryck, Bent, Mercier and Vergados 2009, section 2.2',
  },
  () => ({ rule: 'tightest' }),
);

export const roomyFit = fitMethod(
  {
    name: 'roomy-fit',
    title: 'Exact or roomy fit',
    summary: 'Sells to everyone who fits. It fills a row exactly if it can, and otherwise spares the nearly full rows.',
    source: 'Seat Planning and Seat Assignment with Social Distancing 2025, Algorithm 7',
  },
  (problem) => ({ rule: 'roomy', largestParty: largestParty(problem) }),
);

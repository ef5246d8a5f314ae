import { z } from 'zod';
import type { Problem } from '../problem.js';
import { evenSchedule } from '../schedule.js';
import { checkRuns } from './run-network.js';

export const PAPER = 'Zhu, Liu, Wang and Wang (SSRN 3477339)';

/** What the methods that value free runs have in common. */
export const onRuns = {
  purpose: 'seating',
  appliesTo: ['departure'],
  options: z.strictObject({}),
  check: checkRuns,
} as const;

const PUBLISHED_PLANS = 20;

/** Plans for each request. The scheduled plans are for offers, and for a request whose own plan comes too late. */
export const everyRequest = {
  perRequest: true,
  schedule: ({ demand }: Problem) => evenSchedule(demand, PUBLISHED_PLANS),
} as const;

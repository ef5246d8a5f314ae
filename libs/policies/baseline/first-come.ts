import { z } from 'zod';
import { defineMethod, EVERY_KIND } from '../method.js';

export const firstCome = defineMethod({
  name: 'first-come',
  title: 'First come, first served',
  summary: 'Sells to everyone who fits. It needs no forecast, and is the yardstick for every other policy.',
  source: 'Common practice',
  purpose: 'baseline',
  appliesTo: EVERY_KIND,
  options: z.strictObject({}),
  policy: { needsNoForecast: true, planner: () => ({ plan: () => ({ kind: 'open' }) }) },
});

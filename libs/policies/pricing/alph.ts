import { z } from 'zod';
import { maxBy, range, sumBy } from '#libs/common/arrays';
import type { Span } from '#libs/inventory/layout';
import type { PricedMarket } from '../controls/price-tables.js';
import { TableWriter } from '../leg/table-writer.js';
import { defineMethod } from '../method.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { approximate, type ApproximationOptions } from './approximate-lp.js';
import {
  checkPricing,
  type Outset,
  outsetsOf,
  pricingOptions,
  pricingPlanner,
  refuseOption,
  SOURCE,
} from './family.js';
import { threeLevels } from './shapes.js';
import { demandToCome } from './timeline.js';

const options = pricingOptions(14, 31).extend({
  refuse: refuseOption,
  solves: solvesOption(1),
  stages: z.int().min(1).max(300).default(12).describe('How many stages of time to value rooms in'),
  rounds: z.int().min(1).max(500).default(60).describe('The most rounds of adding constraints'),
});

export const alph = defineMethod({
  name: 'alph',
  title: 'Nightly prices around a peak',
  summary:
    'Values each night’s rooms by a linear programme over all stays. The best where an event makes some nights scarce.',
  source: `${SOURCE}, section 6.2`,
  purpose: 'pricing',
  appliesTo: ['property'],
  options,
  check: checkPricing,
  solve: (problem, given, { stopped }, situation) => ({
    bound: sumBy(outsetsOf(problem, given, situation), (outset) => approximate(outset, { ...given, stopped }).bound),
  }),
  policy: {
    schedule: evenSolves,
    planner: (problem, given, context) =>
      pricingPlanner(problem, given, context, (outset) => priceBySlopes(outset, { ...given, ...context })),
  },
});

export const alphThreePrices = defineMethod({
  name: 'alph-3p',
  title: 'Three price levels around a peak',
  summary: 'One usual price, a higher one on the nights of a peak, and a lower one on either side of it.',
  source: `${SOURCE}, section 6.2.2`,
  purpose: 'pricing',
  appliesTo: ['property'],
  options: options.extend({
    peakStart: z
      .int()
      .min(0)
      .max(31)
      .default(0)
      .describe('Which of the priced nights the peak starts on. With 0, it is the stay most in demand'),
    peakNights: z.int().min(1).max(31).default(2).describe('How long a peak that is given lasts'),
  }),
  check: checkPricing,
  policy: {
    schedule: evenSolves,
    planner: (problem, given, context) =>
      pricingPlanner(problem, given, context, (outset) => {
        const { peakStart, peakNights } = given;
        const peak = peakStart > 0 ? { from: peakStart - 1, to: peakStart - 1 + peakNights } : busiestStay(outset);
        return priceBySlopes(outset, { ...given, ...context, shape: threeLevels(outset.market.nights, peak) });
      }),
  },
});

function busiestStay({ market, time }: Outset): Span {
  const { base } = demandToCome(market, time);
  return market.stays[maxBy(base.keys(), (stay) => base[stay]) ?? 0];
}

/** Each stage is priced in a few rows, as its slopes drift. */
function priceBySlopes(outset: Outset, given: ApproximationOptions): Omit<PricedMarket, 'market'> {
  const { steps, slopes } = approximate(outset, given);
  const whole = outset.market.arrivals === 'periods';
  const nights = range(0, outset.market.nights).map((night) => {
    const writer = new TableWriter();
    steps.forEach(({ start, end }, stage) => {
      const rows = whole ? end - start : 4;
      for (const row of range(0, rows)) {
        const back = (whole ? row : row + 0.5) / rows;
        writer.addRow(end - (row * (end - start)) / rows, [
          0,
          slopes[stage][night] * (1 - back) + slopes[stage + 1][night] * back,
        ]);
      }
    });
    return writer.finish();
  });
  return { table: { holds: 'night-costs', nights }, shape: given.shape };
}

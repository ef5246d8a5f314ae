import { z } from 'zod';
import { maxBy, sumBy } from '#libs/common/arrays';
import { estimate, intervalOf } from '#libs/common/statistics';
import { labelOf } from '../describe-method.js';
import { defineMethod, EVERY_KIND, type MethodChoice, type PolicyPick, type Trial } from '../method.js';
import type { Problem } from '../problem.js';

export const auto = defineMethod({
  name: 'auto',
  title: 'Automatic',
  summary:
    'Tries several policies and settings on past demand, sells with the one that earned most, and says why. It stays ' +
    'with first come, first served until another is clearly better.',
  source: 'Berth: paired backtests',
  purpose: 'automatic',
  appliesTo: EVERY_KIND,
  options: z.strictObject({
    leastGain: z
      .number()
      .min(0)
      .max(100)
      .default(0)
      .describe('The gain over first come, in percent, that must be shown with 95% confidence before leaving it'),
  }),
  policy: {
    planner: () => ({ plan: () => ({ kind: 'open' }) }),
    picker: { candidates, pick: (trials, evidence, { leastGain }) => pick(trials, evidence, leastGain / 100) },
  },
});

/** Beyond this many legs or places, or over a rolling year of nights, a backtest of tables by time and capacity takes too long. */
const [MOST_TABLES, MOST_UNITS] = [60, 2000];

const FEWEST_CASES = 3;

/** In order of preference. */
function candidates({ choice, resources, inventories }: Problem): MethodChoice[] {
  const yardstick = { name: 'first-come' };
  if (choice) return [yardstick, { name: 'choice-decomposition' }, { name: 'cdlp' }];
  const small =
    resources.length <= MOST_TABLES &&
    sumBy(resources, ({ capacity }) => capacity) <= MOST_UNITS &&
    !inventories?.some(({ kind }) => kind === 'property');
  return [
    yardstick,
    { name: 'expected-value' },
    ...(small ? [{ name: 'lagrangian', options: { solves: 1 } }] : []),
    { name: 'expected-value', options: { demandScale: 0.9 } },
    { name: 'expected-value', options: { demandScale: 1.1 } },
    { name: 'dlp' },
  ];
}

/** Each candidate in turn must clearly beat the one that leads, so that noise never picks an unusual setting. */
function pick([yardstick, ...others]: readonly Trial[], evidence: string, leastGain: number): PolicyPick {
  const cases = yardstick.revenues.length;
  const usual = estimate(yardstick.revenues).mean || 1;
  const compare = ({ policy, revenues }: Trial, rival: Trial) => {
    const { mean, low, high } = intervalOf(revenues.map((revenue, at) => (revenue - rival.revenues[at]) / usual));
    return { policy, gain: mean, low, high };
  };
  const gains = cases < FEWEST_CASES ? [] : others.map((trial) => compare(trial, yardstick));
  const stay = (reason: string) => ({
    policy: yardstick.policy,
    explanation: `Stays with first come: ${reason}.`,
    gains,
  });
  if (cases < FEWEST_CASES) return stay('there is too little history to test other policies on');

  const [first, ...challengers] = others.filter((_, at) => gains[at].low > leastGain);
  if (!first) {
    const best = maxBy(gains, ({ gain }) => gain);
    if (!best || best.gain <= 0) return stay(`on ${evidence}, no other policy earned more`);
    return stay(`on ${evidence}, ${labelOf(best.policy)} earned ${describe(best)}, which is too weak a case`);
  }
  const winner = challengers.reduce((leader, trial) => (compare(trial, leader).low > 0 ? trial : leader), first);
  const result = describe(compare(winner, yardstick));
  const explanation = `Picked ${labelOf(winner.policy)}: on ${evidence} it earned ${result}, and no other of the ${others.length} tried was clearly better.`;
  return { policy: winner.policy, explanation, gains };
}

function describe({ gain, low, high }: PolicyPick['gains'][number]): string {
  return `${percent(gain)} more than first come (95% interval ${percent(low)} to ${percent(high)})`;
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

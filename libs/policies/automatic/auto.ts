import { z } from 'zod';
import { minBy } from '#libs/common/arrays';
import { estimate, halfWidth95 } from '#libs/common/statistics';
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

/** Beyond this many legs, or over a rolling year of nights, a backtest of tables by time and capacity takes too long. */
const MOST_TABLES = 60;

function candidates({ choice, resources, inventories }: Problem): MethodChoice[] {
  const yardstick = { name: 'first-come' };
  if (choice) return [yardstick, { name: 'choice-decomposition' }, { name: 'cdlp' }];
  const small = resources.length <= MOST_TABLES && !inventories?.some(({ kind }) => kind === 'property');
  return [
    yardstick,
    ...(small ? [{ name: 'lagrangian', options: { solves: 1 } }] : []),
    { name: 'expected-value' },
    { name: 'expected-value', options: { demand: 0.9 } },
    { name: 'expected-value', options: { demand: 1.1 } },
    { name: 'dlp' },
  ];
}

function pick([yardstick, ...others]: readonly Trial[], evidence: string, leastGain: number): PolicyPick {
  const cases = yardstick.revenues.length;
  const usual = estimate(yardstick.revenues).mean || 1;
  const gains = others.map(({ policy, revenues }) => {
    const { mean, standardError } = estimate(revenues.map((revenue, at) => (revenue - yardstick.revenues[at]) / usual));
    const margin = halfWidth95(standardError, cases);
    return { policy, gain: mean, low: mean - margin, high: mean + margin };
  });
  const stay = (reason: string) => ({
    policy: yardstick.policy,
    explanation: `Stays with first come: ${reason}.`,
    gains,
  });
  if (cases < 3) return { ...stay('there is too little history to test other policies on'), gains: [] };

  const proven = gains.filter(({ low }) => low > leastGain);
  const best = minBy(proven.length > 0 ? proven : gains, ({ gain }) => -gain);
  if (!best || best.gain <= 0) return stay(`on ${evidence}, no other policy earned more`);
  const result = `${percent(best.gain)} more than first come (95% interval ${percent(best.low)} to ${percent(best.high)})`;
  if (proven.length === 0)
    return stay(`on ${evidence}, ${labelOf(best.policy)} earned ${result}, which is too weak a case`);
  const explanation = `Picked ${labelOf(best.policy)}, the best of ${gains.length} tried: on ${evidence} it earned ${result}.`;
  return { policy: best.policy, explanation, gains };
}

/** As it is written on the command line, such as `dlp:solves=20`. */
export function labelOf({ name, options }: MethodChoice): string {
  const settings = Object.entries(options ?? {}).map(([option, value]) => `${option}=${String(value)}`);
  return settings.length > 0 ? `${name}:${settings.join()}` : name;
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

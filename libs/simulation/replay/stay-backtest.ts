import { hashToUnit } from '#libs/common/random';
import { YEAR } from '#libs/forecasting/comparables';
import { Forecaster } from '#libs/forecasting/forecaster';
import type { Service } from '#libs/forecasting/service';
import { dailyArrivals, type Stay } from '#libs/forecasting/stays';
import type { Section } from '#libs/inventory/layout';
import type { Context, MethodChoice, PolicyPick } from '#libs/policies/method';
import { choosePolicy, type ChosenPolicy } from '#libs/policies/registry';
import { candidatesFor } from '../backtest.js';
import type { Outlook } from './outlook.js';
import { replay } from './replay.js';
import { type Period, REFRESH_DAYS, StayBook } from './stay-book.js';
import { settleStays } from './turn-away.js';

/** Each test takes the weeks that have ended since the last: few at first, and then a quarter at a time. */
const [FEWEST_WEEKS, MOST_WEEKS] = [4, 13];
/** Older weeks no longer count. */
const MEMORY_WEEKS = 52;

/** Backtests a picking policy's candidates on a property's past weeks, as more of them become known. */
export class StayBacktest {
  private testedTo?: number;
  private readonly trials: { policy: MethodChoice; revenues: number[] }[] = [];

  constructor(
    private readonly sections: readonly Section[],
    private readonly chosen: ChosenPolicy,
    private readonly context: Context,
  ) {}

  /** A new pick if enough weeks have ended by the day `now`. `past` gives the requests for the days before it. */
  review(now: number, firstDay: number, past: () => readonly Stay[]): PolicyPick | undefined {
    const from = (this.testedTo ??= firstDay + 7 * Math.max(0, Math.floor((now - firstDay) / 7) - MEMORY_WEEKS));
    const tested = this.trials[0]?.revenues.length ?? 0;
    const weeks = Math.floor((now - from) / 7);
    if (weeks < Math.max(FEWEST_WEEKS, Math.min(MOST_WEEKS, tested))) return undefined;
    this.testedTo = from + 7 * weeks;
    this.test(past(), { from, to: this.testedTo }, now);
    const trials = this.trials.map(({ policy, revenues }) => ({ policy, revenues: revenues.slice(-MEMORY_WEEKS) }));
    return this.chosen.policy.picker?.pick(trials, `${trials[0].revenues.length} past weeks`, this.chosen.options);
  }

  private test(logged: readonly Stay[], period: Period, now: number): void {
    const { seed } = this.context;
    const services = dailyArrivals(logged, now);
    const book = new StayBook(withFates(logged, now, seed), this.sections, period, seed);
    const standIns = services
      .filter(({ day }) => day - YEAR < services[0].day && day >= period.from - 21)
      .map(aYearBack);
    const outlooks = new Map<number, Outlook>();
    const outlookAt = (time: number) => {
      const origin = Math.floor(time / REFRESH_DAYS) * REFRESH_DAYS;
      if (!outlooks.has(origin)) outlooks.set(origin, book.outlook(origin, origin + REFRESH_DAYS, undefined, standIns));
      return outlooks.get(origin) as Outlook;
    };

    if (this.trials.length === 0) {
      const candidates = candidatesFor(book.stock, this.chosen);
      this.trials.push(...candidates.map((policy) => ({ policy, revenues: [] })));
    }
    for (const { policy, revenues } of this.trials) {
      const chosen = choosePolicy(policy);
      const termAt = (time: number) => ({ outlook: outlookAt(time), chosen });
      const run = replay({ stock: book.stock, path: book.path, termAt }, { seed, stopped: this.context.stopped });
      const weekly = new Array<number>((period.to - period.from) / 7).fill(0);
      settleStays(book, run).earnings.forEach((earned, id) => {
        weekly[Math.floor((book.replayed[id].arrival - period.from) / 7)] += earned;
      });
      revenues.push(...weekly);
    }
  }
}

/** Nobody knows whether an unmet request would have been cancelled, so it is drawn from those that were sold. */
export function withFates<S extends Stay>(stays: readonly S[], now: number, seed: number): readonly S[] {
  if (stays.every(({ outcome }) => outcome === 'sold')) return stays;
  const end = stays.reduce((last, { arrival }) => Math.max(last, arrival + 1), 0);
  const { cancellations } = new Forecaster(dailyArrivals(stays, end), now);
  return stays.map((stay, id) => {
    if (stay.outcome === 'sold') return stay;
    const { segment, bookedAt, arrival } = stay;
    return {
      ...stay,
      cancelledAt: cancellations.cancellationTime(segment, bookedAt, arrival + 1, hashToUnit(seed, id)),
    };
  });
}

/** A first year has no year before it. Each of its days is forecast from the weeks either side, put a year back. */
function aYearBack({ day, closes, observations }: Service): Service {
  return {
    day: day - YEAR,
    closes: closes - YEAR,
    standsInFor: day,
    observations: observations.map(({ time, cancelledAt, ...rest }) => ({
      ...rest,
      time: time - YEAR,
      cancelledAt: cancelledAt === undefined ? undefined : cancelledAt - YEAR,
    })),
  };
}

import type { Stay } from '#libs/forecasting/stays';
import type { Section } from '#libs/inventory/layout';
import type { Context, MethodChoice, PolicyPick } from '#libs/policies/method';
import { choosePolicy } from '#libs/policies/registry';
import { withoutOverbooking } from '#libs/policies/resources';
import { hindsightBound } from '../hindsight.js';
import type { Outcome } from '../ledger.js';
import type { Measures } from './measures.js';
import { replay, type Replayed, type Term } from './replay.js';
import { StayBacktest } from './stay-backtest.js';
import { type Period, REFRESH_DAYS, StayBook } from './stay-book.js';
import { settleStays } from './turn-away.js';

/** A property that is empty at the start of a period, and every request that it has had. */
export interface StayScenario {
  readonly stays: readonly Stay[];
  readonly sections: readonly Section[];
  /** Earlier arrivals serve only as history. `to` may be infinite. */
  readonly period: Period;
  /** See `Script.settled`. */
  readonly settled?: readonly boolean[];
}

export interface StayReplay {
  readonly measures: Measures;
  /** What a picking policy sold with from each day on. */
  readonly picks: readonly (PolicyPick & { day: number })[];
  readonly run: Replayed;
}

/** Sells a period's stays again in the order in which they were booked, forecasting afresh every fortnight. */
export function replayStays(scenario: StayScenario, choice: MethodChoice, context: Context): StayReplay {
  const { stays, sections, period, settled } = scenario;
  const book = new StayBook(stays, sections, period, context.seed);
  const asked = choosePolicy(choice, book.stock);
  const backtest = asked.policy.picker && new StayBacktest(sections, asked, context);
  const picks: (PolicyPick & { day: number })[] = [];
  let selling = asked;

  const termAt = (time: number, outcomes: readonly Outcome[]): Term => {
    if (asked.policy.needsNoForecast) {
      return {
        chosen: asked,
        outlook: { problem: book.stock, origin: 0, until: Infinity, productOf: () => undefined },
      };
    }
    const day = Math.floor(time / REFRESH_DAYS) * REFRESH_DAYS;
    const pick = backtest?.review(day, book.firstDay, () => book.pastStays(day, outcomes));
    if (pick) {
      picks.push({ day, ...pick });
      selling = choosePolicy(pick.policy);
    }
    const outlook = book.outlook(day, day + REFRESH_DAYS, outcomes);
    selling.method.check?.(outlook.problem, selling.options);
    return { outlook, chosen: selling };
  };
  const run = replay({ stock: book.stock, path: book.path, settled, termAt }, context);
  return { measures: settleStays(book, run).measures, picks, run };
}

/** Throws an InputError for a policy that cannot sell a property, before any time is spent on others. */
export function checkStayPolicy({ sections, period }: StayScenario, choice: MethodChoice): void {
  choosePolicy(choice, new StayBook([], sections, period, 0).stock);
}

/** What became of the period's requests in fact, whatever rooms there were. */
export function staysAsRecorded({ stays, sections, period }: StayScenario): Measures {
  const book = new StayBook(stays, sections, period, 0);
  const purchases = book.path.arrivals.map((arrival, id) =>
    book.replayed[id].outcome === 'sold' ? arrival : undefined,
  );
  return settleStays(book, { purchases }, { everyoneFits: true }).measures;
}

/** The most that a seller who knew every request and cancellation could earn. It has no use for overbooking. */
export function stayHindsight({ stays, sections, period }: StayScenario): number {
  const { stock, path } = new StayBook(stays, withoutOverbooking(sections), period, 0);
  return hindsightBound(stock, path);
}

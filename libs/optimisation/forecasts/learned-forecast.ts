import { groupBy, range, sum, sumBy } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import type { MarketForecast, ServiceForecast } from '#libs/forecasting/forecaster';
import type { ForecastEntry } from '#libs/sales/networks/forecast';
import { type Adjustment, applies, type LearnedForecast } from '#libs/sales/networks/learning';
import { everyFare, type Fare, type Offering } from '#libs/sales/state/offering';
import { closeOfSales } from '../history/demand-record.js';
import { marketNamed } from '../history/markets.js';

export interface MemberForecast {
  readonly id: string;
  readonly code: string;
  readonly offering: Offering;
  readonly forecast: ServiceForecast | undefined;
}

/** A network's forecast in the shape that staff supply. Undefined if nothing could be learned for any member. */
export function learnedForecast(
  members: readonly MemberForecast[],
  now: number,
  adjustments: readonly Adjustment[] = [],
): LearnedForecast | undefined {
  const uncertainty = members.find(({ forecast }) => forecast)?.forecast?.uncertainty;
  if (!uncertainty) return undefined;
  const entries = members.flatMap((member) => entriesOf(member, now, adjustments));
  const notes = [
    ...members.map(({ code, forecast }) => `${members.length > 1 ? `${code}: ` : ''}${explain(forecast)}`),
    ...adjustments.map(({ factor, reason }) => `Staff multiplied demand by ${factor}${reason ? ` (${reason})` : ''}.`),
  ];
  return { from: now, entries, uncertainty, explanation: notes.join(' ') };
}

function entriesOf({ id, offering, forecast }: MemberForecast, now: number, adjustments: readonly Adjustment[]) {
  const closes = closeOfSales(offering);
  const byTrip = groupBy(everyFare(offering), ({ from, to }) => `${offering.labelOf(from)}\n${offering.labelOf(to)}`);
  // Demand for a class or family that this departure lacks goes to the cheapest fare that is most like it.
  const fareOf = ({ market }: MarketForecast) => {
    const [from, to, pool, family] = marketNamed(market);
    const fares = byTrip.get(`${from}\n${to}`) ?? [];
    const inPool = fares.filter((fare) => fare.pool === pool);
    return inPool.find((fare) => fare.family.code === family) ?? inPool.at(0) ?? fares.at(0);
  };
  return Array.from(groupBy(forecast?.markets ?? [], fareOf)).flatMap(([fare, markets]): ForecastEntry | [] => {
    if (!fare) return [];
    const { from, to, pool, family } = fare;
    const factor = adjustments.reduce(
      (product, one) => product * (applies(one, { id, offering }, fare) ? one.factor : 1),
      1,
    );
    const all = sumBy(markets, ({ requests }) => requests);
    const mix = (valuesOf: (market: MarketForecast) => readonly number[]) =>
      range(0, Math.max(...markets.map((market) => valuesOf(market).length))).map((at) =>
        sumBy(markets, (market) => (market.requests * (valuesOf(market)[at] ?? 0)) / all),
      );
    const curve = withinWindow(
      mix((market) => market.curve),
      fare,
      now,
      closes,
    );
    const requests = rounded(all * sum(curve) * factor);
    if (requests === 0) return [];
    return {
      trips: [{ inventoryId: id, from, to, pool, family: family.code }],
      requests,
      partySizes: mix((market) => market.partySizes).map(rounded),
      curve: curve.map((share) => rounded(share / sum(curve))),
      cancellationRate: rounded(mix((market) => [market.cancellationRate])[0]),
    };
  });
}

/** A learned curve runs until the last fare closes, and an entry's over its own fare's window. */
function withinWindow(curve: readonly number[], fare: Fare, now: number, closes: number): number[] {
  const opens = Math.max(now, fare.opensAt ?? now);
  const arrivedBy = (part: number) => {
    const instant = opens + (part * Math.max(0, fare.closesAt - opens)) / curve.length;
    const parts = ((instant - now) / (closes - now)) * curve.length;
    return sumBy(curve.entries(), ([at, share]) => share * Math.min(1, Math.max(0, parts - at)));
  };
  return curve.map((_, part) => arrivedBy(part + 1) - arrivedBy(part));
}

/** Every version is kept in the log, where further digits would only take room. */
function rounded(value: number): number {
  return Math.round(value * 1e4) / 1e4;
}

function explain(forecast: ServiceForecast | undefined): string {
  if (!forecast) return 'There is nothing to learn from.';
  const { basis, comparables, trend, pace } = forecast;
  const dates = `${dateOfDay(Math.min(...comparables))} to ${dateOfDay(Math.max(...comparables))}`;
  const source = basis === 'last-year' ? 'of the same weekday and season last year' : 'that ran lately';
  const factor = (value: number) => `${value.toFixed(2)} for`;
  return `Learned from ${comparables.length} like it ${source} (${dates}), times ${factor(trend)} the trend and ${factor(pace)} sales so far.`;
}

/** Forecasts are made afresh more often as sales near their close. */
export function refreshInterval(timeToGo: number): number {
  return Math.max(0.9 * DAY, timeToGo / 8);
}

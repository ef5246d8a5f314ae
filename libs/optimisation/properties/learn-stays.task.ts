import { groupBy, range, sum, sumBy } from '#libs/common/arrays';
import type { CancellationModel } from '#libs/forecasting/cancellations';
import { Forecaster } from '#libs/forecasting/forecaster';
import { dailyArrivals, stayOf } from '#libs/forecasting/stays';
import type { Span } from '#libs/inventory/layout';
import type { Uncertainty } from '#libs/policies/problem';
import type { StayRequest } from '#libs/projections/stay-demand';
import type { ForecastEntry } from '#libs/sales/networks/forecast';
import type { ShowRates } from '#libs/sales/properties/definition';
import { defineTask } from '../threads/task.js';

interface Evidence {
  readonly inventoryId: string;
  /** The codes of the room types and of the rate plans. */
  readonly pools: readonly string[];
  readonly plans: readonly string[];
  readonly stays: readonly StayRequest[];
  /** A day number with its fraction. */
  readonly now: number;
  /** The arrival days to forecast. */
  readonly window: Span;
  readonly forecast: boolean;
}

export interface Lessons {
  readonly entries: readonly ForecastEntry[];
  readonly uncertainty?: Uncertainty;
  readonly showRates?: ShowRates;
}

/** With fewer stays ended, neither demand nor cancellations can be told from chance. */
const FEWEST_STAYS = 50;
/** A plan that would take fewer of a stay's requests than this leaves them to the commonest. */
const FEWEST_REQUESTS = 0.05;

export const task = defineTask(import.meta.url, (evidence: Evidence): Lessons => {
  const { inventoryId, pools, stays, now, window } = evidence;
  if (stays.filter(({ arrival }) => arrival < window.from).length < FEWEST_STAYS) return { entries: [] };
  const services = dailyArrivals(stays, window.to);
  const forecaster = new Forecaster(services, now);
  const showRates = showRatesOf(evidence, forecaster.cancellations);
  if (!evidence.forecast) return { entries: [], showRates };

  const plans = planShares(evidence);
  const forecasts = forecaster.forecast(services.filter(({ day }) => day >= window.from));
  const entries = forecasts.flatMap((forecast, ahead) =>
    (forecast?.markets ?? []).flatMap(({ market, requests, partySizes, curve, cancellationRate }) => {
      const { pool, nights } = stayOf(market);
      const trip = { inventoryId, from: window.from + ahead, to: window.from + ahead + nights, pool: pools[pool] };
      const likely = plans.filter(({ share }, rank) => rank === 0 || share * requests >= FEWEST_REQUESTS);
      const total = sumBy(likely, ({ share }) => share);
      return likely.map(({ family, share }) => {
        return {
          trips: [{ ...trip, family }],
          requests: (requests * share) / total,
          partySizes,
          curve,
          cancellationRate,
        };
      });
    }),
  );
  return { entries, uncertainty: forecasts.find(Boolean)?.uncertainty, showRates };
});

/** The commonest first. With no stay on any of today's plans, the first plan has them all. */
function planShares({ plans, stays }: Evidence): { family: string; share: number }[] {
  const byPlan = groupBy(stays, ({ ratePlan }) => ratePlan);
  const counts = plans.map((plan, rank) => (byPlan.get(plan)?.length ?? 0) + Number(rank === 0));
  return plans.map((family, at) => ({ family, share: counts[at] / sum(counts) })).sort((a, b) => b.share - a.share);
}

/** For the stays on the books, and one more that is booked now, so that an empty night has a rate too. */
function showRatesOf({ stays, now, window }: Evidence, cancellations: CancellationModel): ShowRates {
  const booked = range(window.from, window.to).fill(1);
  const kept = range(window.from, window.to).map((day) => cancellations.kept(undefined, day + 1 - now));
  for (const { arrival, nights, rooms, bookedAt, segment, outcome, cancelledAt } of stays) {
    if (outcome !== 'sold' || cancelledAt !== undefined || arrival < window.from) continue;
    const chance = cancellations.kept(segment, arrival + 1 - bookedAt, arrival + 1 - now);
    for (let day = arrival; day < Math.min(window.to, arrival + nights); day++) {
      booked[day - window.from] += rooms;
      kept[day - window.from] += rooms * chance;
    }
  }
  return {
    from: window.from,
    rates: kept.map((rooms, night) => Math.max(0.01, Number((rooms / booked[night]).toFixed(2)))),
  };
}

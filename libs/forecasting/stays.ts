import { groupBy, maxBy, range } from '#libs/common/arrays';
import type { Section } from '#libs/inventory/layout';
import type { Problem, Product } from '#libs/policies/problem';
import { layOut, usesOf } from '#libs/policies/resources';
import type { ServiceForecast } from './forecaster.js';
import { type Flow, phasesOf } from './phases.js';
import type { Observation, Service } from './service.js';

/** A request for rooms. Days and times are counted from 1970-01-01 in the property's zone. */
export interface Stay {
  readonly arrival: number;
  readonly nights: number;
  /** The room type, as the index of its pool. */
  readonly pool: number;
  readonly rooms: number;
  /** For all its rooms and nights. */
  readonly total: number;
  readonly bookedAt: number;
  readonly outcome: Observation['outcome'];
  readonly cancelledAt?: number;
  /** Of the total, if it is cancelled. All of it by default. */
  readonly refund?: number;
  readonly segment?: string;
  readonly shopper?: string;
}

function marketOf({ pool, nights }: Pick<Stay, 'pool' | 'nights'>): string {
  return `${pool} ${nights}`;
}

export function stayOf(market: string): Pick<Stay, 'pool' | 'nights'> {
  return { pool: parseInt(market), nights: parseInt(market.slice(market.indexOf(' '))) };
}

/** The stays that start on one day. They can be booked until its end. */
export function arrivalsOn(day: number, stays: readonly Stay[]): Service {
  const observations = stays.map((stay) => {
    const { bookedAt: time, rooms: size, nights: length, outcome, shopper, segment, cancelledAt } = stay;
    return {
      market: marketOf(stay),
      time,
      size,
      length,
      price: stay.total / size,
      outcome,
      shopper,
      segment,
      cancelledAt,
    };
  });
  return { day, closes: day + 1, observations };
}

/** One service for every day from the first arrival on record up to, but not including, `end`. */
export function dailyArrivals(stays: readonly Stay[], end: number): Service[] {
  const byDay = groupBy(stays, ({ arrival }) => arrival);
  return range(Math.min(end, ...byDay.keys()), end).map((day) => arrivalsOn(day, byDay.get(day) ?? []));
}

/** Room for the stays that start on the last days of a window. Nights beyond are not priced. */
const OVERHANG = 14;

export interface StayWindow {
  /** Its time is in days from `now`. Its demand leaves out the requests that will be cancelled. */
  readonly problem: Problem;
  /** The product that is nearest in price, if the forecast foresaw such a stay. */
  productOf(stay: Pick<Stay, 'arrival' | 'nights' | 'pool' | 'rooms' | 'total'>): number | undefined;
}

/** A problem over the arrival days from `firstDay`, which have one forecast each, at the prices that were forecast. */
export function stayWindow(
  sections: readonly Section[],
  firstDay: number,
  forecasts: readonly (ServiceForecast | undefined)[],
  now: number,
): StayWindow {
  const extent = { from: firstDay, to: firstDay + forecasts.length + OVERHANG };
  const { inventories, resources } = layOut([
    { name: 'property', kind: 'property', assignment: 'DEFERRED', sections, extent },
  ]);
  const products: Product[] = [];
  const flows: Flow[] = [];
  const firstProducts = [0];
  forecasts.forEach((forecast, offset) => {
    const from = firstDay + offset;
    for (const { market, requests, partySizes, curve, cancellationRate, prices } of forecast?.markets ?? []) {
      const { pool, nights } = stayOf(market);
      partySizes.forEach((partyShare, index) => {
        if (partyShare === 0) return;
        const needs = [{ inventory: 0, pool, from, to: from + nights, size: index + 1 }];
        const uses = usesOf(inventories, needs);
        prices.forEach(({ price, share }, band) => {
          products.push({ name: `${from} ${market} x${index + 1} #${band}`, fare: price * (index + 1), needs, uses });
          const kept = requests * (1 - cancellationRate) * partyShare * share;
          flows.push({ requests: kept, curve, opens: 0, closes: from + 1 - now });
        });
      });
    }
    firstProducts.push(products.length);
  });

  const uncertainty = commonest(forecasts.flatMap((forecast) => forecast?.uncertainty ?? []));
  const demand = { arrivals: 'poisson', phases: phasesOf(flows, 1), uncertainty } as const;
  return {
    problem: { resources, inventories, products, demand },
    productOf({ arrival, nights, pool, rooms, total }) {
      let nearest: number | undefined;
      const gap = (product: number) => Math.abs(products[product].fare - total);
      for (let at = firstProducts[arrival - firstDay]; at < firstProducts[arrival - firstDay + 1]; at++) {
        const [need] = products[at].needs ?? [];
        const alike = need.pool === pool && need.to === arrival + nights && need.size === rooms;
        if (alike && (nearest === undefined || gap(at) < gap(nearest))) nearest = at;
      }
      return nearest;
    },
  };
}

function commonest<T>(values: readonly T[]): T | undefined {
  return maxBy(groupBy(values, (value) => value).values(), (alike) => alike.length)?.[0];
}

import { range, sumBy } from '#libs/common/arrays';
import { expectedDemand } from '#libs/policies/demand';
import { type PlanningBasis, problemTime } from '#libs/sales/networks/planning-basis';
import type { RecordedRequest } from './recorded-requests.js';

const STEPS = 60;
/** Nine in ten of a normal distribution lie within so many deviations. */
const NINE_IN_TEN = 1.645;

function instantsBetween(from: number, to: number): number[] {
  return to > from ? range(0, STEPS + 1).map((step) => Math.round(from + (step * (to - from)) / STEPS)) : [];
}

export function requestedBy(requests: readonly RecordedRequest[], instant: number): number {
  return sumBy(requests, ({ at, size }) => (at <= instant ? size : 0));
}

/** Running totals from just before the first request. */
export function actualCurve(requests: readonly RecordedRequest[], until: number) {
  const sales = requests.filter(({ answer }) => answer === 'sold');
  return instantsBetween((requests.at(0)?.at ?? until) - 1, requests.length > 0 ? until : 0).map((instant) => {
    const made = sales.filter(({ at }) => at <= instant);
    const ended = made.filter(({ cancellation }) => cancellation && cancellation.at <= instant);
    return {
      at: instant,
      requested: requestedBy(requests, instant),
      sold: sumBy(made, ({ size }) => size) - sumBy(ended, ({ size }) => size),
      revenue: sumBy(made, ({ fare }) => fare) - sumBy(ended, ({ cancellation }) => cancellation?.refund ?? 0),
    };
  });
}

/** The places that one inventory is expected to be asked for, on top of `start` when the forecast was made. */
export function forecastCurve(basis: PlanningBasis, inventoryId: string, start: number, until: number) {
  const { products, demand } = basis.problem;
  const { dispersion = 1, spread = 0 } = demand.uncertainty ?? {};
  const inventory = basis.inventoryIds.indexOf(inventoryId);
  const sizes = products.map(({ needs }) => needs?.find((need) => need.inventory === inventory)?.size ?? 0);
  return instantsBetween(basis.origin, until).map((at) => {
    const expected = expectedDemand(demand, 0, problemTime(basis, at));
    const mean = sumBy(sizes.entries(), ([product, size]) => size * expected[product]);
    const chance = sumBy(sizes.entries(), ([product, size]) => size * size * expected[product]);
    const margin = NINE_IN_TEN * Math.sqrt(dispersion * chance + (spread * mean) ** 2);
    return { at, requested: start + mean, low: start + Math.max(0, mean - margin), high: start + mean + margin };
  });
}

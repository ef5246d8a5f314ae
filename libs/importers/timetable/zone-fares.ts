import { minBy } from '#libs/common/arrays';
import type { Money } from '#libs/common/money';
import type { Call, Route } from './timetable.js';

/** A fare as GTFS states it. With no rules it holds for every journey with its agency. */
export interface ZoneFare {
  readonly price: Money;
  readonly agencyId?: string;
  /** One of them must match. What a rule leaves out matches anything. */
  readonly rules: readonly ZoneRule[];
}

export interface ZoneRule {
  readonly routeId?: string;
  readonly origin?: string;
  readonly destination?: string;
  /** If there are any, the journey must pass through all these zones and no other. */
  readonly contains: readonly string[];
}

/** The cheapest fare that holds for a ride over `calls`. */
export function zonePrice(fares: readonly ZoneFare[], route: Route, calls: readonly Call[]): Money | undefined {
  const zones = new Set(calls.flatMap(({ fareZone }) => fareZone ?? []));
  const fits = (wanted: string | undefined, actual: string | undefined) => wanted === undefined || wanted === actual;
  const holds = ({ routeId, origin, destination, contains }: ZoneRule) =>
    fits(routeId, route.id) &&
    fits(origin, calls[0].fareZone) &&
    fits(destination, calls.at(-1)!.fareZone) &&
    (!contains.length || (contains.length === zones.size && contains.every((zone) => zones.has(zone))));
  const valid = fares.filter(
    ({ agencyId, rules }) => fits(agencyId, route.agencyId || agencyId) && (!rules.length || rules.some(holds)),
  );
  return minBy(valid, ({ price }) => price.minor)?.price;
}

import { groupBy, minBy } from '#libs/common/arrays';
import type { Money } from '#libs/common/money';
import type { Call, Route } from './timetable.js';

/** A price and the rides that it holds for. What it leaves out matches anything. */
export interface ZoneFare {
  readonly price: Money;
  readonly agencyId?: string;
  readonly routeId?: string;
  readonly origin?: string;
  readonly destination?: string;
  /** The ride must pass through all these zones and no other. */
  readonly contains?: readonly string[];
}

const endsKey = (origin = '', destination = '') => `${origin}\n${destination}`;

export class ZoneTariff {
  private readonly byEnds: Map<string, ZoneFare[]>;

  constructor(fares: readonly ZoneFare[]) {
    this.byEnds = groupBy(fares, ({ origin, destination }) => endsKey(origin, destination));
  }

  /** The cheapest fare that holds for a ride over `calls`. */
  priceOf(route: Route, calls: readonly Call[]): Money | undefined {
    const [from, to] = [calls[0].fareZone, calls.at(-1)!.fareZone];
    const zones = new Set(calls.flatMap(({ fareZone }) => fareZone ?? []));
    const holds = ({ agencyId, routeId = route.id, contains }: ZoneFare) =>
      routeId === route.id &&
      (!agencyId || !route.agencyId || agencyId === route.agencyId) &&
      (!contains || (contains.length === zones.size && contains.every((zone) => zones.has(zone))));
    const keys = [endsKey(from, to), endsKey(from), endsKey(undefined, to), endsKey()];
    const candidates = keys.flatMap((key) => this.byEnds.get(key) ?? []);
    return minBy(candidates.filter(holds), ({ price }) => price.minor)?.price;
  }
}

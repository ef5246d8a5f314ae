import { groupBy } from '#libs/common/arrays';
import { firstRepeat } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { Tariff, TripFare } from '#libs/sales/departures/definition';
import { fareFamilyInput, MOST_FAMILIES, MOST_FARES, readFamilies } from '#libs/sales/departures/tariff-input';
import type { FareFamily } from '#libs/sales/state/offering';
import type { TableFare } from '../journey-tables/fare-table.js';
import { classKey, isForRoute, nameKey, pairKey } from '../journey-tables/journey-row.js';
import { fold, quote } from '../tables/sheet.js';
import { journeysOf, type Timetable, type Trip } from '../timetable/timetable.js';
import { type ZoneFare, ZoneTariff } from '../timetable/zone-fares.js';

/** A journey takes its fares from the table, or failing that from the zone fares, or failing that the flat fare. */
export interface Prices {
  readonly currency: string;
  readonly table: readonly TableFare[];
  readonly zoneFares: readonly ZoneFare[];
  readonly flat?: number;
  /** The rules of the families that have any. The others are freely refunded and exchanged. */
  readonly families: readonly FareFamily[];
}

const DEFAULT_FAMILY = 'STANDARD';

/** A fare of several prices becomes several families: `Flex` at the highest, then `Flex-2`, `Flex-3` going down. */
const stepCode = (family: string, step: number) => (step ? `${family}-${step + 1}` : family);

export const isStepOf = (family: string, code: string) =>
  [code, code.replace(/-\d+$/, '')].some((each) => nameKey(each) === nameKey(family));

export class PriceList {
  private readonly byPair: Map<number, TableFare[]>;
  private readonly zones: ZoneTariff;
  private readonly carriers: readonly string[];
  private readonly keys = new Map<string, string>();
  private readonly tariffs = new Map<string, Tariff>();

  constructor(
    private readonly timetable: Timetable,
    private readonly prices: Prices,
  ) {
    this.byPair = groupBy(prices.table, ({ from, to }) => pairKey(from, to));
    this.zones = new ZoneTariff(prices.zoneFares);
    this.carriers = [...new Set(prices.table.flatMap(({ carrier }) => carrier ?? []))];
  }

  /** Trips that call at the same platforms share one tariff, and most trips are like some other. */
  tariffOf(trip: Trip, classes: readonly string[]): Tariff {
    const calls = trip.calls.map(({ platform, boarding, alighting }) => [platform, boarding, alighting]);
    const key = JSON.stringify([trip.route, calls, classes]);
    let tariff = this.tariffs.get(key);
    if (!tariff) this.tariffs.set(key, (tariff = this.withFamilies(this.faresOf(trip, classes), trip)));
    return tariff;
  }

  /** Those of the table that none of these trips names. */
  idleCarriers(trips: readonly Trip[]): string[] {
    const named = new Set(trips.map((trip) => this.carrierOf(trip)));
    return this.carriers.filter((carrier) => !named.has(carrier));
  }

  private faresOf(trip: Trip, classes: readonly string[]): TripFare[] {
    const fits = this.fitter(trip);
    return [...journeysOf(trip)].flatMap(([from, to]) => {
      const [origin, destination] = [trip.calls[from].station, trip.calls[to].station];
      // Tables often give a pair of stations once, for both directions.
      const rows = [pairKey(origin, destination), pairKey(destination, origin)].map((key) =>
        (this.byPair.get(key) ?? []).filter(fits),
      );
      return classes.flatMap((pool) => {
        const fares = this.tableFares(rows, pool) ?? this.basicFare(trip, from, to);
        return [...fares].flatMap(([name, prices]) =>
          prices.toReversed().map((price, step) => ({ from, to, pool, family: stepCode(name, step), price })),
        );
      });
    });
  }

  private withFamilies(fares: readonly TripFare[], trip: Trip): Tariff {
    const codes = [...new Set(fares.map(({ family }) => family))].sort();
    const fault = (reason: string) => new InputError('fares', `train ${quote(trip.code)} would have ${reason}`);
    if (codes.length > MOST_FAMILIES)
      throw fault(`${codes.length} fare families, counting each price step, and ${MOST_FAMILIES} is the most`);
    if (fares.length > MOST_FARES) throw fault(`${fares.length} fares, and ${MOST_FARES} is the most`);
    const repeated =
      fares[firstRepeat(fares, ({ from, to, pool, family }) => JSON.stringify([from, to, pool, family]))];
    if (repeated)
      throw fault(`a family ${quote(repeated.family)} and a price step of the same name; rename the family`);
    const { families, currency } = this.prices;
    const familyOf = (code: string) => {
      const rules = families.find((each) => each.code === code) ?? families.find((each) => isStepOf(each.code, code));
      return rules
        ? { ...rules, code }
        : readFamilies([parseInput(fareFamilyInput, { code }, 'fare family')], currency, '')[0];
    };
    return { families: codes.map(familyOf), fares };
  }

  /** The carrier named in the trip's platform ids, route or agency, looked for in that order. */
  private carrierOf({ route, calls }: Trip): string | undefined {
    const { id, shortName, longName, agencyId, agencyName } = this.timetable.routes[route];
    for (const texts of [[calls[0].platform], [id, shortName, longName], [agencyId, agencyName]]) {
      const named = this.carriers.filter((carrier) => texts.some((text = '') => fold(text).includes(fold(carrier))));
      if (named.length) return named.reduce((longest, each) => (each.length > longest.length ? each : longest));
    }
    return undefined;
  }

  private fitter(trip: Trip): (fare: TableFare) => boolean {
    const own = this.carrierOf(trip);
    return (fare) => (!fare.carrier || fare.carrier === own) && isForRoute(fare, this.timetable.routes[trip.route]);
  }

  /** Of two rows for one family, the one in the direction of travel wins, and then the one that says more. */
  private tableFares(
    directions: readonly TableFare[][],
    travelClass: string,
  ): Map<string, readonly number[]> | undefined {
    const detail = (fare: TableFare) => [fare.travelClass, fare.route, fare.carrier].filter(Boolean).length;
    const fares = new Map<string, readonly number[]>();
    for (const row of directions.flatMap((rows) => rows.toSorted((a, b) => detail(b) - detail(a)))) {
      const { family = DEFAULT_FAMILY, prices } = row;
      const forClass = row.travelClass === undefined || this.classKey(row.travelClass) === this.classKey(travelClass);
      if (forClass && !fares.has(family)) fares.set(family, prices);
    }
    return fares.size ? fares : undefined;
  }

  private basicFare({ route, calls }: Trip, from: number, to: number): Map<string, readonly number[]> {
    const price =
      this.zones.priceOf(this.timetable.routes[route], calls.slice(from, to + 1))?.minor ?? this.prices.flat;
    return new Map(price === undefined ? [] : [[DEFAULT_FAMILY, [price]]]);
  }

  private classKey(name: string): string {
    if (!this.keys.has(name)) this.keys.set(name, classKey(name));
    return this.keys.get(name)!;
  }
}

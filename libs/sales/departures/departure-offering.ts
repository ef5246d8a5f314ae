import { groupBy } from '#libs/common/arrays';
import { MINUTE } from '#libs/common/clock';
import { InputError } from '#libs/common/input-error';
import type { Span } from '#libs/inventory/layout';
import type { Fare, FareFamily, Offering } from '../state/offering.js';
import type { DepartureDefinition, Stop, TripFare } from './definition.js';

export class DepartureOffering implements Offering {
  readonly extent: Span;
  readonly startsAt: number;
  private bySpan?: Map<string, Fare[]>;

  constructor(private readonly definition: DepartureDefinition) {
    this.extent = { from: 0, to: definition.stops.length - 1 };
    this.startsAt = definition.stops[0].departsAt;
  }

  labelOf(stop: number): string {
    return this.definition.stops[stop].code;
  }

  timeOf(stop: number): number {
    return this.definition.stops[stop].departsAt;
  }

  spanOf(from: string, to: string, field: string): Span {
    return tripBetween(this.definition.stops, from, to, field);
  }

  faresFor({ from, to }: Span): readonly Fare[] {
    const { fares, stops, sections } = this.definition;
    if (!stops[from].boarding || !stops[to].alighting) return [];
    // A class keeps its fares while the rolling stock lacks it, in case it comes back.
    this.bySpan ??= groupBy(
      fares
        .filter((fare) => sections.some(({ pool }) => pool === fare.pool))
        .map((fare) => this.priced(fare))
        .sort((a, b) => a.price - b.price),
      (fare) => `${fare.from} ${fare.to}`,
    );
    return this.bySpan.get(`${from} ${to}`) ?? [];
  }

  private priced(fare: TripFare): Fare {
    const family = this.definition.families.find(({ code }) => code === fare.family) as FareFamily;
    const { departsAt, salesOpenAt, salesCloseAt } = this.definition.stops[fare.from];
    const closesAt = Math.min(salesCloseAt, departsAt - family.advanceMinutes * MINUTE);
    return { ...fare, family, opensAt: salesOpenAt, closesAt };
  }
}

export function tripBetween(stops: readonly Stop[], fromCode: string, toCode: string, field: string): Span {
  const prefix = field && `${field}.`;
  const find = (code: string, end: string) => {
    const stop = stops.findIndex((candidate) => candidate.code === code);
    if (stop < 0) throw new InputError(prefix + end, `the departure does not call at "${code}"`);
    return stop;
  };
  const from = find(fromCode, 'from');
  const to = find(toCode, 'to');
  if (to <= from)
    throw new InputError(`${prefix}to`, `"${toCode}" does not come after "${fromCode}" on this departure`);
  return { from, to };
}

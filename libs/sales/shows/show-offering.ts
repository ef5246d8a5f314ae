import { MINUTE } from '#libs/common/clock';
import { InputError } from '#libs/common/input-error';
import type { Span } from '#libs/inventory/layout';
import type { Fare, FareFamily, Offering } from '../state/offering.js';
import { type ShowDefinition, WHOLE_SHOW } from './definition.js';

/** Forecasts and overrides name a span, and these are the ends of a show's only one. */
const ENDS = ['start', 'end'] as const;

export class ShowOffering implements Offering {
  readonly extent = WHOLE_SHOW;
  readonly startsAt: number;
  private readonly fares: readonly Fare[];

  constructor({ startsAt, salesOpenAt, salesCloseAt, families, fares }: ShowDefinition) {
    this.startsAt = startsAt;
    this.fares = fares
      .map((fare) => {
        const family = families.find(({ code }) => code === fare.family) as FareFamily;
        const closesAt = Math.min(salesCloseAt, startsAt - family.advanceMinutes * MINUTE);
        return { ...fare, family, opensAt: salesOpenAt, closesAt };
      })
      .sort((a, b) => a.price - b.price);
  }

  labelOf(boundary: number): string {
    return ENDS[boundary];
  }

  timeOf(): number {
    return this.startsAt;
  }

  spanOf(from: string, to: string, field: string): Span {
    if (from === ENDS[0] && to === ENDS[1]) return WHOLE_SHOW;
    throw new InputError(
      [field, from === ENDS[0] ? 'to' : 'from'].filter(Boolean).join('.'),
      'a show runs from "start" to "end"',
    );
  }

  faresFor(): readonly Fare[] {
    return this.fares;
  }
}

import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { code, firstRepeat, optional, orDefault, text, timeZone } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import type { Section } from '#libs/inventory/layout';
import { seatCount, type SeatPlan } from '#libs/inventory/seat-plan';
import { readSeatPlan, seatPlanInput } from '../seating/seat-plan-input.js';
import { Shelf } from '../seating/shelf.js';

/** A show takes a copy of its venue's sections, so changing or deleting a venue changes no show. */
export interface Venue {
  readonly code: string;
  readonly name: string;
  readonly timeZone: string;
  /** The best first. A section's pool is its price zone. */
  readonly sections: readonly (Section & { readonly plan: SeatPlan })[];
  /** A row in which two sections meet with no aisle between them, if there is one. Spacing cannot be kept there. */
  readonly sharedRow?: string;
}

export const DEFAULT_ZONE = 'STANDARD';
const MOST_SEATS = 20_000;

const venueInput = z.object({
  code,
  name: optional(text()),
  timeZone: orDefault(timeZone, 'UTC'),
  sections: z
    .array(z.object({ code, zone: orDefault(code, DEFAULT_ZONE), plan: seatPlanInput }))
    .min(1, 'a venue needs a section')
    .max(200),
  sharedRow: optional(text()),
});

export function readVenue(raw: unknown): Venue {
  const { code, name = code, ...input } = parseInput(venueInput, raw);
  const repeated = firstRepeat(input.sections, (section) => section.code);
  if (repeated >= 0)
    throw new InputError(`sections[${repeated}].code`, `"${input.sections[repeated].code}" is used twice`);
  const sections = input.sections.map((section, index) => {
    const plan = readSeatPlan(section.plan, `sections[${index}].plan`);
    return { code: section.code, pool: section.zone, size: seatCount(plan), plan };
  });
  if (sumBy(sections, ({ size }) => size) > MOST_SEATS)
    throw new InputError('sections', `have more than ${MOST_SEATS} seats`);
  return { ...input, code, name, sections };
}

export class Venues extends Shelf<Venue> {
  constructor(store: EventStore) {
    super(store, 'venues', 'Venue');
  }

  save(origin: Origin, raw: unknown): Promise<Venue> {
    return this.put(origin, readVenue(raw));
  }
}

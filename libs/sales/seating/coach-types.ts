import { z } from 'zod';
import { code, optional, orDefault, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import type { SeatPlan } from '#libs/inventory/seat-plan';
import { readSeatPlan, seatPlanInput } from './seat-plan-input.js';
import { Shelf } from './shelf.js';

/** A departure takes a copy of its coaches' types, so changing or deleting a type changes no departure. */
export interface CoachType {
  readonly code: string;
  readonly name: string;
  readonly pool: string;
  readonly plan: SeatPlan;
}

export const DEFAULT_CLASS = 'STANDARD';

const coachTypeInput = z.object({
  code,
  name: optional(text()),
  class: orDefault(code, DEFAULT_CLASS),
  plan: seatPlanInput,
});

export class CoachTypes extends Shelf<CoachType> {
  constructor(store: EventStore) {
    super(store, 'coach-types', 'CoachType');
  }

  save(origin: Origin, raw: unknown): Promise<CoachType> {
    const { code, name = code, class: pool, plan } = parseInput(coachTypeInput, raw);
    return this.put(origin, { code, name, pool, plan: readSeatPlan(plan, 'plan') });
  }
}

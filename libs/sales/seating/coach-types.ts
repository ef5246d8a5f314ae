import { z } from 'zod';
import { code, optional, orDefault, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import type { EventStore } from '#libs/event-store/event-store';
import { type Origin, type Recorded, type State, streamOf } from '#libs/event-store/stream';
import type { SeatPlan } from '#libs/inventory/seat-plan';
import { readSeatPlan, seatPlanInput } from './seat-plan-input.js';

/** A departure takes a copy of its coaches' types, so changing or deleting a type changes no departure. */
export interface CoachType {
  readonly code: string;
  readonly name: string;
  readonly pool: string;
  readonly plan: SeatPlan;
}

export type FleetEvent =
  | { readonly type: 'CoachTypeSaved'; readonly coachType: CoachType }
  | { readonly type: 'CoachTypeDeleted'; readonly code: string };

class Fleet implements State<FleetEvent> {
  readonly types = new Map<string, CoachType>();

  apply({ event }: Recorded<FleetEvent>): void {
    if (event.type === 'CoachTypeSaved') this.types.set(event.coachType.code, event.coachType);
    else this.types.delete(event.code);
  }
}

const stream = streamOf({ name: 'fleet', initial: () => new Fleet() }, 'coach-types');

export const DEFAULT_CLASS = 'STANDARD';

const coachTypeInput = z.object({
  code,
  name: optional(text()),
  class: orDefault(code, DEFAULT_CLASS),
  plan: seatPlanInput,
});

export class CoachTypes {
  constructor(private readonly store: EventStore) {}

  /** By code. */
  all(): Promise<ReadonlyMap<string, CoachType>> {
    return this.store.read([stream], (view) => new Map(view.state(stream).types));
  }

  /** Replaces any type with the same code. */
  save(origin: Origin, raw: unknown): Promise<CoachType> {
    const { code, name = code, class: pool, plan } = parseInput(coachTypeInput, raw);
    const coachType = { code, name, pool, plan: readSeatPlan(plan, 'plan') };
    const event: FleetEvent = { type: 'CoachTypeSaved', coachType };
    return this.store.execute({
      origin,
      streams: [stream],
      decide: () => ({ answer: coachType, appends: [{ stream, event }] }),
    });
  }

  /** Says whether there was such a type. */
  delete(origin: Origin, code: string): Promise<boolean> {
    const event: FleetEvent = { type: 'CoachTypeDeleted', code };
    return this.store.execute({
      origin,
      streams: [stream],
      decide(view) {
        const known = view.state(stream).types.has(code);
        return { answer: known, appends: known ? [{ stream, event }] : [] };
      },
    });
  }
}

import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import { CoachTypes } from '../seating/coach-types.js';
import { callOff } from '../state/call-off.js';
import { inventoryNamed, inventoryStream } from '../state/inventory-state.js';
import type { DepartureDefinition } from './definition.js';
import { departureInput, readDeparture } from './departure-input.js';
import { readTariff, tariffInput } from './tariff-input.js';

const setFaresInput = tariffInput.extend({ departureId: z.string() });
const cancelInput = z.object({ departureId: z.string(), reason: text(500) });

/** Setting departures up, and calling them off. Each method returns the departure's id. */
export class Departures {
  constructor(private readonly store: EventStore) {}

  async create(origin: Origin, raw: unknown): Promise<string> {
    const input = parseInput(departureInput, raw);
    const definition = readDeparture(input, await new CoachTypes(this.store).all());
    return this.open(origin, uuid(), definition, input.idempotencyKey);
  }

  /** Does nothing if a departure with this id exists, so a caller that derives its ids may repeat itself. */
  open(origin: Origin, id: string, definition: DepartureDefinition, idempotencyKey?: string): Promise<string> {
    const stream = inventoryStream(id);
    return this.store.execute({
      origin,
      streams: [stream],
      idempotency: this.store.idempotency(origin, idempotencyKey, 'createDeparture', definition),
      decide(view) {
        const state = view.state(stream);
        return { answer: id, appends: state.exists ? [] : [state.append({ type: 'InventoryCreated', definition })] };
      },
    });
  }

  /** Bookings already made keep their prices and rules. */
  setFares(origin: Origin, raw: unknown): Promise<string> {
    const input = parseInput(setFaresInput, raw);
    return this.store.execute({
      origin,
      streams: [inventoryStream(input.departureId)],
      decide(view) {
        const state = inventoryNamed(view, input.departureId, 'departureId', 'departure');
        if (state.terms.cancelled) throw new InputError('departureId', 'the departure is cancelled');
        return {
          answer: state.id,
          appends: [state.append({ type: 'FaresSet', tariff: readTariff(input, state.definition) })],
        };
      },
    });
  }

  /** Every journey on it is cancelled and refunded in full, whatever its fare's rules. */
  cancel(origin: Origin, raw: unknown): Promise<string> {
    const { departureId, reason } = parseInput(cancelInput, raw);
    return this.store.execute({
      origin,
      streams: [inventoryStream(departureId)],
      decide(view) {
        const state = inventoryNamed(view, departureId, 'departureId', 'departure');
        return { answer: state.id, appends: callOff(state, reason) };
      },
    });
  }
}

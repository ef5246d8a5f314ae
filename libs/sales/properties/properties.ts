import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { optional, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { Append } from '#libs/event-store/command';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import type { Block } from '../seating/block.js';
import { isRefusal, type Refusal } from '../selling/refusal.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import { inventoryStream } from '../state/inventory-state.js';
import { MOST_NIGHTS, type PropertyDefinition } from './definition.js';
import { findRooms } from './find-rooms.js';
import { propertyInput, readSetUp, setUpInput } from './property-input.js';
import { nightsBetween } from './property-offering.js';
import { propertyNamed, type PropertyState, roomNamed } from './property-state.js';
import { ratesInput, readRateChanges } from './rates-input.js';
import { relayRooms } from './relay-rooms.js';

const updateInput = setUpInput.extend({ propertyId: z.string() });
const blockInput = z.object({
  idempotencyKey: optional(text()),
  propertyId: z.string(),
  room: text(20),
  from: z.string(),
  to: z.string(),
  reason: text(500),
});

/** Setting properties up: their rooms, rates and restrictions. */
export class Properties {
  constructor(
    private readonly store: EventStore,
    private readonly floor: SalesFloor,
  ) {}

  /** Returns the property's id. */
  create(origin: Origin, raw: unknown): Promise<string> {
    const input = parseInput(propertyInput, raw);
    const { code, currency, timeZone } = input;
    const fixed = { kind: 'property', code, currency, timeZone, assignment: 'DEFERRED' } as const;
    const definition: PropertyDefinition = { ...fixed, ...readSetUp(input, currency), rates: [] };
    const stream = inventoryStream(uuid());
    return this.store.execute({
      origin,
      streams: [stream],
      idempotency: this.store.idempotency(origin, input.idempotencyKey, 'createProperty', definition),
      decide: (view) => ({
        answer: stream.id,
        appends: [view.state(stream).append({ type: 'InventoryCreated', definition })],
      }),
    });
  }

  /** Replaces the whole set-up, so doing it twice does no more than doing it once. */
  update(origin: Origin, raw: unknown): Promise<string> {
    const input = parseInput(updateInput, raw);
    return this.change(origin, input.propertyId, (state) => {
      const { sections, ...setUp } = readSetUp(input, state.definition.currency);
      const changed = state.append({ type: 'PropertyChanged', setUp });
      const sameRooms = JSON.stringify(sections) === JSON.stringify(state.definition.sections);
      return sameRooms ? [changed] : [changed, state.append(relayRooms(state, sections))];
    });
  }

  /** Bookings already made keep their prices. */
  setRates(origin: Origin, raw: unknown): Promise<string> {
    const input = parseInput(ratesInput, raw);
    return this.change(origin, input.propertyId, (state, today) => [
      state.append({ type: 'RatesSet', changes: readRateChanges(input.changes, state.definition, today) }),
    ]);
  }

  /** Refused if a stay that is booked would be left without a room. */
  blockRoom(origin: Origin, raw: unknown): Promise<Block | Refusal> {
    const input = parseInput(blockInput, raw);
    const { from, to } = nightsBetween(input.from, input.to, ['from', 'to'], 2 * MOST_NIGHTS);
    const id = uuid();
    return this.floor.execute<Block | Refusal>({
      origin,
      inventoryIds: [input.propertyId],
      idempotency: this.store.idempotency(origin, input.idempotencyKey, 'blockRoom', input),
      decide({ view, advice }) {
        const state = propertyNamed(view, input.propertyId);
        const today = state.offering.days.dayAt(view.now);
        if (from < today || from > today + state.definition.horizonDays) {
          throw new InputError('from', 'must be between today and the end of the booking horizon');
        }
        const room = roomNamed(state, input.room, 'room');
        const pool = state.layout.sectionOf(room);
        const found = findRooms(advice, state, { from, to, pool, size: 1, picked: [room] });
        if (isRefusal(found)) return { answer: found };
        const block = { id, from, to, section: state.layout.pools[pool], numbers: [input.room], reason: input.reason };
        return { answer: block, appends: [withBlocks(state, [...state.terms.blocks, block], input.reason)] };
      },
    });
  }

  async unblockRoom(origin: Origin, propertyId: string, blockId: string): Promise<string> {
    return this.change(origin, propertyId, (state) => {
      const others = state.terms.blocks.filter(({ id }) => id !== blockId);
      return others.length < state.terms.blocks.length ? [withBlocks(state, others, 'The room is back in order.')] : [];
    });
  }

  private change(
    origin: Origin,
    id: string,
    decide: (state: PropertyState, today: number) => Append[],
  ): Promise<string> {
    return this.floor.execute({
      origin,
      inventoryIds: [id],
      decide({ view }) {
        const state = propertyNamed(view, id);
        return { answer: id, appends: decide(state, state.offering.days.dayAt(view.now)) };
      },
    });
  }
}

export function withBlocks(state: PropertyState, blocks: readonly Block[], reason: string): Append {
  return state.append({ type: 'PlacesRearranged', reason, blocks, moves: [], unseated: [] });
}

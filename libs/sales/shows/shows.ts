import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { code, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { Append } from '#libs/event-store/command';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import { Layout } from '#libs/inventory/layout';
import { BLOCKED } from '#libs/inventory/seat-plan';
import type { Block } from '../seating/block.js';
import { placesNumbered, seatNumbers, sectionNamed } from '../seating/picked-seats.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import { callOff } from '../state/call-off.js';
import { type InventoryState, inventoryNamed, inventoryStream, type StateOf } from '../state/inventory-state.js';
import { type ShowDefinition, WHOLE_SHOW } from './definition.js';
import { pricesInput, readPrices, readShow, showInput } from './show-input.js';
import type { Venues } from './venues.js';

const named = z.object({ showId: z.string() });
const setPricesInput = pricesInput.extend(named.shape);
const cancelInput = named.extend({ reason: text(500) });
const seatsInput = named.extend({ section: code, seats: seatNumbers });
const blockInput = seatsInput.extend({ reason: text(500) });

/** Setting shows up, and calling them off. Each method returns the show's id. */
export class Shows {
  constructor(
    private readonly store: EventStore,
    private readonly floor: SalesFloor,
    private readonly venues: Venues,
  ) {}

  async create(origin: Origin, raw: unknown): Promise<string> {
    const input = parseInput(showInput, raw);
    const venue = (await this.venues.all()).get(input.venue);
    if (!venue) throw new InputError('venue', `there is no venue with the code "${input.venue}"`);
    const definition = readShow(input, venue);
    const blocks = blocksOfVenue(definition);
    const id = uuid();
    const stream = inventoryStream(id);
    return this.store.execute({
      origin,
      streams: [stream],
      idempotency: this.store.idempotency(origin, input.idempotencyKey, 'createShow', input),
      decide(view) {
        const state = view.state(stream);
        const blocked = blocks.length > 0 ? [withBlocks(state, blocks, VENUE_REASON)] : [];
        return { answer: id, appends: [state.append({ type: 'InventoryCreated', definition }), ...blocked] };
      },
    });
  }

  /** Bookings already made keep their prices and rules. */
  setPrices(origin: Origin, raw: unknown): Promise<string> {
    const input = parseInput(setPricesInput, raw);
    return this.change(origin, input.showId, (state) => [
      state.append({ type: 'FaresSet', tariff: readPrices(input, state.definition) }),
    ]);
  }

  /** Every ticket is cancelled and refunded in full, whatever its fare's rules. */
  cancel(origin: Origin, raw: unknown): Promise<string> {
    const { showId, reason } = parseInput(cancelInput, raw);
    return this.store.execute({
      origin,
      streams: [inventoryStream(showId)],
      decide: (view) => ({ answer: showId, appends: callOff(inventoryNamed(view, showId, 'showId', 'show'), reason) }),
    });
  }

  /** Only free seats: nobody is moved. Those that are blocked already stay as they are. */
  block(origin: Origin, raw: unknown): Promise<string> {
    const { showId, section, seats, reason } = parseInput(blockInput, raw);
    return this.change(origin, showId, (state) => {
      const { layout, matrix, terms } = state;
      const places = placesNumbered(layout, sectionNamed(layout, section, 'section'), seats, 'seats');
      const already = new Set(terms.blocks.flatMap((block) => (block.section === section ? block.numbers : [])));
      const sold = places.findIndex((place, at) => !already.has(seats[at]) && !matrix.isFree(place, WHOLE_SHOW));
      if (sold >= 0)
        throw new InputError(`seats[${sold}]`, `"${seats[sold]}" is booked; exchange or cancel that booking first`);
      const numbers = seats.filter((number) => !already.has(number));
      const block = { id: uuid(), ...WHOLE_SHOW, section, numbers, reason };
      return numbers.length > 0 ? [withBlocks(state, [...terms.blocks, block], reason)] : [];
    });
  }

  unblock(origin: Origin, raw: unknown): Promise<string> {
    const { showId, section, seats } = parseInput(seatsInput, raw);
    return this.change(origin, showId, (state) => {
      placesNumbered(state.layout, sectionNamed(state.layout, section, 'section'), seats, 'seats');
      const lifted = (block: Block, number: string) => block.section === section && seats.includes(number);
      const { blocks } = state.terms;
      if (!blocks.some((block) => block.numbers.some((number) => lifted(block, number)))) return [];
      const kept = blocks.map((block) => ({
        ...block,
        numbers: block.numbers.filter((number) => !lifted(block, number)),
      }));
      return [
        withBlocks(
          state,
          kept.filter(({ numbers }) => numbers.length > 0),
          'Seats are back in use',
        ),
      ];
    });
  }

  /** Through the sales floor, so that a hold that has run out is not in the way. */
  private change(origin: Origin, showId: string, appendsFor: (state: StateOf<'show'>) => Append[]): Promise<string> {
    return this.floor.execute({
      origin,
      inventoryIds: [showId],
      decide({ view }) {
        const state = inventoryNamed(view, showId, 'showId', 'show');
        if (state.terms.cancelled) throw new InputError('showId', 'the show is cancelled');
        return { answer: showId, appends: appendsFor(state) };
      },
    });
  }
}

const VENUE_REASON = "Blocked in the venue's plan";

function blocksOfVenue({ sections }: ShowDefinition): Block[] {
  const layout = new Layout(sections);
  const seats = (layout.placesWith(BLOCKED)?.list() ?? []).map((place) => layout.places[place]);
  return sections.flatMap((section, index) => {
    const numbers = seats.filter((seat) => seat.section === index).map(({ number }) => number);
    return numbers.length > 0
      ? [{ id: uuid(), ...WHOLE_SHOW, section: section.code, numbers, reason: VENUE_REASON }]
      : [];
  });
}

function withBlocks(state: InventoryState, blocks: readonly Block[], reason: string): Append {
  return state.append({ type: 'PlacesRearranged', reason, blocks, moves: [], unseated: [] });
}

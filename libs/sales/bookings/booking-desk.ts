import { isId } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { type Decision, Detour } from '#libs/event-store/command';
import type { Sql } from '#libs/event-store/database';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import type { Floor, SalesFloor } from '../selling/sales-floor.js';
import { type InventoryState, inventoryStream } from '../state/inventory-state.js';
import { type Item, isLive, itemId } from '../state/item.js';

/** Someone who may act on bookings. With `onlyChannel`, other channels' bookings do not exist for them. */
export interface Caller extends Origin {
  readonly onlyChannel?: string;
}

export interface OpenBooking extends Floor {
  /** Every item that the booking has had, by position, exactly as it stands. */
  readonly items: readonly Item[];
  stateOf(item: Item): InventoryState;
}

export interface BookingCommand<Answer> {
  readonly operation: string;
  readonly input: { readonly bookingId: string; readonly idempotencyKey?: string };
  /** Inventories beyond the booking's own. */
  readonly inventoryIds?: readonly string[];
  decide(booking: OpenBooking): Decision<Answer>;
}

/** Runs commands on an existing booking, whose items may lie on several inventories. */
export class BookingDesk {
  constructor(
    private readonly sql: Sql,
    private readonly store: EventStore,
    private readonly floor: SalesFloor,
  ) {}

  async execute<Answer>(caller: Caller, command: BookingCommand<Answer>): Promise<Answer> {
    const { operation, input } = command;
    const read = () => this.itemsOf(caller, input.bookingId);
    let items = await read();
    const ownIds = () => items.map((item) => item.inventoryId);
    const inventoryIds = [...ownIds(), ...(command.inventoryIds ?? [])];

    return this.floor.execute({
      origin: caller,
      inventoryIds,
      idempotency: this.store.idempotency(caller, input.idempotencyKey, operation, input),
      decide(floor) {
        const stateOf = (item: Item) => floor.view.state(inventoryStream(item.inventoryId));
        // The projection knows the ended items and the states know the live ones. Where they differ, it has moved on.
        const current = items.map((item) => (isLive(item) ? stateOf(item).items.get(itemId(item)) : item));
        if (current.every((item) => item !== undefined)) return command.decide({ ...floor, items: current, stateOf });
        throw new Detour(async () => {
          items = await read();
          inventoryIds.push(...ownIds());
        });
      },
    });
  }

  async itemsOf({ onlyChannel }: Caller, bookingId: string, field = 'bookingId'): Promise<Item[]> {
    const items = await readItems(this.sql, bookingId, onlyChannel);
    if (items.length > 0) return items;
    throw new InputError(field, `there is no booking with the id ${JSON.stringify(bookingId.slice(0, 60))}`);
  }
}

export async function readItems(sql: Sql, bookingId: string, onlyChannel?: string): Promise<Item[]> {
  if (!isId(bookingId)) return [];
  const { rows } = await sql.query<{ item: Item }>(
    'SELECT item FROM booking_item WHERE booking_id = $1 AND channel = coalesce($2, channel) ORDER BY position',
    [bookingId, onlyChannel],
  );
  return rows.map(({ item }) => item);
}

/** The item that a caller named by its position. */
export function itemNamed(items: readonly Item[], position: number, field: string): Item {
  const item = items.at(position);
  if (item && position >= 0) return item;
  throw new InputError(field, `the booking has no item ${position}`);
}

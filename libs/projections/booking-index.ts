import { z } from 'zod';
import { groupBy } from '#libs/common/arrays';
import type { Clock } from '#libs/common/clock';
import { isId, optional, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import { type Page, type PageRequest, paginate } from '#libs/common/page';
import type { Sql } from '#libs/event-store/database';
import { readLog } from '#libs/event-store/log';
import type { Logged } from '#libs/event-store/stream';
import { type Booking, bookingAt } from '#libs/sales/bookings/booking';
import { type Caller, readItems } from '#libs/sales/bookings/booking-desk';
import { foldName } from '#libs/sales/bookings/contacts';
import type { InventoryEvent } from '#libs/sales/state/events';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import type { Item } from '#libs/sales/state/item';

const filterInput = z.object({
  inventoryId: optional(z.string().refine(isId, 'is not the id of an inventory')),
  reference: optional(text()),
  name: optional(text()),
  status: optional(z.enum(['HELD', 'CONFIRMED', 'CANCELLED', 'EXPIRED'])),
});

/** Looks bookings up in the projection. A channel finds only its own. */
export class BookingIndex {
  constructor(
    private readonly sql: Sql,
    private readonly clock: Clock,
  ) {}

  async find({ onlyChannel }: Caller, id: string): Promise<Booking | undefined> {
    const items = await readItems(this.sql, id, onlyChannel);
    return items.length > 0 ? bookingAt(items, this.clock()) : undefined;
  }

  /** Newest first. `status` matches a booking that has an item in that status. */
  list({ onlyChannel }: Caller, filter: unknown, page: PageRequest): Promise<Page<Booking>> {
    const { inventoryId, reference, name, status } = parseInput(filterInput, filter);
    return paginate(page, { schema: z.uuid(), of: ({ id }: Booking) => id }, async (limit, after) => {
      const { rows } = await this.sql.query<{ item: Item }>(
        `SELECT item FROM booking_item WHERE booking_id IN (
           SELECT DISTINCT booking_id FROM booking_item
           WHERE ($1::text IS NULL OR channel = $1) AND ($2::uuid IS NULL OR inventory_id = $2)
             AND ($3::text IS NULL OR reference = $3 AND position = 0) AND ($4::text IS NULL OR status = $4)
             AND ($5::text IS NULL OR booking_id IN (SELECT booking_id FROM booking_contact WHERE strpos(names, $5) > 0))
             AND ($6::uuid IS NULL OR booking_id < $6)
           ORDER BY booking_id DESC LIMIT $7)
         ORDER BY booking_id DESC, position`,
        [
          onlyChannel,
          inventoryId,
          reference && asPrinted(reference),
          status,
          name && foldName(name.trim()),
          after,
          limit,
        ],
      );
      const bookings = groupBy(
        rows.map(({ item }) => item),
        (item) => item.bookingId,
      );
      return Array.from(bookings.values(), (items) => bookingAt(items, this.clock()));
    });
  }

  /** The events that made the booking what it is, oldest first. */
  async history(id: string): Promise<Logged<InventoryEvent>[]> {
    const history: Logged<InventoryEvent>[] = [];
    for (const [inventoryId, items] of groupBy(await readItems(this.sql, id), (item) => item.inventoryId)) {
      const filter = {
        streams: [inventoryStream(inventoryId).name],
        versions: items.flatMap(({ versions }) => versions),
      };
      history.push(...(await readLog<InventoryEvent>(this.sql, filter)));
    }
    return history.sort((a, b) => a.position - b.position);
  }
}

/** References have no I, L or O, so those can only be misread digits. */
function asPrinted(reference: string): string {
  return reference.toUpperCase().replace(/[\s-]/g, '').replace(/[IL]/g, '1').replaceAll('O', '0');
}

import { sumBy } from '#libs/common/arrays';
import type { Money } from '#libs/common/money';
import { type Item, type ItemStatus, stands } from '../state/item.js';

export interface Booking {
  readonly id: string;
  readonly reference: string;
  readonly channel: string;
  readonly status: ItemStatus;
  readonly createdAt: number;
  readonly heldUntil?: number;
  readonly paymentReference?: string;
  /** The price of the items that are live, or, once none is, of those that the booking ended with. */
  readonly total: Money;
  /** What the operator keeps: all that was paid, less refunds. */
  readonly charged: Money;
  readonly refunded: Money;
  /** Without those that were exchanged. */
  readonly items: readonly Item[];
}

/** `all` is every item that the booking has had, in order. */
export function bookingOf(all: readonly Item[]): Booking {
  const [{ bookingId, reference, channel, bookedAt, currency }] = all;
  const items = all.filter(({ exchanged }) => !exchanged);
  const live = items.filter(stands);
  const money = (minor: number) => ({ minor, currency });
  const status = live[0]?.status ?? (items.some((item) => item.status === 'EXPIRED') ? 'EXPIRED' : 'CANCELLED');
  return {
    id: bookingId,
    reference,
    channel,
    status,
    createdAt: bookedAt,
    heldUntil: status === 'HELD' ? live[0].heldUntil : undefined,
    paymentReference: all.findLast((item) => item.paymentReference)?.paymentReference,
    total: money(sumBy(live.length > 0 ? live : items, ({ price }) => price)),
    charged: money(sumBy(all, ({ paid, refunded }) => paid - refunded)),
    refunded: money(sumBy(items, ({ refunded }) => refunded)),
    items,
  };
}

/** A booking as it stands at `now`, even if the expiry of its hold has not been written yet. */
export function bookingAt(all: readonly Item[], now: number): Booking {
  const lapsed = (item: Item) => item.status === 'HELD' && (item.heldUntil as number) <= now;
  return bookingOf(
    all.map((item) => (lapsed(item) ? { ...item, status: 'EXPIRED', section: undefined, places: [] } : item)),
  );
}

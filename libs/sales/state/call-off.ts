import type { Append } from '#libs/event-store/command';
import type { InventoryState } from './inventory-state.js';
import { itemId } from './item.js';

/** Stops sales, and cancels every item with a full refund. Nothing, if that has been done already. */
export function callOff(state: InventoryState, reason: string): Append[] {
  if (state.terms.cancelled) return [];
  const refunds = state.items.all().map((item) => {
    const refund = item.status === 'CONFIRMED' ? item.price : 0;
    return state.append({ type: 'BookingCancelled', item: itemId(item), refund, cause: 'OPERATOR' });
  });
  return [state.append({ type: 'InventoryCancelled', reason }), ...refunds];
}

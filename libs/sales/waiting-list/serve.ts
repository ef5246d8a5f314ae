import { MINUTE } from '#libs/common/clock';
import type { Append } from '#libs/event-store/command';
import type { SellingContext } from '../selling/consult-policy.js';
import { weigh } from '../selling/counter.js';
import { newReference, saleEvents } from '../selling/sale-events.js';
import { faresMatching } from '../selling/want.js';
import type { InventoryState } from '../state/inventory-state.js';
import type { WaitingParty } from './waiting-party.js';

/**
 * The hold for the first party, in order of joining, that could book now. A party that is too large for what is free
 * keeps its turn, but does not hold up smaller ones behind it.
 */
export function serveWaitingList(
  state: InventoryState,
  sellingTo: (party: WaitingParty) => SellingContext,
): Append[] | undefined {
  for (const party of state.terms.waiting) {
    const { id, from, to, size, pool, families, preferences, holdMinutes } = party;
    const fares = faresMatching(state, party, { pool }).filter(({ family }) => families.includes(family.code));
    if (fares.length === 0) continue;
    const context = sellingTo(party);
    const { outcome } = weigh(context, [{ state, from, to, size, fares, preferences }], { bookingId: id });
    if (!Array.isArray(outcome)) continue;
    const holdUntil = context.view.now + holdMinutes * MINUTE;
    return [
      ...saleEvents(outcome, { bookingId: id, reference: newReference(), shopper: context.shopper, holdUntil }),
      state.append({ type: 'WaitingListLeft', partyId: id, cause: 'OFFERED' }),
    ];
  }
  return undefined;
}

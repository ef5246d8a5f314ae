import { createHash } from 'node:crypto';
import { sumBy } from '#libs/common/arrays';
import type { Allocation } from '#libs/inventory/capacity-matrix';
import { WHEELCHAIR } from '#libs/inventory/choose-places';
import { Layout } from '#libs/inventory/layout';
import type { PlacesRearranged } from '../state/events.js';
import type { InventoryState } from '../state/inventory-state.js';
import { byBooking, type Item, itemId } from '../state/item.js';
import { itemsAfter } from '../state/item-changes.js';

export type Party = ReturnType<typeof partyOf>;

/** What a rearrangement means for passengers. Parties whose coach is still open may be shuffled unseen. */
export interface Proposal {
  /** A digest of the change and of all that is listed here, so that staff confirm exactly what they were shown. */
  readonly token: string;
  readonly moves: readonly ReturnType<typeof moveOf>[];
  /** Everyone who has no place afterwards, those who had none before included. */
  readonly unseated: readonly Party[];
  readonly peopleMoved: number;
  readonly peopleUnseated: number;
}

export function proposalOf(state: InventoryState, event: PlacesRearranged): Proposal {
  const layout = event.sections ? new Layout(event.sections) : state.layout;
  const { id, definition, offering } = state;
  const changed = itemsAfter(
    { id, definition, offering, layout, item: (item) => state.item(item) },
    { event, at: 0, version: 0 },
  );
  const seatedAgain = new Set(event.moves.map(([item]) => item));
  const unseated = [
    ...state.items.unseated().filter((item) => !seatedAgain.has(itemId(item))),
    ...event.unseated.map((item) => state.item(item)),
  ]
    .sort(byBooking)
    .map(partyOf);
  const moves = changed
    .filter(({ allocation }) => allocation)
    .map((after) => moveOf(state.item(itemId(after)), state.layout, after, layout))
    .filter(({ peopleMoved, losesWheelchairPlace }) => peopleMoved > 0 || losesWheelchairPlace);

  const change = [id, event.sections, event.blocks.map(({ from, section, numbers }) => [from, section, numbers])];
  return {
    token: createHash('sha256')
      .update(JSON.stringify([change, moves, unseated]))
      .digest('base64url')
      .slice(0, 22),
    moves,
    unseated,
    peopleMoved: sumBy(moves, ({ peopleMoved }) => peopleMoved),
    peopleUnseated: sumBy(unseated, ({ partySize }) => partySize),
  };
}

/** `coach` and `seats` are those that the party has been told. */
export function partyOf({
  bookingId,
  position,
  reference,
  channel,
  origin,
  destination,
  size,
  pool,
  section,
  places,
}: Item) {
  return {
    bookingId,
    position,
    reference,
    channel,
    from: origin,
    to: destination,
    partySize: size,
    class: pool,
    coach: section,
    seats: places,
  };
}

function moveOf(before: Item, oldLayout: Layout, after: Item, layout: Layout) {
  const stays = before.allocation && before.section === after.section;
  const accessible = (item: Item, within: Layout) =>
    item.allocation?.places?.some((place) => within.placesWith(WHEELCHAIR)?.has(place));
  const needsAccess = before.preferences?.includes(WHEELCHAIR) && accessible(before, oldLayout);
  return {
    party: partyOf(before),
    coach: after.section,
    seats: after.places,
    peopleMoved: stays ? after.places.filter((number) => !before.places.includes(number)).length : after.size,
    together: isTogether(layout, after.allocation as Allocation),
    losesWheelchairPlace: Boolean(needsAccess && !accessible(after, layout)),
  };
}

/** With no seat between them, or at least in one row or two that follow each other. */
function isTogether(layout: Layout, { places = [], section }: Allocation): boolean {
  const [first, last] = [Math.min(...places), Math.max(...places)];
  if (places.length === 0 || last - first === places.length - 1) return true;
  return layout.sections[section].plan !== undefined && layout.places[last].row - layout.places[first].row <= 1;
}

import type { Append } from '#libs/event-store/command';
import { itemId } from '../state/item.js';
import { withBlocks } from './properties.js';
import type { PropertyState } from './property-state.js';

/**
 * Lets go of what has passed, so that a property's state does not grow with its age. A stay that nobody has ended by
 * the day after its departure counts as stayed: not every house records arrivals here.
 */
export function closeDay(state: PropertyState, today: number): Append[] {
  const { blocks, waiting } = state.terms;
  const current = blocks.filter(({ to }) => to > today);
  return [
    ...state.items
      .all()
      .filter(({ to }) => to < today)
      .map((item) =>
        state.append({ type: 'StayEnded', item: itemId(item), outcome: 'CHECKED_OUT', to: item.to, refund: 0 }),
      ),
    ...waiting
      .filter(({ from }) => from < today)
      .map(({ id }) => state.append({ type: 'WaitingListLeft', partyId: id, cause: 'WITHDRAWN' })),
    ...(current.length < blocks.length ? [withBlocks(state, current, 'The rooms are back in order.')] : []),
  ];
}

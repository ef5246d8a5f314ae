import { groupBy } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import type { Allocation } from '#libs/inventory/capacity-matrix';
import { freeRuns } from '#libs/inventory/free-runs';
import type { Full, Need } from '#libs/inventory/need';
import type { Advice } from '../selling/advice.js';
import { isRefusal, type Refusal } from '../selling/refusal.js';
import type { PropertyState } from './property-state.js';

/** Rooms for `need`, if every other stay still has one throughout. What `holder` has now counts as free. */
export function findRooms(advice: Advice, state: PropertyState, need: Need, holder?: string): Allocation | Refusal {
  const { matrix } = state;
  return matrix.trial(() => {
    if (holder) matrix.release(holder);
    const question = JSON.stringify([need, [...matrix.allocations.keys()].filter((id) => id.startsWith(CHOSEN))]);
    const placement = advice.place(question, state, need);
    if (placement.outcome === 'placed') return placement.allocation;
    if (placement.outcome === 'full') return { code: 'NOT_CHANGEABLE', message: whyNot(state, need, placement) };
    return { code: 'UNDECIDED', message: 'Whether everyone would still have a room was not settled in time.' };
  });
}

const CHOSEN = 'chosen/';

/** Names rooms one at a time, each the soonest needed again that leaves every other stay a room. */
export function chooseRooms(
  advice: Advice,
  state: PropertyState,
  need: Need,
  holder: string,
  usable: (place: number) => boolean,
): Allocation | Refusal {
  const { matrix, layout } = state;
  const { from, to, size, pool: section } = need;
  return matrix.trial(() => {
    matrix.release(holder);
    const places: number[] = [];
    while (places.length < size) {
      const others = size - places.length - 1;
      const next = matrix.trial(() => {
        if (matrix.freeInSection(section, need) <= others) return undefined;
        if (others > 0) matrix.take(holder, { from, to, size: others, section });
        const runs = [...freeRuns(matrix, matrix.freePlacesInSection(section, need), need)].sort((a, b) => a.to - b.to);
        const candidates = [...groupBy(runs, (run) => run.to).values()].flatMap(
          (alike) =>
            alike.flatMap((run) => run.places.list()).find((room) => layout.places[room].number && usable(room)) ?? [],
        );
        return candidates.find((room) => !isRefusal(findRooms(advice, state, { ...need, size: 1, picked: [room] })));
      });
      if (next === undefined) {
        return {
          code: 'NOT_CHANGEABLE',
          message: `Too few ${layout.pools[section]} rooms are ready for the whole stay.`,
        };
      }
      matrix.take(CHOSEN + next, { from, to, size: 1, section, places: [next] });
      places.push(next);
    }
    return { from, to, size, section, places: places.sort((a, b) => a - b) };
  });
}

function whyNot({ layout, matrix, items }: PropertyState, need: Need, { obstacle }: Full): string {
  const held = obstacle && matrix.allocations.get(obstacle.holder);
  if (!obstacle || !held) {
    const nights = `from ${dateOfDay(need.from)} to ${dateOfDay(need.to)}`;
    return `The ${layout.pools[need.pool]} rooms ${nights} are needed for the stays that are booked.`;
  }
  const use = held.blocked ? 'out of order' : `given to booking ${items.get(obstacle.holder)?.reference}`;
  return `Room ${layout.places[obstacle.place].number} is ${use} from ${dateOfDay(held.from)} to ${dateOfDay(held.to)}.`;
}

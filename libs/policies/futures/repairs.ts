import { maxBy, minBy, range } from '#libs/common/arrays';
import { overlap } from '#libs/inventory/layout';
import type { Assignment, Kind } from './future.js';
import { isKnapsack } from './optimiser.js';

/** A knapsack's table grows as the square of its room, and one party matters little in a larger bin. */
const MOST_ROOM = 500;

/**
 * Turns the best assignment of a future, which has the request in hand in bin `from`, into a good one that has it in
 * `to`; undefined is refusal. These are the swap, swap out and swap in of Van Hentenryck, Bent, Mercier and Vergados
 * 2009, section 5. They need one number for a bin's room, so trips and timed cancellations get a plainer repair.
 */
export function repair(best: Assignment, request: Kind, from: number | undefined, to: number | undefined): Assignment {
  const work = best.copy();
  if (from !== undefined) work.put(from, request, -1);
  // Held back, so that no refill can use the request a second time.
  work.left[request]--;
  const [start] = work.future.spaces;
  const roomy = start.rooms().some((room) => room > MOST_ROOM);
  if (roomy || !isKnapsack(work.future)) return displace(work, request, to);
  if (from !== undefined && to !== undefined) swap(work, request, from, to);
  else if (to !== undefined) swapIn(work, request, to);
  else if (from !== undefined) refill(work, from);
  return work;
}

function swap(work: Assignment, request: Kind, from: number, to: number): void {
  const before = [...work.held[to]];
  empty(work, from);
  empty(work, to);
  commit(work, request, to);
  const roomierFirst = roomIn(work, to) >= roomIn(work, from) ? [to, from] : [from, to];
  const roomiest = roomIn(work, roomierFirst[0]);
  for (const bin of roomierFirst) fill(work, bin, work.left);
  const tooLarge = before.flatMap((count, kind) => (count > 0 && work.typeOf(kind).size > roomiest ? [kind] : []));
  const dearest = maxBy(tooLarge, (kind) => work.typeOf(kind).reward);
  if (dearest === undefined || work.typeOf(dearest).reward <= work.worthOf(from) + work.worthOf(to)) return;
  rescue(
    work,
    before.map((_, kind) => Number(kind === dearest)),
    [from, to],
  );
}

function swapIn(work: Assignment, request: Kind, to: number): void {
  const before = [...work.held[to]];
  empty(work, to);
  commit(work, request, to);
  fill(work, to, work.left);
  const dropped = before.map((count, kind) => Math.max(0, count - work.held[to][kind] + Number(kind === request)));
  const lost = dropped.reduce((total, count, kind) => total + count * work.typeOf(kind).reward, 0);
  if (lost > work.worthOf(to)) rescue(work, dropped, [to]);
}

/** Offers dropped requests to the largest of the other bins. */
function rescue(work: Assignment, dropped: readonly number[], done: readonly number[]): void {
  const [start] = work.future.spaces;
  const others = range(0, start.binCount).filter((bin) => !done.includes(bin));
  const bin = maxBy(others, (other) => start.free(other, start.span.from));
  if (bin === undefined) return;
  const pool = work.held[bin].map((count, kind) => count + Math.min(dropped[kind], work.left[kind]));
  empty(work, bin);
  fill(work, bin, pool);
}

function refill(work: Assignment, bin: number): void {
  empty(work, bin);
  fill(work, bin, work.left);
}

/** Makes room by taking out the cheapest parties in the way, and then fits in whoever it can. */
function displace(work: Assignment, request: Kind, to: number | undefined): Assignment {
  if (to !== undefined) {
    const party = work.typeOf(request);
    const inTheWay = () => {
      const tight = range(party.from, party.to).filter((at) =>
        work.spaces.some((space) => space.free(to, at) < party.size),
      );
      const blocks = (kind: Kind) => tight.some((at) => overlap(work.typeOf(kind), { from: at, to: at + 1 }));
      const kinds = range(0, work.left.length).filter((kind) => work.held[to][kind] > 0 && blocks(kind));
      return minBy(kinds, (kind) => work.typeOf(kind).reward / Math.min(party.size, work.typeOf(kind).size));
    };
    for (let kind; (kind = inTheWay()) !== undefined;) work.put(to, kind, -1);
    commit(work, request, to);
  }
  return work.topUp();
}

function commit(work: Assignment, request: Kind, bin: number): void {
  work.left[request]++;
  work.put(bin, request);
}

function empty(work: Assignment, bin: number): void {
  work.held[bin].forEach((count, kind) => work.put(bin, kind, -count));
}

function roomIn({ spaces: [space] }: Assignment, bin: number): number {
  return space.free(bin, space.span.from);
}

/** The best 0/1 knapsack from `pool`, net of what overbooking would cost. */
function fill(work: Assignment, bin: number, pool: readonly number[]): void {
  const [space] = work.spaces;
  const room = roomIn(work, bin);
  const items = pool.flatMap((count, kind) =>
    range(0, Math.min(count, Math.floor(room / work.typeOf(kind).size))).fill(kind),
  );
  const best = new Float64Array(room + 1);
  const taken = items.map((kind) => {
    const { size, reward } = work.typeOf(kind);
    const takes = new Uint8Array(room + 1);
    for (let load = room; load >= size; load--) {
      if (best[load - size] + reward <= best[load]) continue;
      best[load] = best[load - size] + reward;
      takes[load] = 1;
    }
    return takes;
  });
  const penalty = (size: number) => space.addedPenalty(bin, { ...space.span, size }, work.future.overbooking[bin]);
  let load = minBy(range(0, room + 1), (size) => penalty(size) - best[size]) ?? 0;
  for (let item = items.length - 1; item >= 0; item--) {
    if (!taken[item][load]) continue;
    work.put(bin, items[item]);
    load -= work.typeOf(items[item]).size;
  }
}

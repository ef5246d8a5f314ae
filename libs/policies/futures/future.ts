import { range, sum } from '#libs/common/arrays';
import type { Overbooking } from '#libs/inventory/layout';
import type { Party, Space } from '#libs/inventory/space';

export interface RequestType extends Party {
  readonly reward: number;
}

/** Requests of one type that come in one interval. Kind `interval * types.length + type`. */
export type Kind = number;

/** One sampled future of a pool: the room in each interval, which cancellations raise, and the requests that come. */
export interface Future {
  readonly types: readonly RequestType[];
  readonly spaces: readonly Space[];
  /** One for each bin. */
  readonly overbooking: readonly (Overbooking | undefined)[];
  /** In order of arrival. */
  readonly requests: readonly Kind[];
}

/** A future's requests, some of them in bins. */
export class Assignment {
  private constructor(
    readonly future: Future,
    readonly spaces: readonly Space[],
    /** By bin and kind. */
    readonly held: readonly number[][],
    /** By kind: the requests that are in no bin. */
    readonly left: number[],
  ) {}

  static empty(future: Future): Assignment {
    const { types, spaces, requests } = future;
    const none = () => new Array<number>(spaces.length * types.length).fill(0);
    const left = none();
    for (const kind of requests) left[kind]++;
    return new Assignment(
      future,
      spaces.map((space) => space.copy()),
      range(0, spaces[0].binCount).map(none),
      left,
    );
  }

  copy(): Assignment {
    const spaces = this.spaces.map((space) => space.copy());
    return new Assignment(
      this.future,
      spaces,
      this.held.map((kinds) => [...kinds]),
      [...this.left],
    );
  }

  get worth(): number {
    return sum(this.held.map((_, bin) => this.worthOf(bin)));
  }

  /** A bin's rewards, less the cost of all that is overbooked in it at the end. */
  worthOf(bin: number): number {
    const rewards = this.held[bin].reduce((total, count, kind) => total + count * this.typeOf(kind).reward, 0);
    const last = this.spaces[this.spaces.length - 1];
    return rewards - last.penalty(bin, this.future.overbooking[bin]);
  }

  typeOf(kind: Kind): RequestType {
    return this.future.types[kind % this.future.types.length];
  }

  /** What the bin would have left at its fullest from the request's arrival on. */
  spare(bin: number, kind: Kind): number {
    let least = Infinity;
    for (let at = this.intervalOf(kind); at < this.spaces.length; at++) {
      least = Math.min(least, this.spaces[at].spare(bin, this.typeOf(kind)));
    }
    return least;
  }

  /** A negative count takes requests out. */
  put(bin: number, kind: Kind, count = 1): void {
    for (const space of this.spaces.slice(this.intervalOf(kind))) space.fill(bin, this.typeOf(kind), count);
    this.held[bin][kind] += count;
    this.left[kind] -= count;
  }

  /**
   * Best fit (Van Hentenryck et al. 2009, section 2.2): the fullest bin with true room, or else where overbooking costs
   * least, if it pays.
   */
  fit(kind: Kind): boolean {
    const type = this.typeOf(kind);
    const last = this.spaces[this.spaces.length - 1];
    let best = { bin: -1, cost: type.reward, spare: -Infinity };
    for (let bin = 0; bin < last.binCount; bin++) {
      const overbooking = this.future.overbooking[bin];
      const room = this.spare(bin, kind);
      if (room < 0) continue;
      const [cost, spare] = [last.addedPenalty(bin, type, overbooking), room - (overbooking?.places ?? 0)];
      if (cost < best.cost || (cost === best.cost && spare < best.spare)) best = { bin, cost, spare };
    }
    if (best.bin >= 0) this.put(best.bin, kind);
    return best.bin >= 0;
  }

  /** Fits what it can of the requests left out, the best paying for its room first. */
  topUp(): this {
    const density = (kind: Kind) => {
      const { from, to, size, reward } = this.typeOf(kind);
      return reward / (size * (to - from));
    };
    const waiting = range(0, this.left.length).filter((kind) => this.left[kind] > 0);
    for (const kind of waiting.sort((a, b) => density(b) - density(a))) while (this.left[kind] > 0 && this.fit(kind));
    return this;
  }

  private intervalOf(kind: Kind): number {
    return Math.floor(kind / this.future.types.length);
  }
}

/** The future after a party of this type has been put into a bin for good. */
export function withParty(future: Future, party: Party, bin: number): Future {
  const spaces = future.spaces.map((space) => space.copy());
  for (const space of spaces) space.fill(bin, party);
  return { ...future, spaces };
}

/** Best fit over the requests as they come. */
export function fitInOrder(future: Future): Assignment {
  const assignment = Assignment.empty(future);
  for (const kind of future.requests) assignment.fit(kind);
  return assignment;
}

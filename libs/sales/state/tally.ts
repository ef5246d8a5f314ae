import { sumBy } from '#libs/common/arrays';
import { fareOf } from '../networks/forecast.js';
import type { Item } from './item.js';

export type Counted = Pick<Item, 'from' | 'to' | 'size' | 'pool' | 'family' | 'channel' | 'product'>;

/** What the command in hand has already taken (+1) or given back (-1), which the state does not show yet. */
export type Uncommitted = readonly (readonly [sale: Counted, sign: 1 | -1])[];

/** What it adds to `ItemRegister.heads`. */
export function headsOn(uncommitted: Uncommitted, fare: string): number {
  return sumBy(uncommitted, ([{ product, size }, sign]) => (product && fareOf(product) === fare ? sign * size : 0));
}

/** A running count of the places held by the items that match a test. */
export class Tally {
  total = 0;
  private readonly loads = new Map<number, number>();

  constructor(private readonly matches: (item: Counted) => boolean) {}

  count(item: Counted, sign: 1 | -1): void {
    if (!this.matches(item)) return;
    this.total += sign * item.size;
    for (let segment = item.from; segment < item.to; segment++)
      this.loads.set(segment, this.on(segment) + sign * item.size);
  }

  on(segment: number): number {
    return this.loads.get(segment) ?? 0;
  }
}

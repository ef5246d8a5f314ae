import { fareOf } from '../networks/forecast.js';
import { byBooking, type Item, isLive, itemId } from './item.js';
import { type Counted, Tally } from './tally.js';

/** The live items of an inventory, with the counts that decisions need kept up to date. Ended items are forgotten. */
export class ItemRegister {
  private readonly items = new Map<string, Item>();
  private readonly holds = new Map<string, number>();
  private readonly placeless = new Map<string, Item>();
  private readonly sales = new Map<string, number>();
  private readonly people = new Map<string, number>();
  private readonly tallies = new Map<string, Tally>();
  /** No hold ends before this. It may be too early, as holds that are confirmed do not move it. */
  private earliestExpiry = Infinity;

  get size(): number {
    return this.items.size;
  }

  get(id: string): Item | undefined {
    return this.items.get(id);
  }

  all(): Item[] {
    return [...this.items.values()];
  }

  unseated(): Item[] {
    return [...this.placeless.values()].sort(byBooking);
  }

  sold(product: string): number {
    return this.sales.get(product) ?? 0;
  }

  /** The people who hold places at one fare on one trip, in parties of any size. */
  heads(fare: string): number {
    return this.people.get(fare) ?? 0;
  }

  /** The holds whose time is up. */
  expired(now: number): string[] {
    if (now < this.earliestExpiry) return [];
    this.earliestExpiry = Infinity;
    for (const until of this.holds.values()) this.earliestExpiry = Math.min(this.earliestExpiry, until);
    return [...this.holds].filter(([, until]) => until <= now).map(([id]) => id);
  }

  /** Counted once and kept current from then on. One `key` must always mean the same test. */
  tally(key: string, matches: (item: Counted) => boolean): Tally {
    let tally = this.tallies.get(key);
    if (!tally) {
      this.tallies.set(key, (tally = new Tally(matches)));
      for (const item of this.items.values()) tally.count(item, 1);
    }
    return tally;
  }

  put(item: Item): void {
    const id = itemId(item);
    const before = this.items.get(id);
    if (before) this.count(before, -1);
    this.holds.delete(id);
    this.placeless.delete(id);
    if (!isLive(item)) {
      this.items.delete(id);
      return;
    }
    this.items.set(id, item);
    if (!item.allocation) this.placeless.set(id, item);
    this.count(item, 1);
    if (item.heldUntil === undefined) return;
    this.holds.set(id, item.heldUntil);
    this.earliestExpiry = Math.min(this.earliestExpiry, item.heldUntil);
  }

  private count(item: Item, sign: 1 | -1): void {
    if (item.product) {
      const fare = fareOf(item.product);
      this.sales.set(item.product, this.sold(item.product) + sign);
      this.people.set(fare, this.heads(fare) + sign * item.size);
    }
    for (const tally of this.tallies.values()) tally.count(item, sign);
  }
}

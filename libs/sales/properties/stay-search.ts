import { randomUUID } from 'node:crypto';
import { optional, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import type { Origin } from '#libs/event-store/stream';
import type { DemandLog } from '../selling/demand-log.js';
import { type Offer, quote } from '../selling/offers.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import { stayInput, stayWish } from './stay-input.js';

const searchInput = stayInput.extend({ shopperId: optional(text()) });

export interface StaySearchResult {
  readonly shopperId: string;
  readonly offers: readonly Offer[];
  /** The rules that bar some rates for these dates. */
  readonly restrictions: readonly string[];
}

/** Offers for one property, by dates and number of rooms. */
export class StaySearch {
  constructor(
    private readonly floor: SalesFloor,
    private readonly demandLog: DemandLog,
  ) {}

  async search({ channel }: Origin, raw: unknown): Promise<StaySearchResult> {
    const search = parseInput(searchInput, raw);
    const { shopperId = randomUUID(), roomType, ratePlan } = search;
    const wish = stayWish(search, '');
    const { unmet, ...found } = await this.floor.read([search.propertyId], (floor) => {
      const want = wish.resolve(floor.view);
      const fares = want.state.offering
        .faresFor(want)
        .filter(({ pool, family }) => pool === (roomType ?? pool) && family.code === (ratePlan ?? family.code));
      const restrictions = [...new Set(fares.flatMap(({ restriction }) => restriction ?? []))];
      return { ...quote(floor.selling(this.floor.shopper(channel, shopperId)), [{ ...want, fares }]), restrictions };
    });
    this.demandLog.record(unmet);
    return { shopperId, ...found };
  }
}

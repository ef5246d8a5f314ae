import { range } from '#libs/common/arrays';
import { type Offered, purchaseProbabilities, type Segment } from './model.js';

export interface Member {
  readonly segment: Segment;
  /** Of the mixture's shoppers. */
  readonly share: number;
  /** Where each of the segment's products stands among the mixture's. */
  readonly positions: readonly number[];
}

/** Segments that see the same offer. Offers, sales and margins are indexed by position in `products`. */
export class Mixture {
  readonly members: readonly Member[];
  /** The members that consider each product. */
  readonly considering: readonly (readonly Member[])[];
  /** Closing one product never lowers the sales of another. Only a table can say otherwise. */
  readonly regular: boolean;
  private table?: Float64Array;

  constructor(
    readonly products: readonly number[],
    shares: readonly Pick<Member, 'segment' | 'share'>[],
  ) {
    const positionOf = new Map(products.map((product, at) => [product, at]));
    const considering = products.map((): Member[] => []);
    this.members = shares.map(({ segment, share }) => {
      const member = { segment, share, positions: segment.products.map((product) => positionOf.get(product) ?? -1) };
      for (const at of member.positions) considering[at].push(member);
      return member;
    });
    this.considering = considering;
    this.regular = shares.every(({ segment }) => segment.model !== 'table');
  }

  /** The chance that one shopper buys each product. */
  sales(offered: Offered): Float64Array {
    const sales = new Float64Array(this.products.length);
    for (const { segment, share, positions } of this.members) {
      const seen = positions.map((at) => offered[at]);
      purchaseProbabilities(segment, seen).forEach((probability, at) => (sales[positions[at]] += share * probability));
    }
    return sales;
  }

  /** The sales of every offer, row after row in the order of their bit masks. For a few products only. */
  get salesByMask(): Float64Array {
    if (this.table) return this.table;
    const size = this.products.length;
    this.table = new Float64Array(size << size);
    for (let mask = 1; mask < 1 << size; mask++) this.table.set(this.sales(offerOf(mask, size)), mask * size);
    return this.table;
  }

  salesAt(mask: number): Float64Array {
    return this.salesByMask.subarray(mask * this.products.length, (mask + 1) * this.products.length);
  }

  /** The margin expected from one shopper. */
  value(offered: Offered, margins: ArrayLike<number>): number {
    let value = 0;
    for (const member of this.members) value += memberValue(member, offered, margins);
    return value;
  }
}

/** One member's part of `Mixture.value`. Searches spend their time here, so the common models allocate nothing. */
export function memberValue(
  { segment, share, positions }: Member,
  offered: Offered,
  margins: ArrayLike<number>,
): number {
  let earned = 0;
  if (segment.model === 'logit') {
    let total = segment.noPurchase;
    for (let at = 0; at < positions.length; at++) {
      if (!offered[positions[at]]) continue;
      total += segment.weights[at];
      earned += segment.weights[at] * margins[positions[at]];
    }
    return total > 0 ? (share * earned) / total : 0;
  }
  if (segment.model === 'ranking') {
    const first = positions.findIndex((at) => offered[at]);
    return first < 0 ? 0 : share * segment.reach[first] * margins[positions[first]];
  }
  const seen = positions.map((at) => offered[at]);
  purchaseProbabilities(segment, seen).forEach((probability, at) => {
    if (seen[at]) earned += probability * margins[positions[at]];
  });
  return share * earned;
}

export function offerOf(mask: number, size: number): boolean[] {
  return range(0, size).map((at) => ((mask >> at) & 1) === 1);
}

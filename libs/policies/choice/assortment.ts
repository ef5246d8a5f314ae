import { range } from '#libs/common/arrays';
import { memberValue, type Mixture, offerOf } from './mixture.js';
import type { Offered } from './model.js';
import { searchOffers } from './offer-search.js';

/** What a sale of each product earns beyond the worth of its places. `-Infinity` rules the product out. */
export type Margins = ArrayLike<number>;

export interface Offer {
  readonly offered: Offered;
  /** The margin expected from one shopper. */
  readonly value: number;
}

export interface BestOffer extends Offer {
  /** No offer is worth more. Equal to `value` unless the search ran out of nodes. */
  readonly ceiling: number;
}

/** Up to here, trying every offer is quicker than searching. */
const LISTED = 7;
const [CELLS_FOR_A_NODE, MOST_CELLS] = [250, 2 ** 21];
const OFFERS = range(0, LISTED + 1).map((size) => range(0, 1 << size).map((mask) => offerOf(mask, size)));

/**
 * The offer with the highest expected margin: the one problem at the heart of every choice method. It is NP-hard when
 * segments overlap (Miranda Bront et al. 2009, Theorem 1), so a large market gets a local search, then at most `nodes`
 * of branch and bound. A product with a positive margin stays open where that costs nothing.
 */
export function bestOffer(mixture: Mixture, margins: Margins, nodes: number, start?: Offered): BestOffer {
  if (mixture.products.length <= LISTED) return bestListed(mixture, margins);
  const candidates = candidatesOf(mixture, margins).sort((a, b) => margins[b] - margins[a]);
  const from = mixture.products.map(() => false);
  for (const at of candidates) from[at] = start?.[at] ?? false;
  const local = improve(mixture, margins, candidates, from);
  if (nodes === 0) return { ...local, ceiling: Infinity };
  const cells = Math.min(MOST_CELLS, CELLS_FOR_A_NODE * nodes);
  const { offered, ceiling } = searchOffers(mixture, margins, candidates, local, { nodes, cells });
  return { ...improve(mixture, margins, candidates, [...offered]), ceiling };
}

/** Adds the product that helps most until none does (Miranda Bront et al. 2009, section 4.2.2). */
export function greedyOffer(mixture: Mixture, margins: Margins): Offer {
  const offered = mixture.products.map(() => false);
  const candidates = range(0, offered.length).filter((at) => margins[at] > 0);
  for (let value = 0; ;) {
    let best = -1;
    let bestGain = 1e-12 * value;
    for (const at of candidates) {
      const gain = offered[at] ? 0 : gainOfSwitching(mixture, margins, offered, at);
      if (gain > bestGain) [best, bestGain] = [at, gain];
    }
    if (best < 0) return { offered, value };
    offered[best] = true;
    value += bestGain;
  }
}

/** Where closing a product can only help the others, one that earns nothing is never worth offering. */
function isCandidate({ regular }: Mixture, margin: number): boolean {
  return margin > (regular ? 0 : -Infinity);
}

function candidatesOf(mixture: Mixture, margins: Margins): number[] {
  return range(0, mixture.products.length).filter((at) => isCandidate(mixture, margins[at]));
}

function bestListed(mixture: Mixture, margins: Margins): BestOffer {
  const size = mixture.products.length;
  const table = mixture.salesByMask;
  let allowed = 0;
  for (let at = 0; at < size; at++) if (isCandidate(mixture, margins[at])) allowed |= 1 << at;
  let best = 0;
  let bestValue = 0;
  // Upwards through the subsets, so that of equal offers the fullest is kept.
  for (let mask = -allowed & allowed; mask; mask = (mask - allowed) & allowed) {
    let value = 0;
    for (let at = 0; at < size; at++) if ((mask >> at) & 1) value += table[mask * size + at] * margins[at];
    if (value > bestValue || (value === bestValue && mixture.regular)) [best, bestValue] = [mask, value];
  }
  return { offered: OFFERS[size][best], value: bestValue, ceiling: bestValue };
}

/** Opens or closes single products while that helps. From nothing, in falling order of margin, it solves one logit. */
function improve(mixture: Mixture, margins: Margins, candidates: readonly number[], offered: boolean[]): Offer {
  for (let changed = true; changed;) {
    changed = false;
    for (const at of candidates) {
      const gain = gainOfSwitching(mixture, margins, offered, at);
      const worthwhile = offered[at] || margins[at] <= 0 ? gain > 1e-12 * Math.abs(margins[at]) : gain >= 0;
      if (worthwhile) [offered[at], changed] = [!offered[at], true];
    }
  }
  return { offered, value: mixture.value(offered, margins) };
}

function gainOfSwitching({ considering }: Mixture, margins: Margins, offered: boolean[], at: number): number {
  let gain = 0;
  for (const member of considering[at]) {
    const before = memberValue(member, offered, margins);
    offered[at] = !offered[at];
    gain += memberValue(member, offered, margins) - before;
    offered[at] = !offered[at];
  }
  return gain;
}

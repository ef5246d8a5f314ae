import { sum, sumBy } from '#libs/common/arrays';
import { type Choice, purchaseProbabilities } from '../choice/model.js';
import type { Outlook } from './outlook.js';

/** One class of an itinerary, in passengers. Classes are listed dearest first, and book cheapest first. */
export interface UpsellClass {
  readonly fare: number;
  /** Of those whose first choice it is. */
  readonly mean: number;
  /** The chance that one who is refused tries each dearer class. Nobody tries twice. */
  readonly upsell: readonly number[];
}

/** `share` of the refused buy up, in proportion to the dearer classes' demand (Pun et al., section 6.2). */
export function upsellClasses({ problem, means }: Outlook, classes: readonly number[][], share: number): UpsellClass[] {
  const heads = (product: number) => problem.products[product].uses[0].units;
  const demands = classes.map((members) => sumBy(members, (product) => heads(product) * means[product]));
  return classes.map(([first], rank) => {
    const dearer = demands.slice(0, rank);
    return {
      fare: problem.products[first].fare / heads(first),
      mean: demands[rank],
      upsell: dearer.map((mean) => (mean > 0 ? (share * mean) / sum(dearer) : 0)),
    };
  });
}

/**
 * Where the buyers of a class go when it closes after the cheaper ones, by a choice model with `shoppers` to come in
 * each segment. For a logit segment this is the formula of section 3, with the closed class left out of its sum.
 */
export function chosenUpsell(
  { segments }: Choice,
  shoppers: ArrayLike<number>,
  classes: readonly number[][],
): number[][] {
  const rankOf = new Map(classes.flatMap((members, rank) => members.map((product) => [product, rank] as const)));
  const buyers = classes.map(() => 0);
  const moved = classes.map((_, rank) => Array.from({ length: rank }, () => 0));
  segments.forEach((segment, kind) => {
    if (!segment.products.some((product) => rankOf.has(product))) return;
    const ranks = segment.products.map((product) => rankOf.get(product) ?? -1);
    const salesDownTo = classes.map((_, lowest) => {
      const offered = ranks.map((rank) => rank <= lowest);
      const chances = purchaseProbabilities(segment, offered);
      return classes.map((__, rank) => sumBy(ranks.keys(), (at) => (ranks[at] === rank ? chances[at] : 0)));
    });
    salesDownTo.forEach((open, rank) => {
      const firstChoices = shoppers[kind] * salesDownTo[classes.length - 1][rank];
      buyers[rank] += firstChoices;
      if (rank === 0 || open[rank] === 0) return;
      const gains = moved[rank].map((_, dearer) => Math.max(0, salesDownTo[rank - 1][dearer] - open[dearer]));
      gains.forEach(
        (gain, dearer) => (moved[rank][dearer] += (firstChoices * gain) / Math.max(open[rank], sum(gains))),
      );
    });
  });
  return moved.map((counts, rank) => counts.map((count) => (count > 0 ? count / buyers[rank] : 0)));
}

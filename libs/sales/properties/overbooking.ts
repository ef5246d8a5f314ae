import { sumBy } from '#libs/common/arrays';

/** What may happen on a night with more rooms sold than there are. */
export interface Risk {
  /** That at least one guest is turned away. */
  readonly chance: number;
  /** The number of rooms that are expected to be missing. */
  readonly shortfall: number;
}

/** Each of the `sold` rooms is taken up independently, with the chance `showRate`. */
export function riskOf(sold: number, rooms: number, showRate: number): Risk {
  if (showRate >= 1) return { chance: Number(sold > rooms), shortfall: Math.max(0, sold - rooms) };
  // The chances of 0, 1, ... absences, as far as they leave a shortfall. Logarithms keep the first from underflowing.
  let logMass = sold * Math.log(showRate);
  const masses = Array.from({ length: Math.max(0, sold - rooms) }, (_, absent) => {
    if (absent > 0) logMass += Math.log(((sold - absent + 1) / absent) * ((1 - showRate) / showRate));
    return Math.exp(logMass);
  });
  return {
    chance: sumBy(masses, (mass) => mass),
    shortfall: sumBy(masses.entries(), ([absent, mass]) => mass * (sold - absent - rooms)),
  };
}

/**
 * The rooms to sell beyond those that exist. One more is worth selling while its rate covers the cost of a guest turned
 * away, times the chance that the others fill the house (the static model of Talluri and van Ryzin 2004, section 4.2).
 */
export function bestAllowance(
  rooms: number,
  { places: limit, cost }: { readonly places: number; readonly cost: number },
  rate: number,
  showRate: number,
): number {
  let allowance = 0;
  while (allowance < limit && rate > cost * riskOf(rooms + allowance, rooms - 1, showRate).chance) allowance++;
  return allowance;
}

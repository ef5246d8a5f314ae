import { sum } from '#libs/common/arrays';
import { poissonTails } from '#libs/policies/count-tails';
import type { UpsellClass } from '#libs/policies/limits/upsell';

/** Chances of states. A state's digits count those who have moved up to each class, and last the seats sold. */
type States = Map<number, number>;

/** The exact expectation of an itinerary's revenue under nested limits (Pun et al., section 3). For small blocks. */
export function exactUpsellRevenue(classes: readonly UpsellClass[], limits: readonly number[]): number {
  const base = limits[0] + 1;
  let states: States = new Map([[0, 1]]);
  let revenue = 0;
  for (let rank = classes.length - 1; rank >= 0; rank--) {
    const { fare, mean, upsell } = classes[rank];
    const atLeast = [1, ...poissonTails(mean), 0];
    const byRefused = atLeast.slice(1).map((): States => new Map());
    const place = base ** rank;
    for (const [state, chance] of states) {
      const arriving = Math.floor(state / place) % base;
      const sold = Math.floor(state / place / base);
      for (let demand = 0; demand < byRefused.length; demand++) {
        const joint = chance * (atLeast[demand] - atLeast[demand + 1]);
        const sales = Math.min(limits[rank] - sold, demand + arriving);
        revenue += joint * sales * fare;
        add(byRefused[Math.min(demand, demand + arriving - sales)], (state % place) + (sold + sales) * place, joint);
      }
    }
    // Horner's scheme: the states with r refusals pass through r single refusals.
    states = byRefused.reduceRight((more, fewer) => refuseOne(more, upsell, base, fewer));
  }
  return revenue;
}

function refuseOne(states: States, upsell: readonly number[], base: number, into: States): States {
  const leaves = 1 - sum(upsell);
  for (const [state, chance] of states) {
    add(into, state, chance * leaves);
    upsell.forEach((share, dearer) => {
      const place = base ** dearer;
      const isFull = Math.floor(state / place) % base === base - 1;
      add(into, isFull ? state : state + place, chance * share);
    });
  }
  return into;
}

function add(states: States, state: number, chance: number): void {
  states.set(state, (states.get(state) ?? 0) + chance);
}

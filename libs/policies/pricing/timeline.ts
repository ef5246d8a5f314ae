import { range, sumBy } from '#libs/common/arrays';
import type { Market, Spell } from './market.js';

/** A stretch of time within one spell. */
export interface Step {
  readonly start: number;
  readonly end: number;
  readonly spell: number;
}

/** Steps from `from` on, latest first, in each of which `rateOf` adds up to at most `most`. Periods are never split. */
export function stepsBack(market: Market, from: number, rateOf: (spell: number) => number, most: number): Step[] {
  const whole = market.arrivals === 'periods';
  let start = whole ? Math.ceil(from) : from;
  return market.spells
    .flatMap(({ end }, spell) => {
      const [first, length] = [start, end - start];
      if (length <= 0) return [];
      start = end;
      const count = Math.min(whole ? length : Infinity, Math.max(1, Math.ceil((length * rateOf(spell)) / most)));
      const cuts = range(0, count + 1).map(
        (cut) => first + (whole ? Math.round((cut * length) / count) : (cut * length) / count),
      );
      return range(0, count).map((cut) => ({ start: cuts[cut], end: cuts[cut + 1], spell }));
    })
    .reverse();
}

/** The steps of a recursion that allows one booking in each: the problem's own periods, or slices that short. */
export function periodsBack(market: Market, from: number, rateOf: (spell: number) => number): Step[] {
  return stepsBack(market, from, market.arrivals === 'periods' ? () => Infinity : rateOf, 0.2);
}

/** The demand for a night if every stay that has it paid its price for each night: `base - slope * price`. */
export interface NightDemand {
  readonly base: number;
  readonly slope: number;
}

/** By spell and then night (Nadarajah, Lim and Ding, eq. 9). */
export function nightDemands({ spells, stays, nights }: Market): NightDemand[][] {
  return spells.map(({ base, slope }) => {
    const demands = range(0, nights).map(() => ({ base: 0, slope: 0 }));
    stays.forEach(({ from, to }, stay) => {
      for (let night = from; night < to; night++) {
        demands[night].base += base[stay];
        demands[night].slope += slope[stay] * (to - from);
      }
    });
    return demands;
  });
}

/** All the demand from `from` on as one spell, whose rates are totals. */
export function demandToCome(market: Market, from: number): Spell {
  const steps = stepsBack(market, from, () => 0, 1);
  const total = (term: 'base' | 'slope') =>
    Float64Array.from(market.stays, (_, stay) =>
      sumBy(steps, ({ start, end, spell }) => (end - start) * market.spells[spell][term][stay]),
    );
  const caps = Float64Array.from(market.stays, (_, stay) =>
    Math.min(...steps.map(({ spell }) => market.spells[spell].caps[stay])),
  );
  return { end: Infinity, base: total('base'), slope: total('slope'), caps };
}

import { range } from '#libs/common/arrays';
import type { Market } from './market.js';
import { PriceProgramme } from './price-programme.js';
import type { PriceShape } from './shapes.js';

/** In numbers held, which is about 30 MB. */
const MOST_KEPT = 4e6;

/** A market's programmes, made as they are needed. A night that is sold out splits the rest into runs that are priced apart. */
export class PriceSetter {
  private readonly programmes = new Map<number | string, PriceProgramme>();
  private kept = 0;

  constructor(
    readonly market: Market,
    readonly shape?: PriceShape,
  ) {}

  run(spell: number, from: number, to: number): PriceProgramme {
    const key = (spell * this.market.nights + from) * this.market.nights + to - 1;
    return this.programmes.get(key) ?? this.keep(key, spell, range(from, to));
  }

  /** Between them they cover the nights that have rooms. A shape ties the runs together into one. */
  open(spell: number, rooms: ArrayLike<number>): PriceProgramme[] {
    const { nights } = this.market;
    if (this.shape) {
      const open = range(0, nights).filter((night) => rooms[night] > 0);
      const key = `${spell} ${String(open)}`;
      return open.length > 0 ? [this.programmes.get(key) ?? this.keep(key, spell, open)] : [];
    }
    const runs: PriceProgramme[] = [];
    for (let from = 0, to = 0; from < nights; from = ++to) {
      while (to < nights && rooms[to] > 0) to++;
      if (to > from) runs.push(this.run(spell, from, to));
    }
    return runs;
  }

  private keep(key: number | string, spell: number, nights: readonly number[]): PriceProgramme {
    if ((this.kept += 3 * nights.length ** 2 + 200) > MOST_KEPT) {
      this.programmes.clear();
      this.kept = 0;
    }
    const programme = new PriceProgramme(this.market, this.market.spells[spell], nights, { shape: this.shape });
    this.programmes.set(key, programme);
    return programme;
  }
}

/** What each stay displaces, where each of its nights has a cost of its own. */
export function stayCosts(
  { stays }: Market,
  byNight: ArrayLike<number>,
  costs: Float64Array = new Float64Array(stays.length),
): Float64Array {
  for (let stay = 0; stay < stays.length; stay++) {
    let cost = 0;
    for (let night = stays[stay].from; night < stays[stay].to; night++) cost += byNight[night];
    costs[stay] = cost;
  }
  return costs;
}

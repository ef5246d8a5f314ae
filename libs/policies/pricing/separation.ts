import { range, sumBy } from '#libs/common/arrays';
import type { PriceProgramme } from './price-programme.js';
import type { PriceSetter } from './price-setter.js';

/** Up to this many nights, every set of them is tried where a shape ties their prices together. */
const MOST_ENUMERATED = 8;

/** Which nights to have open, and what that earns. */
export interface Opening {
  readonly open: readonly number[];
  readonly worth: number;
}

/**
 * The open nights for which the best prices' earnings over `costs`, plus a `bonus` for each open night, are highest.
 * Runs of open nights earn independently, so this is a shortest path, and exact. Nadarajah, Lim and Ding search locally
 * instead (Algorithm 3), as is done here only for a shape over many nights.
 */
export function bestOpening(
  setter: PriceSetter,
  spell: number,
  costs: Float64Array,
  bonus: readonly number[],
): Opening {
  const { nights } = setter.market;
  const worthOf = (programme: PriceProgramme) =>
    programme.solve(costs) + sumBy(programme.nights, (night) => bonus[night]);
  if (setter.shape) return searchOpenings(nights, (open) => sumBy(setter.open(spell, open), worthOf));

  // The best for the nights before each one that is closed.
  const best: Opening[] = [{ open: [], worth: 0 }];
  const before = (night: number): Opening =>
    night === 0 ? best[0] : { ...best[night - 1], open: [...best[night - 1].open, 0] };
  for (let to = 1; to <= nights; to++) {
    best[to] = before(to);
    for (let from = 0; from < to; from++) {
      const worth = best[Math.max(0, from - 1)].worth + worthOf(setter.run(spell, from, to));
      if (worth > best[to].worth) best[to] = { open: [...before(from).open, ...range(from, to).fill(1)], worth };
    }
  }
  return best[nights];
}

function searchOpenings(nights: number, worthOf: (open: readonly number[]) => number): Opening {
  const bestOf = (candidates: readonly number[][]) =>
    candidates
      .map((open) => ({ open, worth: worthOf(open) }))
      .reduce((best, other) => (other.worth > best.worth ? other : best));
  if (nights <= MOST_ENUMERATED)
    return bestOf(range(0, 2 ** nights).map((bits) => range(0, nights).map((night) => (bits >> night) & 1)));
  let best = bestOf([0, 1].map((state) => range(0, nights).fill(state)));
  for (;;) {
    const { open } = best;
    const next = bestOf(range(0, nights).map((night) => open.with(night, 1 - open[night])));
    if (next.worth <= best.worth + 1e-9) return best;
    best = next;
  }
}

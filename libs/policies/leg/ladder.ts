import type { Leg } from './leg.js';

/** Shell's sort, since rewards are nearly in order from one round of a search to the next and lists are short. */
const GAPS = [301, 57, 10, 1];
/** States less likely than this are not followed, nor are values that differ by a smaller share told apart. */
const NEGLIGIBLE = 1e-13;

/**
 * One phase of a leg, with the entries of each party size ranked by reward. A state accepts every rung above its
 * cost, and neighbouring states stop at neighbouring rungs, so a step costs states x sizes however many products
 * there are.
 */
export class Ladder {
  /** The leg's entries, in the order of their last ranking. */
  private readonly ranked: Int32Array;
  /** Each size's rungs lie between a top rung of infinite reward and a bottom one of minus infinity. */
  private readonly tops: number[] = [];
  private readonly sizes: number[] = [];
  private sizeCount = 0;
  private rungCount = 0;
  private readonly entries: Int32Array;
  private readonly rewards: Float64Array;
  /** Summed from the top down to each rung: the chance of a request in one step, and that times its reward. */
  private readonly chances: Float64Array;
  private readonly gains: Float64Array;
  /** The probability, summed over steps, of the states for which each rung was the lowest accepted. */
  private readonly stops: Float64Array;

  constructor(private readonly leg: Leg) {
    this.ranked = new Int32Array(leg.units.length).map((_, entry) => entry);
    const rungs = 3 * leg.firsts.reduce((most, first, phase) => Math.max(most, first - leg.firsts[phase - 1] || 0), 0);
    this.entries = new Int32Array(rungs);
    [this.rewards, this.chances, this.gains, this.stops] = [0, 0, 0, 0].map(() => new Float64Array(rungs));
  }

  /** Makes this the ladder of a phase, for steps of the given length. */
  load(phase: number, rewards: Float64Array, length: number): void {
    const { firsts, units, rates } = this.leg;
    const { ranked, chances, gains } = this;
    let rung = 0;
    this.sizeCount = 0;
    for (let first = firsts[phase], end = first; first < firsts[phase + 1]; first = end) {
      while (end < firsts[phase + 1] && units[end] === units[first]) end++;
      rank(ranked, first, end, rewards);
      this.tops[this.sizeCount] = rung;
      this.sizes[this.sizeCount++] = units[first];
      chances[rung] = gains[rung] = this.stops[rung] = 0;
      this.rewards[rung++] = Infinity;
      for (let place = first; place < end; place++, rung++) {
        const entry = ranked[place];
        this.entries[rung] = entry;
        this.rewards[rung] = rewards[entry];
        this.stops[rung] = 0;
        chances[rung] = chances[rung - 1] + length * rates[entry];
        gains[rung] = gains[rung - 1] + length * rates[entry] * rewards[entry];
      }
      this.rewards[rung++] = -Infinity;
    }
    this.rungCount = rung;
  }

  /** One step of Shao 2025, Algorithm 1: from the row of values at `later`, writes the row at `earlier`. */
  stepBack(values: Float64Array, later: number, earlier: number, capacity: number): void {
    // Units beyond all the demand that could still come are worth nothing, and that is often half of them.
    const ample = values[later + capacity] * (1 - NEGLIGIBLE);
    let reach = capacity;
    while (reach > 0 && values[later + reach - 1] >= ample) reach--;
    reach = Math.min(capacity, reach + (this.sizeCount > 0 ? this.sizes[this.sizeCount - 1] : 0));

    values.copyWithin(earlier, later, later + reach + 1);
    for (let group = 0; group < this.sizeCount; group++) this.addGains(group, values, later, earlier, reach);
    for (let left = reach + 1; left <= capacity; left++) values[earlier + left] = values[earlier + reach];
  }

  /** Nearly all the time of a plan is spent here, so the rung is held in locals until the cost leaves it. */
  private addGains(group: number, values: Float64Array, later: number, earlier: number, reach: number): void {
    const { rewards, chances, gains } = this;
    const size = this.sizes[group];
    const end = later + reach;
    const shift = earlier - later;
    let rung = this.tops[group];
    let at = later + size;
    while (at <= end) {
      let cost = values[at] - values[at - size];
      while (rewards[rung + 1] > cost) rung++;
      while (rewards[rung] <= cost) rung--;
      const above = rewards[rung];
      const below = rewards[rung + 1];
      const gain = gains[rung];
      const chance = chances[rung];
      do {
        values[at + shift] += gain - cost * chance;
        if (++at > end) break;
        cost = values[at] - values[at - size];
      } while (cost < above && cost >= below);
    }
  }

  /** One step of Algorithm 2: moves the probability of each state on, under the decisions that the row `later` implies. */
  stepForward(values: Float64Array, later: number, states: Float64Array): void {
    const { rewards, chances, stops, sizeCount, sizes } = this;
    const rungs = sizeCount > 1 ? this.tops.slice() : this.tops;
    const top = rungs[0];
    // Probability only moves down, so rising through the states moves none of it twice.
    for (let left = 1; left < states.length; left++) {
      const probability = states[left];
      if (probability < NEGLIGIBLE) continue;
      for (let group = 0; group < sizeCount && sizes[group] <= left; group++) {
        const cost = values[later + left] - values[later + left - sizes[group]];
        let rung = rungs[group];
        while (rewards[rung + 1] > cost) rung++;
        while (rewards[rung] <= cost) rung--;
        rungs[group] = rung;
        stops[rung] += probability;
        states[left] -= probability * chances[rung];
        states[left - sizes[group]] += probability * chances[rung];
      }
    }
    rungs[0] = top;
  }

  /** Writes, for each entry, the chance that it was accepted, averaged over the forward steps since `load`. */
  tally(accepted: Float64Array, steps: number): void {
    for (let rung = this.rungCount - 1, below = 0; rung >= 0; rung--) {
      if (Number.isFinite(this.rewards[rung])) accepted[this.entries[rung]] = (below += this.stops[rung]) / steps;
      else below = 0;
    }
  }
}

function rank(entries: Int32Array, first: number, end: number, rewards: Float64Array): void {
  for (let pass = end - first > 40 ? 0 : GAPS.length - 1; pass < GAPS.length; pass++) {
    const gap = GAPS[pass];
    for (let next = first + gap; next < end; next++) {
      const entry = entries[next];
      let place = next;
      for (; place - gap >= first && rewards[entries[place - gap]] < rewards[entry]; place -= gap) {
        entries[place] = entries[place - gap];
      }
      entries[place] = entry;
    }
  }
}

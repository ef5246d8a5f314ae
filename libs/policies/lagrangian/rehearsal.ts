import { Random } from '#libs/common/random';
import { type BidPriceTable, priceOfUnits } from '../controls/bid-price-tables.js';
import type { Leg } from '../leg/leg.js';
import type { Sale, Use } from '../problem.js';
import { requestSampler } from '../request-sampler.js';
import type { Relaxation } from './relaxation.js';

/** Four times as many earn no more on the benchmarks. */
const PATHS = 64;

/**
 * Sampled futures under draft tables, which show each leg what a sale is really worth to it: the fare less what the
 * other legs will charge at the time. That is uncertain, and a leg gains by taking the sale only when it is high. A
 * fixed share of the fare hides this, which is why the tightest bound does not give the best policy.
 */
export class Rehearsal {
  /** The middle of what is left of each phase. */
  private readonly moments: readonly number[];
  /** For each resource, the units left at each moment in each path. */
  private readonly states: readonly Int32Array[];
  /** The same for what a resource charges, by the number of units. Filled as needed. */
  private readonly charges: readonly Map<number, Float32Array>[];
  private readonly margins = new Float64Array(PATHS);

  constructor(
    private readonly relaxation: Relaxation,
    private readonly tables: BidPriceTable[],
    private readonly from: number,
    remaining: ArrayLike<number>,
    random: Random,
  ) {
    const { arrivals, phases } = relaxation.demand;
    this.moments = phases.map(({ end }, phase) => {
      const middle = (end + Math.max(from, phases[phase - 1]?.end ?? 0)) / 2;
      return arrivals === 'periods' ? Math.floor(middle) : middle;
    });
    this.states = tables.map(() => new Int32Array(phases.length * PATHS));
    this.charges = tables.map(() => new Map());
    const sample = requestSampler(relaxation.demand);
    for (let path = 0; path < PATHS; path++) {
      const left = Int32Array.from(remaining);
      let phase = 0;
      const recordUntil = (time: number) => {
        for (; phase < phases.length && this.moments[phase] <= time; phase++) {
          for (let resource = 0; resource < left.length; resource++)
            this.states[resource][phase * PATHS + path] = left[resource];
        }
      };
      sample(random, from, (time, product) => {
        recordUntil(time);
        this.offer(relaxation.problem.products[product], time, left);
      });
      recordUntil(Infinity);
    }
  }

  /**
   * Gives each leg in turn a new table, against the tables of the others as they then stand. If all changed at once,
   * each would take up the whole of any slack in a fare.
   */
  revise(tableOf: (resource: number, leg: Leg, rewards: Float64Array) => BidPriceTable): BidPriceTable[] {
    for (const resource of this.tables.keys()) {
      const { leg, rewards } = this.seenFrom(resource);
      this.tables[resource] = tableOf(resource, leg, rewards);
      this.charges[resource].clear();
    }
    return this.tables;
  }

  private offer({ fare, uses }: Sale, time: number, left: Int32Array): void {
    let price = 0;
    for (const use of uses) price += this.charge(use, time, left[use.resource]);
    if (fare >= price) for (const { resource, units } of uses) left[resource] -= units;
  }

  private charge({ resource, units }: Use, time: number, left: number): number {
    return units > left ? Infinity : priceOfUnits(this.tables[resource], time, left, units);
  }

  /** The leg with each entry split in two, a high reward and a low one, that stand for its margins in all paths. */
  private seenFrom(resource: number): { leg: Leg; rewards: Float64Array } {
    const { legs, claims, problem } = this.relaxation;
    const leg = legs[resource];
    const rates = new Float64Array(2 * leg.rates.length);
    const rewards = new Float64Array(rates.length);
    for (const phase of this.moments.keys()) {
      if (leg.times[phase + 1] <= this.from) continue;
      for (let entry = leg.firsts[phase]; entry < leg.firsts[phase + 1]; entry++) {
        const sale = problem.products[claims[resource][leg.claims[entry]].product];
        twoPoints(this.marginsOf(sale, resource, phase)).forEach(({ value, chance }, point) => {
          rewards[2 * entry + point] = value;
          rates[2 * entry + point] = chance * leg.rates[entry];
        });
      }
    }
    const twice = (values: Int32Array) => new Int32Array(rates.length).map((_, entry) => values[entry >>> 1]);
    const firsts = leg.firsts.map((first) => 2 * first);
    return { leg: { ...leg, firsts, claims: twice(leg.claims), units: twice(leg.units), rates }, rewards };
  }

  /** In each path, the fare less what the other resources charge. */
  private marginsOf({ fare, uses }: Sale, resource: number, phase: number): Float64Array {
    const margins = this.margins.fill(fare);
    for (const use of uses) {
      if (use.resource === resource) continue;
      const charges = this.charges[use.resource].get(use.units) ?? this.listCharges(use);
      for (let path = 0; path < PATHS; path++) margins[path] -= charges[phase * PATHS + path];
    }
    return margins;
  }

  private listCharges(use: Use): Float32Array {
    const states = this.states[use.resource];
    const charges = new Float32Array(states.length);
    for (let at = 0; at < states.length; at++)
      charges[at] = this.charge(use, this.moments[Math.floor(at / PATHS)], states[at]);
    this.charges[use.resource].set(use.units, charges);
    return charges;
  }
}

/** Two values with the same chance, mean, variance and skew as the positive samples: Gauss's rule for them. */
export function twoPoints(samples: Float64Array): { value: number; chance: number }[] {
  let [count, first, second, third] = [0, 0, 0, 0];
  for (let at = 0; at < samples.length; at++) {
    const sample = samples[at];
    if (sample <= 0) continue;
    count++;
    first += sample;
    second += sample * sample;
    third += sample * sample * sample;
  }
  if (count === 0) return [];
  const mean = first / count;
  const chance = count / samples.length;
  const spread = Math.sqrt(Math.max(0, second / count - mean * mean));
  if (spread < 1e-3 * mean) return [{ value: mean, chance }];

  const halfSkew = (third / count - mean * (3 * spread * spread + mean * mean)) / (2 * spread * spread * spread);
  const reach = Math.sqrt(1 + halfSkew * halfSkew);
  return [
    { value: mean + spread * (halfSkew + reach), chance: (chance * (reach - halfSkew)) / (2 * reach) },
    { value: mean + spread * (halfSkew - reach), chance: (chance * (reach + halfSkew)) / (2 * reach) },
  ];
}

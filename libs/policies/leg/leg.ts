import type { Demand } from '../problem.js';

/** A product's call on one resource. */
export interface Claim {
  /** Its index in the rates of the demand. */
  readonly product: number;
  readonly units: number;
}

/** The demand on one resource, laid flat: an entry for each phase and each claim that has demand in it. */
export interface Leg {
  readonly arrivals: Demand['arrivals'];
  /** Phase p runs from `times[p]` to `times[p + 1]`, and its entries from `firsts[p]` up to `firsts[p + 1]`. */
  readonly times: Float64Array;
  readonly firsts: Int32Array;
  /** Of each entry: its index among the claims, the units it takes (rising within a phase) and its rate. */
  readonly claims: Int32Array;
  readonly units: Int32Array;
  readonly rates: Float64Array;
}

export function legOf({ arrivals, phases }: Demand, claims: readonly Claim[]): Leg {
  const bySize = [...claims.keys()].sort((a, b) => claims[a].units - claims[b].units);
  const firsts = [0];
  const entries: number[] = [];
  const rates: number[] = [];
  for (const phase of phases) {
    for (const claim of bySize) {
      const rate = phase.rates[claims[claim].product];
      if (rate <= 0) continue;
      entries.push(claim);
      rates.push(rate);
    }
    firsts.push(entries.length);
  }
  return {
    arrivals,
    times: new Float64Array([0, ...phases.map(({ end }) => end)]),
    firsts: new Int32Array(firsts),
    claims: new Int32Array(entries),
    units: new Int32Array(entries.map((claim) => claims[claim].units)),
    rates: new Float64Array(rates),
  };
}

/** What is still expected of a leg. `squares` adds up the square of each request's size: the variance of `units`. */
export function loadOf({ times, firsts, units, rates }: Leg, from: number) {
  const load = { requests: 0, units: 0, squares: 0, sizes: 0 };
  for (let phase = 0; phase + 1 < times.length; phase++) {
    const length = times[phase + 1] - Math.max(from, times[phase]);
    if (length <= 0) continue;
    let sizes = 0;
    for (let entry = firsts[phase]; entry < firsts[phase + 1]; entry++) {
      const requests = length * rates[entry];
      load.requests += requests;
      load.units += requests * units[entry];
      load.squares += requests * units[entry] ** 2;
      if (entry === firsts[phase] || units[entry] !== units[entry - 1]) sizes++;
    }
    load.sizes = Math.max(load.sizes, sizes);
  }
  return load;
}

import type { Demand } from './problem.js';

/** Below this a chance is not worth a term. */
const NEGLIGIBLE = 1e-12;

/**
 * The chances that at least 1, 2, ... `most` requests come from the time `from` on, when `rateOf` picks the requests
 * that count out of each phase's rates. The list ends early where the chances vanish.
 */
export function countTails(
  demand: Demand,
  rateOf: (rates: readonly number[]) => number,
  from: number,
  most = Infinity,
): number[] {
  const inPeriods = demand.arrivals === 'periods';
  let start = inPeriods ? Math.ceil(from) : from;
  const spells = demand.phases.map(({ end, rates }) => {
    const length = Math.max(0, end - start);
    start += length;
    return { length, rate: length > 0 ? rateOf(rates) : 0 };
  });
  const mean = spells.reduce((total, { length, rate }) => total + length * rate, 0);
  const count = Math.min(most, Math.ceil(mean + 8 * Math.sqrt(mean) + 12));
  const masses = inPeriods ? periodMasses(spells, count) : poissonMasses(mean, count);
  let tail = 1;
  return Array.from(masses, (mass) => (tail -= mass)).filter((chance) => chance > NEGLIGIBLE);
}

/** By logarithms, since the chance of none underflows once the mean passes 745. */
function poissonMasses(mean: number, count: number): Float64Array {
  let logMass = -mean;
  return Float64Array.from({ length: count }, (_, k) => Math.exp(k === 0 ? logMass : (logMass += Math.log(mean / k))));
}

function periodMasses(spells: readonly { length: number; rate: number }[], count: number): Float64Array {
  const masses = new Float64Array(count).fill(1, 0, 1);
  for (const { length, rate } of spells) {
    for (let period = 0; period < length && rate > 0; period++) {
      for (let k = count - 1; k >= 0; k--) masses[k] = masses[k] * (1 - rate) + (k > 0 ? masses[k - 1] * rate : 0);
    }
  }
  return masses;
}

/** `countTails` for a Poisson count with this mean. */
export function poissonTails(mean: number): number[] {
  return countTails({ arrivals: 'poisson', phases: [{ end: 1, rates: [mean] }] }, ([rate]) => rate, 0);
}

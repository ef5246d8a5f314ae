import type { Descent } from './search.js';

const MOMENTUM = 0.8;

/**
 * Keeps each fare shared out in full, as some minimiser does, and moves it from the legs that would accept the product
 * to those that would not. Steps scale with the fare and not with demand, so rare products settle as fast as the rest.
 */
export function fareSplitDescent(rounds: number): Descent {
  return {
    rounds,
    triesFluid: true,
    stepper({ relaxation, accepted, requests }) {
      const { count, products, firsts, members } = relaxation.splits;
      const drift = new Float64Array(relaxation.shareCount);
      return (shares, round) => {
        for (let split = 0; split < count; split++) {
          const first = firsts[split];
          const legs = firsts[split + 1] - first;
          if (legs < 2 || requests[split] === 0) continue;
          const { fare } = relaxation.problem.products[products[split]];
          const stride = (2 * fare) / legs / Math.sqrt(round + 1);
          let mean = 0;
          for (let member = first; member < first + legs; member++) mean += accepted[members[member]] / legs;
          for (let member = first; member < first + legs; member++) {
            drift[member] = MOMENTUM * drift[member] + (1 - MOMENTUM) * (accepted[members[member]] - mean);
            shares[members[member]] -= stride * drift[member];
          }
          project(shares, members, first, first + legs, fare);
        }
      };
    },
  };
}

/** Moves some shares to the nearest that are not negative and add up to the fare (Michelot 1986). */
function project(shares: Float64Array, members: Int32Array, first: number, end: number, fare: number): void {
  let cut = -Infinity;
  for (;;) {
    let total = 0;
    let count = 0;
    for (let member = first; member < end; member++) {
      if (shares[members[member]] <= cut) continue;
      total += shares[members[member]];
      count++;
    }
    if (count === 0 || (total - fare) / count <= cut) break;
    cut = (total - fare) / count;
  }
  for (let member = first; member < end; member++) shares[members[member]] = Math.max(0, shares[members[member]] - cut);
}

/** Shao 2025, Algorithm 4, with the stopping rule of the program that was published with it. */
export function subgradientDescent(rounds: number, firstStep: number): Descent {
  return {
    rounds,
    patience: 20,
    stepper({ relaxation, accepted, requests }) {
      const { count, firsts, members } = relaxation.splits;
      return (shares, round) => {
        for (let split = 0; split < count; split++) {
          const stride = (firstStep / Math.sqrt(round + 1)) * requests[split];
          const earnsUnshared = Number(relaxation.surplus(shares, split) >= 0);
          for (let member = firsts[split]; member < firsts[split + 1]; member++) {
            const share = members[member];
            shares[share] = Math.max(0, shares[share] - stride * (accepted[share] - earnsUnshared));
          }
        }
      };
    },
  };
}

import { range, sumBy } from '#libs/common/arrays';
import { estimate } from '#libs/common/statistics';
import type { Nest } from '../controls/nested-limits.js';
import type { Rehearsal } from './rehearsal.js';

export interface Search {
  /** Streams for each estimate of the gradient, and for the final comparison. */
  readonly samples: number;
  readonly rounds: number;
  /** Units to move a limit for each unit of money that it is estimated to add. */
  readonly stepSize: number;
  readonly mostMove: number;
  /** In requests played. */
  readonly budget: number;
  /** A new stream at every call. */
  draw(): Int32Array;
}

/** A step along the gradient or, when its sign has turned, part of the way back (Bertsimas and de Boer 2005, 3.2.2). */
export function nextMove(
  gradient: number,
  last: { gradient: number; move: number },
  { stepSize, mostMove }: Pick<Search, 'stepSize' | 'mostMove'>,
): number {
  const away = (size: number) => Math.trunc(size + 0.5 * Math.sign(size)) || 0;
  if (gradient === 0) return 0;
  if (gradient * last.gradient >= 0) return Math.max(-mostMove, Math.min(mostMove, away(stepSize * gradient)));
  return away((-last.move * Math.abs(gradient)) / (Math.abs(gradient) + Math.abs(last.gradient)));
}

/** Climbs from `start` by finite differences. The climb can end below its start, so the two are then compared. */
export function improveLimits(
  rehearsal: Rehearsal,
  room: ArrayLike<number>,
  start: readonly Nest[],
  search: Search,
): readonly Nest[] {
  let nests = start;
  const history = start.map(({ limits }) => limits.map(() => ({ gradient: 0, move: 0 })));
  for (let round = 1; round <= search.rounds; round++) {
    const gradients = estimateGradients(rehearsal, rehearsal.opening(room, nests), search);
    nests = nests.map((nest, index) => {
      const limits = [...nest.limits];
      for (let rank = 1; rank < limits.length; rank++) {
        const gradient = gradients[rehearsal.counters[index][rank]];
        limits[rank] = Math.max(
          0,
          Math.min(limits[rank - 1], limits[rank] + nextMove(gradient, history[index][rank], search)),
        );
        history[index][rank] = { gradient, move: limits[rank] - nest.limits[rank] };
      }
      return { ...nest, limits };
    });
    if (history.flat().every(({ move }) => move === 0)) break;
  }
  const [before, after] = [start, nests].map((limits) => rehearsal.opening(room, limits));
  const samples = Math.min(search.samples, Math.max(MIN_PATHS, search.budget / (1 + search.draw().length) / 4));
  const gainOn = (stream: Int32Array) => rehearsal.play(stream, after.slice()) - rehearsal.play(stream, before.slice());
  return isClearGain(range(0, samples).map(() => gainOn(search.draw()))) ? nests : start;
}

const MIN_PATHS = 10;

/** Whether gains on fresh sample paths, which the search never saw, are above zero by more than their noise. */
export function isClearGain(gains: readonly number[]): boolean {
  const { mean, standardError } = estimate(gains);
  return gains.length > 1 && mean > standardError;
}

/** From as many streams as the round's share of the budget pays for. */
function estimateGradients(rehearsal: Rehearsal, opening: Float64Array, search: Search): Float64Array {
  const totals = new Float64Array(opening.length);
  const until = rehearsal.work + search.budget / search.rounds;
  let samples = 0;
  do {
    for (const [counter, difference] of rehearsal.differences(search.draw(), opening)) totals[counter] += difference;
  } while (++samples < search.samples && rehearsal.work < until);
  return totals.map((total) => total / samples);
}

/** The paper's step of 0.5 suits its 1,000 streams and fares of about 300. Fewer streams are noisier, and step less. */
export function stepSizeFor(fares: readonly number[], means: ArrayLike<number>, samples: number): number {
  const meanFare = sumBy(fares.entries(), ([at, fare]) => fare * means[at]) / sumBy(fares.keys(), (at) => means[at]);
  return meanFare > 0 ? (150 / meanFare) * Math.min(1, Math.max(0.1, samples / 1000)) : 0;
}

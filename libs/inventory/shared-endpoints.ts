import { overlap, type Span } from './layout.js';

/**
 * How free runs lie to each other (Zhu, Liu, Wang and Wang, SSRN 3477339, definitions 1 and 2). `nse`: any two
 * share their start, share their end, or do not overlap. `strongly-nse`: also, none begins where another ends.
 */
export type RunStructure = 'strongly-nse' | 'nse' | 'general';

export function structureOf(runs: readonly Span[]): RunStructure {
  const somePair = (test: (a: Span, b: Span) => boolean) => runs.some((a) => runs.some((b) => test(a, b)));
  if (somePair((a, b) => overlap(a, b) && a.from !== b.from && a.to !== b.to)) return 'general';
  return somePair((a, b) => a.to === b.from) ? 'nse' : 'strongly-nse';
}

/**
 * An order of trips in which any place where a trip fits will do, provided that the runs are NSE and that the trips
 * can be seated at all (the same paper, Algorithm 7). Runs that overlap form a group with a pivot, a stop that only
 * its longest runs pass. Trips through the pivot go first; the others follow outwards from it.
 */
export function pivotOrder(runs: readonly Span[]): (a: Span, b: Span) => number {
  const rank = ({ from, to }: Span) => {
    const holding = runs.filter((run) => run.from <= from && from < run.to);
    const start = Math.min(...holding.map((run) => run.from));
    const ends = runs.filter((run) => run.from === start).map((run) => run.to);
    const furthest = Math.max(...ends);
    const pivot = Math.max(start, ...ends.filter((end) => end < furthest));
    if (from < pivot && pivot < to) return -1;
    return from >= pivot ? from - pivot : pivot - to;
  };
  return (a, b) => rank(a) - rank(b);
}

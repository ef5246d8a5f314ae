import { contains, type Span } from '#libs/inventory/layout';

/** A party that must have consecutive seats, the same for its whole trip. */
export interface Group extends Span {
  readonly size: number;
}

/** Legs on which nobody boards or alights, and the groups aboard, by their index. */
export interface Stretch extends Span {
  readonly aboard: readonly number[];
}

export function stretchesOf(groups: readonly Group[]): Stretch[] {
  const stops = [...new Set(groups.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  return stops.slice(1).map((to, index) => {
    const span = { from: stops[index], to };
    return { ...span, aboard: [...groups.keys()].filter((group) => contains(groups[group], span)) };
  });
}

/** The stretches that begin with a boarding and end with an alighting. Any other carries a subset of one of these. */
export function peaksOf(groups: readonly Group[]): Stretch[] {
  return stretchesOf(groups).filter(
    ({ from, to, aboard }) =>
      aboard.some((group) => groups[group].from === from) && aboard.some((group) => groups[group].to === to),
  );
}

export function alike(a: Group, b: Group): boolean {
  return a.from === b.from && a.to === b.to && a.size === b.size;
}

/** Large groups first, since they are the hardest to fit. */
export function byBulk(a: Group, b: Group): number {
  return b.size - a.size || b.to - b.from - (a.to - a.from) || a.from - b.from;
}

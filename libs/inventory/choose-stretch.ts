import { keepLeast, range, sumBy } from '#libs/common/arrays';
import type { CapacityMatrix } from './capacity-matrix.js';
import { WHEELCHAIR } from './choose-places.js';
import type { Need } from './need.js';
import { freeStretches } from './stretches.js';

/**
 * The best available seats side by side, where spacing applies. In order of weight: wheelchair places go to those who
 * ask; preferences are met; the seats are those a policy `proposed`; they end a stretch, which leaves the rest whole;
 * no single seat is stranded; they come first in the layout.
 */
export function chooseStretch(matrix: CapacityMatrix, need: Need, proposed?: readonly number[]): number[] | undefined {
  const { layout } = matrix;
  const { pool, size, preferences = [] } = need;
  const spacing = layout.spacingOf(pool) ?? 0;
  let candidates = freeStretches(matrix, pool, need).flatMap(({ first, length }) =>
    range(0, length - size + 1).map((before) => ({ first: first + before, before, after: length - size - before })),
  );
  const prefer = (cost: (candidate: (typeof candidates)[number]) => number | boolean) => {
    if (candidates.length > 1) candidates = keepLeast(candidates, (candidate) => Number(cost(candidate)));
  };
  const preferByCount = (attribute: string, cost: (count: number) => number | boolean) => {
    const marked = layout.placesWith(attribute);
    if (marked) prefer(({ first }) => cost(sumBy(range(first, first + size), (place) => Number(marked.has(place)))));
  };

  if (preferences.includes(WHEELCHAIR)) preferByCount(WHEELCHAIR, (count) => count === 0);
  preferByCount(WHEELCHAIR, (count) => count);
  for (const wish of preferences) if (wish !== WHEELCHAIR) preferByCount(wish, (count) => -count);
  prefer(({ first }) => first !== proposed?.[0]);
  prefer(({ before, after }) => before > 0 && after > 0);
  prefer(({ before, after }) => before + after - spacing === 1);
  return candidates.length > 0 ? range(candidates[0].first, candidates[0].first + size) : undefined;
}

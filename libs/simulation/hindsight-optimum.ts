import { sumBy } from '#libs/common/arrays';
import { capacitiesOf } from '#libs/policies/capacity';
import { lotsOf } from '#libs/policies/coaches/lots';
import { pack, type PackingLimits } from '#libs/policies/coaches/pack';
import type { Problem } from '#libs/policies/problem';
import { emptyMatrices, layOut, withoutOverbooking } from '#libs/policies/resources';
import { packZones } from '#libs/policies/rows/pack-zones';
import { hindsightBound } from './hindsight.js';
import type { Path } from './path.js';

export interface HindsightOptimum {
  /** The revenue of the best choice of requests found, every party whole and in one section. */
  readonly best: number;
  /** No policy earns more on the path. It equals `best` unless a limit ended the search. */
  readonly bound: number;
}

/**
 * What a seller who knew the whole path would earn. As in `hindsightBound`, a request that is later cancelled is taken
 * to need no room and to earn what is not refunded. Where shoppers choose, `best` sells first choices only and
 * `bound` is the LP's. Where sections may be overbooked, `best` does not overbook and `bound` does so for free.
 */
export function hindsightOptimum(
  problem: Problem,
  { arrivals }: Pick<Path, 'arrivals'>,
  limits: PackingLimits = { seconds: 10 },
): HindsightOptimum {
  const retained = sumBy(arrivals, ({ sale, cancellation }) => (cancellation ? sale.fare - cancellation.refund : 0));
  const kept = arrivals.filter(({ cancellation }) => !cancellation);
  const lots = lotsOf(kept.map(({ sale }) => sale));
  const packIn = (stock: Problem) => {
    const matrices = emptyMatrices(stock);
    return packZones(matrices, lots) ?? pack({ matrices, remaining: capacitiesOf(stock) }, lots, limits);
  };
  const { worth: gross, bound } = packIn(problem);
  const overbooked = problem.inventories?.some(({ sections }) => sections.some(({ overbooking }) => overbooking));
  const worth = overbooked ? packIn(onTruePlaces(problem)).worth : gross;
  const choosing = arrivals.some(({ fallbacks }) => fallbacks?.length);
  return { best: retained + worth, bound: choosing ? hindsightBound(problem, { arrivals }) : retained + bound };
}

function onTruePlaces(problem: Problem): Problem {
  const shapes = (problem.inventories ?? []).map((shape) => ({
    ...shape,
    name: shape.kind,
    sections: withoutOverbooking(shape.sections),
  }));
  return { ...problem, ...layOut(shapes) };
}

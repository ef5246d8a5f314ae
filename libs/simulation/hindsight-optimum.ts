import { sumBy } from '#libs/common/arrays';
import { lotsOf } from '#libs/policies/coaches/lots';
import { pack, type PackingLimits } from '#libs/policies/coaches/pack';
import type { Problem } from '#libs/policies/problem';
import { hindsightBound } from './hindsight.js';
import type { Path } from './path.js';
import { SimulatedStock } from './simulated-stock.js';

export interface HindsightOptimum {
  /** The revenue of the best choice of requests found, every party whole and in one section. */
  readonly best: number;
  /** No policy earns more on the path. It equals `best` unless a limit ended the search. */
  readonly bound: number;
}

/**
 * What a seller who knew the whole path would earn. As in `hindsightBound`, a request that is later cancelled is taken
 * to need no room and to earn what is not refunded. Where shoppers choose, `best` sells first choices only and
 * `bound` is the LP's.
 */
export function hindsightOptimum(
  problem: Problem,
  { arrivals }: Pick<Path, 'arrivals'>,
  limits: PackingLimits = { seconds: 10 },
): HindsightOptimum {
  const retained = sumBy(arrivals, ({ sale, cancellation }) => (cancellation ? sale.fare - cancellation.refund : 0));
  const kept = arrivals.filter(({ cancellation }) => !cancellation);
  const lots = lotsOf(kept.map(({ sale }) => sale));
  const { worth, bound } = pack(new SimulatedStock(problem).situation(0), lots, limits);
  const choosing = arrivals.some(({ fallbacks }) => fallbacks?.length);
  return { best: retained + worth, bound: choosing ? hindsightBound(problem, { arrivals }) : retained + bound };
}

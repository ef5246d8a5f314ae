import { groupBy } from '#libs/common/arrays';
import { FluidLp } from '#libs/policies/fluid/fluid-lp';
import type { Problem } from '#libs/policies/problem';
import type { Path } from './path.js';

/**
 * The most that any policy could earn on a path: the LP on the requests that came (Bumpensanti and Wang 2020, eq. 3).
 * A request that is later cancelled is taken to need no room and to earn what is not refunded.
 */
export function hindsightBound(
  { resources }: Pick<Problem, 'resources'>,
  { arrivals }: Pick<Path, 'arrivals'>,
): number {
  let retained = 0;
  for (const { sale, cancellation } of arrivals) if (cancellation) retained += sale.fare - cancellation.refund;
  const kinds = [
    ...groupBy(
      arrivals.filter(({ cancellation }) => !cancellation),
      ({ sale }) => sale,
    ),
  ];
  using lp = new FluidLp({ resources, products: kinds.map(([sale]) => sale) });
  const capacity = resources.map((resource) => resource.capacity);
  return (
    retained +
    lp.solve(
      capacity,
      kinds.map(([, alike]) => alike.length),
    ).revenue
  );
}

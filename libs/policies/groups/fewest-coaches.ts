import { sumBy } from '#libs/common/arrays';
import { countingBound, oneLegBound, twoLegBound } from './coach-bounds.js';
import { firstFit, fitInto, type Train } from './coach-search.js';
import { byBulk, type Group } from './group.js';
import { Budget, type SearchControl } from './search-control.js';

export interface CoachCount<G extends Group> {
  readonly train: Train<G>;
  /** No train with fewer coaches seats every group. */
  readonly bound: number;
  /** The paper's L3, L2 and L4, as far as the search needed them: each starts from the one before. */
  readonly bounds: { readonly counting: number; readonly oneLeg: number; readonly twoLegs: number };
}

const FIRST_SHAKES = 200;
const NODES_FOR_A_SHAKE = 50;

/**
 * The group seat reservation bin packing problem (Clausen et al. 2010, section 4). The paper has only the exact search.
 * Here it takes turns, on growing budgets, with first fit in shaken orders and with the bound on two legs.
 */
export function fewestCoaches<G extends Group>(
  groups: readonly G[],
  width: number,
  control: SearchControl,
): CoachCount<G> {
  const walk = new OrderWalk(groups, width, control);
  let { train } = walk;
  const counting = countingBound(groups, width);
  const oneLeg = train.length > counting ? oneLegBound(groups, width, counting, control) : counting;
  let twoLegs = oneLeg;
  let bound = oneLeg;
  for (let shakes = FIRST_SHAKES; train.length > bound && !control.stopped(); shakes *= 2) {
    control.report(`${train.length} coaches are enough; at least ${bound} are needed`);
    walk.shake(shakes, bound);
    if (walk.train.length < train.length) train = walk.train;
    if (train.length > bound) twoLegs = twoLegBound(groups, width, twoLegs, shakes, control);
    bound = Math.max(bound, twoLegs);
    const budget = new Budget(shakes * NODES_FOR_A_SHAKE, control.stopped);
    while (train.length > bound && !budget.spent) {
      const shorter = fitInto(groups, width, train.length - 1, budget);
      if (shorter) train = shorter;
      else if (!budget.spent) bound = train.length;
    }
  }
  return { train, bound, bounds: { counting, oneLeg, twoLegs } };
}

/** A walk among orders for first fit that never lengthens the train, and drifts towards an empty last coach. */
class OrderWalk<G extends Group> {
  train: Train<G>;
  private order: G[];

  constructor(
    groups: readonly G[],
    private readonly width: number,
    private readonly control: SearchControl,
  ) {
    this.order = groups.toSorted(byBulk);
    this.train = firstFit(this.order, width);
  }

  shake(times: number, enough: number): void {
    const lastLoad = (train: Train) => sumBy(train.at(-1) ?? [], ({ block }) => block.size * (block.to - block.from));
    for (let shake = 0; shake < times && this.train.length > enough && !this.control.stopped(); shake++) {
      const order = this.control.shake(this.order);
      const train = firstFit(order, this.width);
      if ((train.length - this.train.length || lastLoad(train) - lastLoad(this.train)) <= 0) {
        [this.order, this.train] = [order, train];
      }
    }
  }
}

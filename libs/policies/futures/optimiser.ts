import { LRUCache } from 'lru-cache';
import { minBy, range, sumBy } from '#libs/common/arrays';
import { packRows, QUICK_SEARCH, type RowPlan } from '../rows/multiple-knapsack.js';
import { PatternLp } from '../rows/pattern-lp.js';
import { Assignment, type Future, type RequestType } from './future.js';
import { solveMultiPeriod } from './multi-period.js';

/** Whether each bin's room is a single number. */
export function isKnapsack({ spaces }: Future): boolean {
  return spaces.length === 1 && spaces[0].span.to - spaces[0].span.from === 1;
}

/**
 * The optSol of Van Hentenryck et al. 2009, for the futures of one pool. Plain knapsacks are solved by patterns.
 * Anything else is an integer programme if `exact`, and otherwise an LP with the bins merged, whose answer is then
 * fitted into them.
 */
export class Optimiser implements Disposable {
  private readonly lp: PatternLp;
  private readonly plans = new LRUCache<string, RowPlan>({ max: 20_000 });

  constructor(
    types: readonly RequestType[],
    private readonly exact: boolean,
  ) {
    this.lp = new PatternLp(types.map(({ size, reward }) => ({ weight: size, profit: reward })));
  }

  /** Whether `worthOf` depends on which bin a party is in. */
  seesBins(future: Future): boolean {
    return this.exact || isPlain(future);
  }

  worthOf(future: Future): number {
    if (isPlain(future)) return this.packed(future).plan.worth;
    return solveMultiPeriod(this.exact ? future : merged(future), this.exact).worth;
  }

  solve(future: Future): Assignment {
    const assignment = Assignment.empty(future);
    const take = (held: readonly number[], bin: number) =>
      held.forEach((count, kind) => assignment.put(bin, kind, count));
    if (isPlain(future)) {
      const { plan, bins } = this.packed(future);
      plan.patterns.forEach((pattern, rank) => take(pattern, bins[rank]));
    } else if (this.exact) {
      solveMultiPeriod(future, true).held.forEach(take);
    } else {
      const [wanted] = solveMultiPeriod(merged(future), false).held;
      const boarding = (a: RequestType, b: RequestType) => a.from - b.from || b.size - a.size;
      for (const kind of range(0, wanted.length).sort((a, b) => boarding(assignment.typeOf(a), assignment.typeOf(b)))) {
        for (let count = 0; count < wanted[kind] && assignment.fit(kind);) count++;
      }
    }
    return assignment.topUp();
  }

  [Symbol.dispose](): void {
    this.lp[Symbol.dispose]();
  }

  private packed({ types, spaces: [space], requests }: Future) {
    const rooms = space.rooms();
    const bins = range(0, rooms.length).sort((a, b) => rooms[a] - rooms[b]);
    const capacities = bins.map((bin) => rooms[bin]);
    const most = types.map((type) => space.holds(type));
    const counts = types.map(() => 0);
    for (const type of requests) counts[type] = Math.min(counts[type] + 1, most[type]);
    const key = `${capacities.join()} ${counts.join()}`;
    const plan = this.plans.get(key) ?? packRows(this.lp, capacities, counts, (this.exact ? 1000 : 1) * QUICK_SEARCH);
    this.plans.set(key, plan);
    return { plan, bins };
  }
}

function isPlain(future: Future): boolean {
  return isKnapsack(future) && future.overbooking.every((allowance) => !allowance?.places);
}

/** One bin with the room of all, without the requests that fit none of them. */
function merged(future: Future): Future {
  const { types, spaces, requests } = future;
  const allowances = future.overbooking.filter((allowance) => allowance !== undefined);
  const cost = minBy(allowances, (allowance) => allowance.cost)?.cost ?? 0;
  const fits = types.map((type) => spaces[spaces.length - 1].holds(type) > 0);
  return {
    types,
    spaces: spaces.map((space) => space.merged()),
    overbooking: [{ places: sumBy(allowances, ({ places }) => places), cost }],
    requests: requests.filter((kind) => fits[kind % types.length]),
  };
}

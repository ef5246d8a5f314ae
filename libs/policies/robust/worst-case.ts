import { type Entry, Programme, type SearchLimits } from '#libs/solver/programme';
import { type Nest, unitsIn } from '../controls/nested-limits.js';
import type { Outlook } from '../limits/outlook.js';
import type { Problem } from '../problem.js';
import type { Ranges } from './ranges.js';

/** A cap on the units that some products sell together. */
export interface LimitedSet {
  readonly members: readonly (readonly [product: number, units: number])[];
  readonly limit: number;
}

export function setsOf({ products }: Problem, nests: readonly Nest[]): LimitedSet[] {
  return nests.flatMap((nest) =>
    nest.limits.flatMap((limit, rank) => {
      const members = nest.classes
        .slice(rank)
        .flat()
        .map((product) => [product, unitsIn(nest, products[product])] as const);
      return rank === 0 && nest.resource !== undefined ? [] : { members, limit };
    }),
  );
}

/**
 * The worst that demand within the ranges, in any order, can do to limits under standard nesting (Perakis and Roels
 * 2010, Proposition 1): the most regret, or with `regret` off the least revenue, negated. Sales are continuous.
 * `found` is what some demand does, and `bound` what none exceeds. They differ only if the search was stopped.
 */
export function worstCase(
  { problem, room }: Pick<Outlook, 'problem' | 'room'>,
  { low, high }: Ranges,
  sets: readonly LimitedSet[],
  regret: boolean,
  limits: SearchLimits = {},
) {
  const { resources, products } = problem;
  using programme = new Programme('maximise');
  const binary = () => programme.addColumn({ upper: 1, integer: true });
  const demands = products.map((_, product) => programme.addColumn({ lower: low[product], upper: high[product] }));
  const salesAt = (sign: number) =>
    products.map(({ fare }, product) => {
      const sales = programme.addColumn({ cost: sign * fare });
      programme.addRow({
        upper: 0,
        entries: [
          [sales, 1],
          [demands[product], -1],
        ],
      });
      return sales;
    });
  const capacities: LimitedSet[] = resources.map((_, resource) => {
    const members = products.flatMap(({ uses }, product) =>
      uses.flatMap((use) => (use.resource === resource ? [[product, use.units] as const] : [])),
    );
    return { members, limit: room[resource] };
  });
  const load = ({ members }: LimitedSet, sales: readonly number[]) =>
    members.map(([product, units]): Entry => [sales[product], units]);

  if (regret) {
    const hindsight = salesAt(1);
    for (const set of capacities) programme.addRow({ upper: set.limit, entries: load(set, hindsight) });
  }
  const sales = salesAt(-1);
  // A product stops selling only for a reason: its demand ran out, or a limit or a resource that it needs did.
  const reasons = products.map((_, product): Entry[] => {
    const exhausted = binary();
    programme.addRow({
      upper: high[product],
      entries: [
        [demands[product], 1],
        [sales[product], -1],
        [exhausted, high[product]],
      ],
    });
    return [[exhausted, 1]];
  });
  for (const set of [...capacities, ...sets]) {
    const reached = binary();
    programme.addRow({ upper: set.limit, entries: load(set, sales) });
    programme.addRow({ lower: 0, entries: [...load(set, sales), [reached, -set.limit]] });
    for (const [product] of set.members) reasons[product].push([reached, 1]);
  }
  for (const entries of reasons) programme.addRow({ lower: 1, entries });

  const result = programme.search(limits);
  if (result.status === 'infeasible') throw new Error('Limits always allow some sales, yet none were found');
  return { found: result.best?.objective, bound: result.status === 'optimal' ? result.best.objective : result.bound };
}

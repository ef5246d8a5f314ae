import { groupBy, range, sum } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { InventoryNeed, Problem } from '../problem.js';
import type { ValuedGroup } from './seat-bounds.js';

export const PAPER = 'Clausen, Hjorth, Nielsen and Pisinger 2010';

const MOST_GROUPS = 4000;

export interface DemandedGroup extends ValuedGroup, InventoryNeed {
  readonly name: string;
  readonly product: number;
}

/** So many groups of each product, worth its fare, in a list for each pool. */
export function groupsByPool({ products }: Problem, counts: Float64Array): Map<number, DemandedGroup[]> {
  if (sum(counts) > MOST_GROUPS) {
    throw new InputError('method', `there are ${sum(counts)} groups, and the search takes at most ${MOST_GROUPS}`);
  }
  const groups = products.flatMap(({ name, fare, needs = [] }, product) =>
    range(0, counts[product]).map(() => ({ ...needs[0], name, product, worth: fare })),
  );
  return groupBy(groups, ({ pool }) => pool);
}

export function checkOneInventory({ inventories, products }: Problem): void {
  if (inventories?.length !== 1 || products.some(({ needs }) => needs?.length !== 1)) {
    throw new InputError('method', 'groups are seated on one train, with its coaches; "seat-optimum" takes a network');
  }
}

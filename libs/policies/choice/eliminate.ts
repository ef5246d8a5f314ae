import { minBy, sumBy } from '#libs/common/arrays';
import { memberValue, type Mixture } from './mixture.js';

/** A value for every way of deciding some products, by bit mask. */
interface Factor {
  readonly scope: readonly number[];
  readonly values: Float64Array;
}

/**
 * Decides the undecided products exactly, by eliminating them one at a time (non-serial dynamic programming, Bertelè
 * and Brioschi 1972). It suits a day of departures in which each segment looks at a few neighbours, where branching
 * would multiply disputes that have nothing to do with each other. Undefined if it would fill over `cells` of tables.
 */
export function eliminate(
  mixture: Mixture,
  margins: ArrayLike<number>,
  decisions: readonly (boolean | undefined)[],
  cells: number,
): boolean[] | undefined {
  const scopes = mixture.members.map(({ positions }) => positions.filter((at) => decisions[at] === undefined));
  const order = narrowestFirst(scopes, cells - sumBy(scopes, (scope) => 2 ** scope.length));
  if (!order) return undefined;

  const offered = decisions.map((decision) => decision ?? false);
  let factors = mixture.members.map((member, at): Factor => {
    const scope = scopes[at];
    const values = new Float64Array(1 << scope.length);
    for (let mask = 0; mask < values.length; mask++) {
      for (let bit = 0; bit < scope.length; bit++) offered[scope[bit]] = ((mask >> bit) & 1) === 1;
      values[mask] = memberValue(member, offered, margins);
    }
    return { scope, values };
  });

  const steps = order.map(({ product, scope }) => {
    const involved = factors.filter((factor) => factor.scope.includes(product));
    const joint = add(involved, [product, ...scope]);
    const values = new Float64Array(1 << scope.length).map((_, mask) => Math.max(joint[2 * mask], joint[2 * mask + 1]));
    factors = [...factors.filter((factor) => !involved.includes(factor)), { scope, values }];
    return { product, scope, joint };
  });
  for (const { product, scope, joint } of steps.reverse()) {
    const mask = sumBy(scope.keys(), (bit) => (offered[scope[bit]] ? 1 << bit : 0));
    offered[product] = joint[2 * mask + 1] > joint[2 * mask];
  }
  return offered;
}

/** Each product, with those that are still tied to it when its turn comes. */
function narrowestFirst(scopes: readonly (readonly number[])[], cells: number) {
  const tied = new Map<number, Set<number>>();
  const tie = (scope: readonly number[]) => {
    for (const product of scope) tied.set(product, new Set([...(tied.get(product) ?? []), ...scope]));
  };
  if (cells < 0) return undefined;
  scopes.forEach(tie);
  const order: { product: number; scope: number[] }[] = [];
  for (let left = cells, next; (next = minBy(tied, ([, others]) => others.size));) {
    const [product, others] = next;
    if ((left -= 2 ** others.size) < 0) return undefined;
    tied.delete(product);
    for (const set of tied.values()) set.delete(product);
    const scope = [...others].filter((other) => other !== product);
    tie(scope);
    order.push({ product, scope });
  }
  return order;
}

function add(factors: readonly Factor[], scope: readonly number[]): Float64Array {
  const total = new Float64Array(1 << scope.length);
  const indexes = new Int32Array(total.length);
  for (const factor of factors) {
    scope.forEach((product, bit) => {
      const own = factor.scope.includes(product) ? 1 << factor.scope.indexOf(product) : 0;
      for (let mask = 0; mask < 1 << bit; mask++) indexes[mask | (1 << bit)] = indexes[mask] | own;
    });
    for (let mask = 0; mask < total.length; mask++) total[mask] += factor.values[indexes[mask]];
  }
  return total;
}

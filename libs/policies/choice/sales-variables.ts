import { range, sumBy } from '#libs/common/arrays';
import type { Entry, Programme } from '#libs/solver/programme';
import type { Problem, Use } from '../problem.js';
import { refuse } from './family.js';
import { subsetsOf } from './groups.js';
import { marketsOf } from './markets.js';
import type { Mixture } from './mixture.js';
import type { LogitSegment } from './model.js';

/** `printed` gives the published values. `linked` also ties the cuts to all of a segment's sales, and is tighter. */
export type SalesCuts = 'none' | 'printed' | 'linked';

/** The columns of one logit segment: the chance that a shopper buys each product, and that they leave. */
export interface SalesVariables {
  readonly segment: LogitSegment;
  readonly share: number;
  readonly buying: readonly number[];
  readonly leaving: number;
}

/** The rows of one copy of the sales variables for every cohort, or a refusal if some segment is not logit. */
export function countSalesRows(problem: Problem, method: string, cuts: SalesCuts): number {
  return sumBy(marketsOf(problem).cohorts, ({ mixture: { members } }) => {
    const segments = members.map(({ segment }) => segment);
    const other = segments.find(({ model }) => model !== 'logit');
    if (other) refuse(method, `needs logit segments, and "${other.name}" follows the ${other.model} model`);
    const cutRows = sumBy(cuts === 'none' ? [] : pairsOf(segments), ([a, b]) => {
      const shared = a.products.filter((product) => b.products.includes(product)).length;
      return shared && 2 ** shared * (1 + a.products.length + b.products.length - 2 * shared);
    });
    return (
      cutRows +
      sumBy(segments, ({ products }) => 1 + products.length + sumBy(products, (at) => problem.products[at].uses.length))
    );
  });
}

/**
 * The sales-based form of logit choice (Kunnumkal and Talluri 2019, section 2.4) for so many shoppers of a mixture.
 * `entriesOf` says where a use of a resource counts, if that many shoppers were all to make it.
 */
export function addSalesVariables(
  programme: Programme,
  problem: Problem,
  { mixture, shoppers }: { mixture: Mixture; shoppers: number },
  entriesOf: (use: Use, shoppers: number) => Entry[],
  cuts: SalesCuts,
): SalesVariables[] {
  const all = mixture.members.map(({ share, ...member }) => {
    const segment = member.segment as LogitSegment;
    const everyone: Entry = [programme.addRow({ lower: 1, upper: 1 }), 1];
    const leaving = programme.addColumn({ entries: [everyone] });
    const buying = segment.products.map((product) => {
      const { fare, uses } = problem.products[product];
      const entries = [everyone, ...uses.flatMap((use) => entriesOf(use, shoppers * share))];
      return programme.addColumn({ cost: shoppers * share * fare, entries });
    });
    const variables = { segment, share, buying, leaving };
    for (const at of buying.keys()) addOddsRow(programme, variables, at, leaving);
    return variables;
  });
  // The cuts measure time by those who leave, so they have no hold on a segment that always buys.
  const leavers = cuts === 'none' ? [] : all.filter(({ segment }) => segment.noPurchase > 0);
  for (const [a, b] of pairsOf(leavers)) addCuts(programme, a, b, cuts === 'linked');
  return all;
}

/** While a product is open, its buyers and those who leave are in proportion to their weights. */
export function addOddsRow(
  programme: Programme,
  { segment, buying }: SalesVariables,
  at: number,
  leaving: number,
): void {
  const entries: Entry[] = [
    [buying[at], segment.noPurchase / segment.weights[at]],
    [leaving, -1],
  ];
  if (segment.noPurchase > 0) programme.addRow({ upper: 0, entries });
}

/** Both segments find each set of their shared products open for the same time (eqs. 35 to 37). */
function addCuts(programme: Programme, a: SalesVariables, b: SalesVariables, linked: boolean): void {
  const shared = a.segment.products.filter((product) => b.segment.products.includes(product));
  if (shared.length === 0) return;
  const offers = subsetsOf(shared);
  // Agreeing on every exact offer is the same as agreeing on every superset, and sparser.
  const agreement = offers.map(() => programme.addRow({ lower: 0, upper: 0 }));
  for (const [{ segment, buying, leaving }, sign] of [[a, 1] as const, [b, -1] as const]) {
    const { products } = segment;
    const weights = segment.weights.map((weight) => weight / segment.noPurchase);
    const tie = (column: number, parts: readonly number[], weight = 1) =>
      programme.addRow({ lower: 0, upper: 0, entries: [[column, -1], ...parts.map((part): Entry => [part, weight])] });
    const during = offers.map((offer, at) => {
      const weight = 1 + sumBy(offer, (product) => weights[products.indexOf(product)]);
      return programme.addColumn({ entries: [[agreement[at], sign * weight]] });
    });
    if (linked) tie(leaving, during);
    products.forEach((product, position) => {
      if (shared.includes(product)) {
        const whileOpen = during.filter((_, at) => offers[at].includes(product));
        tie(buying[position], whileOpen, weights[position]);
        return;
      }
      const alongside = during.map((column, at) => {
        const within = programme.addRow({ upper: 0, entries: [[column, -1]] });
        const entries: Entry[] = [
          [agreement[at], sign * weights[position]],
          [within, 1],
        ];
        return programme.addColumn({ entries });
      });
      if (linked) tie(buying[position], alongside, weights[position]);
    });
  }
}

function pairsOf<T>(items: readonly T[]): [T, T][] {
  return items.flatMap((item, at) => range(0, at).map((other): [T, T] => [items[other], item]));
}

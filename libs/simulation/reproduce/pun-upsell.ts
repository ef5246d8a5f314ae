import { range, sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { estimate } from '#libs/common/statistics';
import { fareAdjustedValues } from '#libs/policies/limits/seat-values';
import type { UpsellClass } from '#libs/policies/limits/upsell';
import { searchedValues, UpsellSamples } from '#libs/policies/limits/upsell-search';
import { exactUpsellRevenue } from './exact-upsell.js';
import { openingLimits } from './opening-limits.js';
import { type Figure, published, recomputed, type Study } from './study.js';
import { generatedClasses, UPSELL_CASES, upsellProblem } from './upsell-problems.js';

const SHOPPERS = [10, 20, 30, 40, 50];
const CAPACITIES = range(1, 11).map((step) => 5 * step);
/** Demand over capacity, in hundredths, for 2 to 10 classes and each number of shoppers. */
// prettier-ignore
const TABLE_5 = [
  [48, 97, 145, 194, 242], [50, 101, 151, 201, 252], [52, 104, 155, 207, 259],
  [53, 105, 158, 211, 264], [54, 107, 161, 214, 267], [54, 108, 162, 217, 271],
  [55, 109, 164, 218, 272], [55, 110, 165, 220, 275], [55, 110, 166, 221, 276],
];
/** The percentage lost by ignoring upsell, for 2 and 3 classes. */
const TABLE_2 = [[1.33, 3.9, 6.98, 9.04, 11.79], [22.49]];
const SAMPLES = 4000;

/** A cell of either table is the mean over six legs and ten capacities. */
function* tableFigures(
  title: string,
  table: readonly number[][],
  tolerance: number,
  measure: (classes: UpsellClass[], random: Random) => number[],
): Generator<Figure> {
  const random = new Random(1);
  for (const [row, cells] of table.entries()) {
    for (const [column, expected] of cells.entries()) {
      const [count, shoppers] = [row + 2, SHOPPERS[column]];
      const legs = [100, 200, 300].flatMap((scale) =>
        [2, 2.5].map((growth) => generatedClasses(count, shoppers, scale, growth)),
      );
      const actual = estimate(legs.flatMap((classes) => measure(classes, random))).mean;
      yield published(`${title}, ${count} classes, ${shoppers} shoppers`, expected, actual, tolerance);
    }
  }
}

function demandFactors(classes: readonly UpsellClass[]): number[] {
  return CAPACITIES.map((seats) => (100 * sumBy(classes, ({ mean }) => mean)) / seats);
}

function lossesWithoutUpsell(classes: readonly UpsellClass[], random: Random): number[] {
  const most = Math.max(...CAPACITIES);
  const searched = searchedValues(new UpsellSamples(classes, SAMPLES, random), most);
  const independent = fareAdjustedValues(
    classes.map((one) => ({ ...one, upsell: [] })),
    most,
  );
  const fresh = new UpsellSamples(classes, SAMPLES, random);
  return CAPACITIES.map(
    (seats) => 100 * (1 - fresh.revenue(independent.limitsAt(seats)) / fresh.revenue(searched.limitsAt(seats))),
  );
}

function* optimumFigures(): Generator<Figure> {
  for (const { name, network, limits, optimum } of UPSELL_CASES) {
    const revenueAt = (all: readonly (readonly number[])[]) =>
      sumBy(network.trips.entries(), ([at, { classes }]) => exactUpsellRevenue(classes, all[at]));
    const found = openingLimits(upsellProblem(network), 'upsell-nesting').map((nest) => nest.limits);
    yield recomputed(`${name}, exact revenue at the optimum`, optimum, revenueAt(limits), 0.01);
    yield recomputed(`${name}, at the limits found`, optimum, revenueAt(found), 0.01 * optimum);
  }
}

export const punUpsell: Study = {
  paper: 'pun-upsell',
  number: '019',
  title: 'Itinerary-based nesting control with upsell',
  *figures({ quick }) {
    yield* tableFigures('Table 5, demand as % of capacity', TABLE_5, 1, demandFactors);
    if (quick) return;
    yield* optimumFigures();
    yield* tableFigures('Table 2, % lost by ignoring upsell', TABLE_2, 0.7, lossesWithoutUpsell);
  },
};

import { sumBy } from '#libs/common/arrays';
import type { BidPriceTable } from '../controls/bid-price-tables.js';
import { expectedDemand, horizonOf } from '../demand.js';
import { LegDp } from '../leg/leg-dp.js';
import type { Context } from '../method.js';
import type { Problem } from '../problem.js';
import { unitsOn } from '../sale.js';
import { bestOffer } from './assortment.js';
import { legOfRungs, type Line, type RungDemand, rungsOf } from './envelope.js';
import { checkChoice, MOST_LISTED, refuse } from './family.js';
import { marginsAt } from './margins.js';
import { type Cohort, marketsOf, resourcesOf } from './markets.js';
import type { Mixture } from './mixture.js';
import type { Offered } from './model.js';

export interface Decomposition {
  readonly tables: BidPriceTable[];
  /** From full capacity. Infinite where an envelope is approximate, since it then proves nothing. */
  readonly bound: number;
}

/** Markets too large to list get a local search, and an envelope to within a share of its height. */
const ROUGH_TOLERANCE = 2e-3;

/** About half a minute. */
const MOST_STATES = 1e10;

export function checkDecomposition(problem: Problem, method: string): void {
  checkChoice(problem);
  if (statesVisited(problem) > MOST_STATES)
    refuse(method, 'would take too long to value so many places over so much demand');
}

/** By one pass back and one forward through every resource's programme. */
export function statesVisited({ demand, products, resources }: Problem): number {
  const expected = expectedDemand(demand, 0);
  if (demand.arrivals === 'periods') return 2 * horizonOf(demand) * sumBy(resources, ({ capacity }) => capacity);
  return (
    4 *
    sumBy(products.keys(), (at) => expected[at] * sumBy(products[at].uses, (use) => resources[use.resource].capacity))
  );
}

/**
 * One dynamic programme for each resource, with the others charged at fixed prices (Miranda Bront et al. 2009, eqs.
 * 12 to 15). The paper values an empty resource at nothing, which loads the rest of the network on its last place;
 * unless that boundary is asked for, the products that do not use the resource go on selling.
 */
export function decompose(
  problem: Problem,
  prices: ArrayLike<number>,
  time: number,
  { progress, printedBoundary }: Partial<Context> & { printedBoundary?: boolean } = {},
): Decomposition {
  const { resources, demand } = problem;
  const touching = resources.map((): { cohort: Cohort; margins: number[]; value: number }[] => []);
  let atFixedPrices = sumBy(resources.keys(), (resource) => prices[resource] * resources[resource].capacity);
  let exact = !printedBoundary;
  const networkRates = demand.phases.map(() => 0);
  for (const cohort of marketsOf(problem).cohorts.filter((candidate) => candidate.shoppers(time) > 0)) {
    const { mixture } = cohort;
    const margins = marginsAt(problem, mixture.products, prices);
    const { value } = bestOffer(mixture, margins, nodesFor(mixture));
    atFixedPrices += cohort.shoppers(time) * value;
    for (const { phase, rate } of cohort.stretches) networkRates[phase] += rate * value;
    exact &&= mixture.products.length <= MOST_LISTED;
    for (const resource of resourcesOf(problem, mixture.products)) touching[resource].push({ cohort, margins, value });
  }

  let bound = Infinity;
  const times = [0, ...demand.phases.map(({ end }) => end)];
  const tables = resources.map(({ capacity }, resource) => {
    progress?.(resource / resources.length);
    const phases = demand.phases.map((): RungDemand[] => []);
    const ratesElsewhere = [...networkRates];
    let elsewhere = atFixedPrices - prices[resource] * capacity;
    for (const { cohort, margins, value } of touching[resource]) {
      const taken = cohort.mixture.products.map((product) => unitsOn(problem.products[product], resource));
      const units = Math.max(...taken);
      exact &&= taken.every((count) => count === 0 || count === units);
      const uncharged = margins.map((margin, at) => margin + taken[at] * prices[resource]);
      const parties = taken.map((count) => count / units);
      const { closed, lines } = envelope(cohort.mixture, uncharged, parties);
      const rungs = rungsOf(lines, closed);
      for (const { phase, rate } of cohort.stretches) {
        phases[phase].push({ rungs, rate, units });
        ratesElsewhere[phase] += rate * (closed - value);
      }
      elsewhere += cohort.shoppers(time) * (closed - value);
    }
    phases.forEach((rungDemands, phase) => {
      if (printedBoundary)
        rungDemands.push({ rungs: rungsOf([{ earned: ratesElsewhere[phase], sold: 0 }], 0), rate: 1, units: 1 });
      rungDemands.sort((a, b) => a.units - b.units);
    });
    const { leg, rewards } = legOfRungs(demand.arrivals, times, phases);
    // Under the printed boundary values near a fare from above, where the least rounding up would close it.
    const { values, table } = new LegDp(leg, capacity, time).tabulate(rewards, printedBoundary ? 1e6 : undefined);
    bound = Math.min(bound, values[capacity] + elsewhere);
    return table;
  });
  return { tables, bound: exact ? bound : Infinity };
}

function nodesFor({ products }: Mixture): number {
  return products.length <= MOST_LISTED ? Infinity : 0;
}

/** The offers that are best at some cost of the resource, found by trying where known ones cross (Eisner and Severance 1976). */
function envelope(mixture: Mixture, margins: readonly number[], uses: readonly number[]) {
  type Found = Line & { offered: Offered };
  const nodes = nodesFor(mixture);
  const bestAt = (cost: number, start?: Offered): Found => {
    const charged = margins.map((margin, at) => (uses[at] ? margin - cost * uses[at] : margin));
    const { offered } = bestOffer(mixture, charged, nodes, start);
    return { offered, earned: mixture.value(offered, margins), sold: mixture.value(offered, uses) };
  };
  const [narrowest, widest] = [bestAt(Infinity), bestAt(0)];
  const tolerance = nodes ? 1e-10 * widest.earned : ROUGH_TOLERANCE * (widest.earned - narrowest.earned);
  const lines: Line[] = [widest];
  const between = (narrow: Found, wide: Found) => {
    if (wide.sold - narrow.sold < 1e-12 || wide.earned <= narrow.earned) return;
    const cost = (wide.earned - narrow.earned) / (wide.sold - narrow.sold);
    const found = bestAt(cost, wide.offered);
    if (found.earned - cost * found.sold <= wide.earned - cost * wide.sold + tolerance) return;
    lines.push(found);
    if (found.sold < narrow.sold || found.sold >= wide.sold) return;
    between(narrow, found);
    between(found, wide);
  };
  between(narrowest, widest);
  return { closed: narrowest.earned, lines };
}

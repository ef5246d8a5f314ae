import { z } from 'zod';
import { range, sum, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { Random } from '#libs/common/random';
import { capacitiesOf } from '../capacity.js';
import { expectedDemand } from '../demand.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import type { Problem } from '../problem.js';
import { blockNests, type Itinerary, itineraryOf } from './blocks.js';
import { isClearGain } from './improve-limits.js';
import { limitOptions, limitPolicy } from './limit-policy.js';
import { itinerariesOf, type Outlook, outlookOf } from './outlook.js';
import { fareAdjustedValues } from './seat-values.js';
import { chosenUpsell, upsellClasses } from './upsell.js';
import { searchedValues, UpsellSamples } from './upsell-search.js';

/** In steps of a recursion or of a sample, for one plan. */
const MOST_WORK = 2e9;
const SEARCH_BUDGET = 2e8;
const MOST_DRAWS = 4e6;
const LEAST_SAMPLES = 30;

const { solves } = limitOptions;
const common = { purpose: 'limits', appliesTo: EVERY_KIND, check: checkSize } as const;

function withoutUpsell(outlook: Outlook, groups = itinerariesOf(outlook.problem)): Itinerary[] {
  return groups.map((members) => itineraryOf(outlook, members, upsellClasses(outlook, members, 0)));
}

function withUpsell(outlook: Outlook, time: number, share: number): Itinerary[] {
  const { choice } = outlook.problem;
  const shoppers = choice ? expectedDemand(choice.demand, time) : [];
  return itinerariesOf(outlook.problem).map((members) => {
    const chosen = choice && chosenUpsell(choice, shoppers, members);
    const classes = upsellClasses(outlook, members, share);
    return itineraryOf(outlook, members, chosen?.map((upsell, rank) => ({ ...classes[rank], upsell })) ?? classes);
  });
}

function recursionNests({ room }: Outlook, itineraries: readonly Itinerary[]) {
  const values = itineraries.map(({ classes, most }) => fareAdjustedValues(classes, most));
  return blockNests(room, itineraries, values);
}

function checkSize(problem: Problem): void {
  const itineraries = withoutUpsell(outlookOf(problem, { time: 0, remaining: capacitiesOf(problem) }));
  if (sumBy(itineraries, ({ classes, most }) => classes.length * most ** 2) > MOST_WORK) {
    throw new InputError('method', 'there are too many places to value one by one; "davn" fits the problem');
  }
}

export const partitionedLimits = defineMethod({
  ...common,
  name: 'partitioned-limits',
  title: 'A quota for each trip and fare',
  summary: 'Gives each fare on each trip places of its own, with no nesting. A benchmark: nested limits earn more.',
  source: 'Pun, Klabjan, Karaesmen and Shebalov, section 2',
  ...limitPolicy(z.strictObject({ solves }), (_, problem) => {
    const apart = itinerariesOf(problem).flatMap((classes) => classes.map((members) => [members]));
    return (outlook) => recursionNests(outlook, withoutUpsell(outlook, apart));
  }),
});

export const itineraryNesting = defineMethod({
  ...common,
  name: 'itinerary-nesting',
  title: 'Itinerary nesting',
  summary: 'Gives each trip a block of places and nests its fares in that block. It takes it that nobody buys up.',
  source: 'Curry 1990; Wollmer 1992',
  ...limitPolicy(z.strictObject({ solves }), () => (outlook) => recursionNests(outlook, withoutUpsell(outlook))),
});

const schema = z.strictObject({
  solves,
  upsell: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe('The share of refused customers who try a dearer fare. A forecast with segments gives its own'),
  levels: z
    .enum(['search', 'fare-adjusted'])
    .default('search')
    .describe('Search for the limits on simulated demand, or take them from a quicker formula'),
  samples: z.int().min(1).max(20_000).default(2000).describe('The most simulated sales periods for each trip'),
});

export const upsellNesting = defineMethod({
  ...common,
  name: 'upsell-nesting',
  title: 'Itinerary nesting with upsell',
  summary:
    'Gives each trip a block of places, and closes its cheap fares sooner where refused customers are likely to buy ' +
    'a dearer one. It suits a few busy trips better than many thin ones.',
  source: 'Pun, Klabjan, Karaesmen and Shebalov, sections 3 and 4',
  ...limitPolicy(schema, (options, _, { seed }) => (outlook, __, { time }) => {
    const itineraries = withUpsell(outlook, time, options.upsell);
    // Without upsell the recursion is exact, and sampling could only add noise.
    const searched = itineraries.filter(({ classes }) => classes.some(({ upsell }) => sum(upsell) > 0));
    const affordable = affordableSamples(searched, itineraries);
    const formula = itineraries.map(({ classes, most }) => fareAdjustedValues(classes, most));
    const start = blockNests(outlook.room, itineraries, formula);
    if (options.levels === 'fare-adjusted' || searched.length === 0 || affordable < LEAST_SAMPLES) return start;

    const random = new Random(seed);
    const count = Math.min(options.samples, affordable);
    const draw = ({ classes }: Itinerary) => new UpsellSamples(classes, count, random);
    const values = itineraries.map((one, at) =>
      searched.includes(one) ? searchedValues(draw(one), one.most) : formula[at],
    );
    const found = blockNests(outlook.room, itineraries, values);
    const gains = itineraries.map((one, at) => {
      const fresh = draw(one);
      const before = fresh.revenues(start[at].limits);
      return fresh.revenues(found[at].limits).map((revenue, sample) => revenue - before[sample]);
    });
    return isClearGain(range(0, count).map((sample) => sumBy(gains, (own) => own[sample]))) ? found : start;
  }),
});

function affordableSamples(searched: readonly Itinerary[], itineraries: readonly Itinerary[]): number {
  const steps = sumBy(searched, ({ classes, most }) => most * classes.length ** 3);
  const draws = sumBy(itineraries, ({ classes }) => sumBy(classes, ({ mean }) => 1 + mean));
  return Math.floor(Math.min(SEARCH_BUDGET / steps, MOST_DRAWS / draws));
}

import { sumBy } from '#libs/common/arrays';
import { type FittedChoice, type Observation, productsIn, type Tally, tally } from './observations.js';

type List = readonly number[];

const MOST_LISTS = 40;
const MOST_ROUNDS = 500;
/** Akaike's price, in log-likelihood, for one more parameter. */
const PRICE_OF_A_LIST = 1;
/** The search for a list is exact for up to seven products. */
const BEAM = 35;
const LEAST_SHARE = 1e-6;

/**
 * Maximum likelihood over ranked lists, by market discovery (van Ryzin and Vulcano 2015): from shoppers who want one
 * product only, it adds the list that best explains what the others cannot, for as long as that pays. Where the log
 * cannot tell whether shoppers would go further down a list, they are taken not to.
 */
export function estimateRankings(observations: readonly Observation[]): FittedChoice {
  const tallies = tally(observations);
  const products = productsIn(tallies);
  let fit = fitShares(tallies, [[], ...products.map((product) => [product])]);
  for (let added = 0; added < MOST_LISTS; added++) {
    const worth = tallies.map(({ count }, at) => count / fit.probabilities[at]);
    const list = bestList(tallies, worth, products);
    if (fit.lists.some((known) => known.join() === list.join())) break;
    const wider = fitShares(tallies, [...fit.lists, list]);
    if (wider.logLikelihood - fit.logLikelihood < PRICE_OF_A_LIST) break;
    fit = wider;
  }
  const segments = fit.lists.flatMap((list, at) => {
    const segment = { name: `list ${at}`, model: 'ranking', products: list, reach: list.map(() => 1) } as const;
    return list.length > 0 && fit.shares[at] > LEAST_SHARE ? [{ segment, share: fit.shares[at] }] : [];
  });
  return { segments, logLikelihood: fit.logLikelihood };
}

/** Expectation-maximisation for the share of each list (van Ryzin and Vulcano 2017). */
function fitShares(tallies: readonly Tally[], lists: readonly List[]) {
  const shoppers = sumBy(tallies, ({ count }) => count);
  const explaining = tallies.map(({ offered, bought }) =>
    [...lists.keys()].filter((at) => lists[at].find((product) => offered.includes(product)) === bought),
  );
  let shares = lists.map(() => 1 / lists.length);
  let logLikelihood = -Infinity;
  for (let round = 1; ; round++) {
    const probabilities = explaining.map((some) => sumBy(some, (at) => shares[at]));
    const before = logLikelihood;
    logLikelihood = sumBy(tallies.entries(), ([at, { count }]) => count * Math.log(probabilities[at]));
    if (logLikelihood - before < 1e-4 || round === MOST_ROUNDS) return { lists, shares, probabilities, logLikelihood };
    const next = lists.map(() => 0);
    explaining.forEach((some, at) => {
      for (const list of some) next[list] += (tallies[at].count * shares[list]) / (probabilities[at] * shoppers);
    });
    shares = next;
  }
}

/**
 * The list that agrees with the observations of most worth. What the rest of a list can add depends only on the set of
 * products before it, so lists grow one product at a time, and only the best order of each set is kept.
 */
function bestList(tallies: readonly Tally[], worth: readonly number[], products: readonly number[]): List {
  const worthOf = (open: readonly number[], test: (observation: Tally) => boolean) =>
    sumBy(open, (at) => (test(tallies[at]) ? worth[at] : 0));
  let best = { list: [] as List, score: -Infinity };
  // `open` holds the observations in which nothing on the list so far was offered.
  let beam = [{ list: [] as List, settled: 0, open: [...tallies.keys()], promise: 0 }];
  while (beam.length > 0) {
    const longer = new Map<string, (typeof beam)[number]>();
    for (const { list, settled, open } of beam) {
      const score = settled + worthOf(open, ({ bought }) => bought === undefined);
      if (score > best.score * (1 + 1e-9)) best = { list, score };
      for (const product of products) {
        const gain = worthOf(open, ({ bought }) => bought === product);
        const key = [...list, product].sort((a, b) => a - b).join();
        if (gain === 0 || (longer.get(key)?.settled ?? 0) >= settled + gain) continue;
        const left = open.filter((at) => !tallies[at].offered.includes(product));
        const promise = settled + gain + worthOf(left, () => true) / 2;
        longer.set(key, { list: [...list, product], settled: settled + gain, open: left, promise });
      }
    }
    beam = [...longer.values()].sort((a, b) => b.promise - a.promise).slice(0, BEAM);
  }
  return best.list;
}

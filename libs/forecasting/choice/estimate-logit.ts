import { sum, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { type FittedChoice, type Observation, productsIn, tally } from './observations.js';

/** Imagined shoppers in each segment who saw everything and chose evenly. They keep every weight positive and finite. */
const PRIOR_SHOPPERS = 0.5;
const MOST_ROUNDS = 2000;
/** A gain in log-likelihood, for each shopper, below which a round has changed nothing that matters. */
const CONVERGED = 1e-11;

interface Fit {
  readonly products: readonly number[];
  /** For each observation: the positions of the products that the segment saw, and of the one bought (-1 if not its). */
  readonly seen: readonly { readonly offered: readonly number[]; readonly bought?: number }[];
  weights: number[];
  share: number;
}

/**
 * Maximum likelihood for logit segments with the given consideration sets, which may overlap; by default one segment
 * considers everything. Nobody's segment is observed, so each round shares the shoppers out among the segments
 * (Dempster, Laird and Rubin 1977), then takes one minorise-maximise step for the weights (Hunter 2004).
 */
export function estimateLogit(
  observations: readonly Observation[],
  considerationSets: readonly (readonly number[])[] = [productsIn(observations)],
): FittedChoice {
  const tallies = tally(observations);
  const stray = tallies.find(
    ({ bought }) => bought !== undefined && !considerationSets.some((set) => set.includes(bought)),
  );
  if (stray)
    throw new InputError('considerationSets', `product ${stray.bought} was bought, but no segment considers it`);
  if (tallies.length === 0) return { segments: [], logLikelihood: 0 };

  const shoppers = sumBy(tallies, ({ count }) => count);
  const fits = considerationSets.map((products): Fit => ({
    products,
    seen: tallies.map(({ offered, bought }) => ({
      offered: offered.map((product) => products.indexOf(product)).filter((at) => at >= 0),
      bought: bought === undefined ? undefined : products.indexOf(bought),
    })),
    weights: products.map(() => 1),
    share: 1 / considerationSets.length,
  }));

  let logLikelihood = -Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const joint = fits.map(jointProbabilities);
    const totals = tallies.map((_, at) => sumBy(joint, (probabilities) => probabilities[at]));
    const before = logLikelihood;
    logLikelihood = sumBy(tallies.entries(), ([at, { count }]) => count * Math.log(totals[at]));
    if (Math.abs(logLikelihood - before) < CONVERGED * shoppers) break;
    fits.forEach((fit, segment) => {
      const members = tallies.map(({ count }, at) => (count * joint[segment][at]) / totals[at]);
      fit.share = sum(members) / shoppers;
      fit.weights = improvedWeights(fit, members);
    });
  }
  const segments = fits.map(({ products, weights, share }, at) => ({
    segment: { name: `segment ${at + 1}`, model: 'logit', products, weights, noPurchase: 1 } as const,
    share,
  }));
  return { segments, logLikelihood };
}

/** The chance that a shopper is of this segment and does as observed. */
function jointProbabilities({ seen, weights, share }: Fit): number[] {
  return seen.map(({ offered, bought }) => {
    const chosen = bought === undefined ? 1 : (weights[bought] ?? 0);
    return (share * chosen) / (1 + sumBy(offered, (at) => weights[at]));
  });
}

/** Each weight becomes its purchases over its exposure, and buying nothing is treated alike before it is scaled to 1. */
function improvedWeights({ seen, weights }: Fit, members: readonly number[]): number[] {
  const imagined = PRIOR_SHOPPERS / (weights.length + 1);
  const exposureToAll = PRIOR_SHOPPERS / (1 + sum(weights));
  const purchases = weights.map(() => imagined);
  const exposures = weights.map(() => exposureToAll);
  let [left, exposureToLeaving] = [imagined, exposureToAll];
  seen.forEach(({ offered, bought }, at) => {
    const exposure = members[at] / (1 + sumBy(offered, (position) => weights[position]));
    for (const position of offered) exposures[position] += exposure;
    exposureToLeaving += exposure;
    if (bought === undefined) left += members[at];
    else if (bought >= 0) purchases[bought] += members[at];
  });
  return purchases.map((count, at) => count / exposures[at] / (left / exposureToLeaving));
}

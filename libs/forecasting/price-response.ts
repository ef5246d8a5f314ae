import { groupBy, sumBy } from '#libs/common/arrays';
import type { Digest } from './digest.js';

export interface PriceResponse {
  /** The percentage change in requests for a price 1% higher, with its 95% interval. Absent without good evidence. */
  readonly estimate?: { readonly elasticity: number; readonly low: number; readonly high: number };
  readonly explanation: string;
}

/** The requests in one market of one service, all at one price. */
interface Cell {
  readonly count: number;
  readonly logPrice: number;
}

/** A market with fewer requests is often not seen at all, and then neither is its price, which would bias the fit. */
const LEAST_MEAN_COUNT = 5;
const LEAST_COMPARISONS = 12;
const SPELL_DAYS = 56;
const WIDEST_MARGIN = 0.75;

/**
 * A Poisson regression of requests on log price, among services of the same market, weekday and eight weeks. It uses
 * only markets with one posted price a service: where each buyer pays their own, a cheap group would pass for a
 * response to price.
 */
export function priceResponse(finished: readonly Digest[]): PriceResponse {
  const cells = finished.flatMap(({ service: { day }, byMarket, closed }) =>
    Array.from(byMarket, ([market, sightings]) => ({
      stratum: `${day % 7} ${Math.floor(day / SPELL_DAYS)} ${market}`,
      count: sightings.length,
      logPrice: Math.log(sightings[0].price),
      usable: !closed.has(market) && sightings.every(({ price }) => price > 0 && price === sightings[0].price),
    })),
  );
  const strata = [...groupBy(cells, ({ stratum }) => stratum).values()].filter(
    (alike) =>
      alike.every(({ usable }) => usable) &&
      sumBy(alike, ({ count }) => count) >= LEAST_MEAN_COUNT * alike.length &&
      alike.some(({ logPrice }) => logPrice !== alike[0].logPrice),
  );
  const freedom = sumBy(strata, (alike) => alike.length - 1) - 1;
  if (freedom < LEAST_COMPARISONS) {
    return {
      explanation: 'Too few like services have been sold at different posted prices to measure a response to price.',
    };
  }

  let elasticity = 0;
  for (let step = 0; step < 25; step++) {
    const { score, information } = fit(strata, elasticity);
    elasticity += Math.max(-1, Math.min(1, score / information));
  }
  const { information, pearson } = fit(strata, elasticity);
  const margin = 1.96 * Math.sqrt(Math.max(1, pearson / freedom) / information);
  const [low, high] = [elasticity - margin, elasticity + margin];
  if (low > 0) {
    return {
      explanation: 'Dearer services had more requests, so prices have followed demand and its response cannot be told.',
    };
  }
  if (!(high < 0 && margin < WIDEST_MARGIN)) {
    return { explanation: 'Prices have varied too little for their effect to be told from chance.' };
  }
  return {
    estimate: { elasticity, low, high },
    explanation: `A price 1% higher has brought ${(-elasticity).toFixed(1)}% fewer requests. If prices were raised for busy days, the true response is stronger.`,
  };
}

/** The conditional likelihood of Hausman, Hall and Griliches 1984, in which each stratum's own level drops out. */
function fit(strata: readonly (readonly Cell[])[], elasticity: number) {
  let [score, information, pearson] = [0, 0, 0];
  for (const alike of strata) {
    const pull = ({ logPrice }: Cell) => Math.exp(elasticity * (logPrice - alike[0].logPrice));
    const pulls = sumBy(alike, pull);
    const total = sumBy(alike, ({ count }) => count);
    const centre = sumBy(alike, (cell) => pull(cell) * cell.logPrice) / pulls;
    for (const cell of alike) {
      const expected = (total * pull(cell)) / pulls;
      score += (cell.count - expected) * cell.logPrice;
      information += expected * (cell.logPrice - centre) ** 2;
      pearson += (cell.count - expected) ** 2 / expected;
    }
  }
  return { score, information, pearson };
}

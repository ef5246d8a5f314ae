import { expectedDemand } from '../demand.js';
import type { Outlook } from '../limits/outlook.js';
import type { Problem, Product } from '../problem.js';

/** The least and the most requests still to come for each product. */
export interface Ranges {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

const QUARTILE = 0.6745;

/** Each product's own range, if it has one, shrunk in step with its forecast. */
export function rangesLeft({ products, demand }: Problem, time: number): Product['range'][] {
  const [inAll, toCome] = [0, time].map((from) => expectedDemand(demand, from));
  return products.map(({ range }, product) => {
    const share = inAll[product] > 0 ? toCome[product] / inAll[product] : 0;
    return range && { low: range.low * share, high: range.high * share };
  });
}

/**
 * What is left of a product's own range. Without one, the quartiles of its forecast, which is what
 * Perakis and Roels 2010 advise in section 3.1.
 */
export function rangesOf({ problem, means, variances }: Outlook, time: number): Ranges {
  const given = rangesLeft(problem, time);
  const bound = (end: 'low' | 'high') =>
    means.map((mean, product) => {
      return (
        given[product]?.[end] ??
        Math.max(0, mean + (end === 'low' ? -QUARTILE : QUARTILE) * Math.sqrt(variances[product]))
      );
    });
  return { low: bound('low'), high: bound('high') };
}

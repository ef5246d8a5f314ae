import { expectedDemand } from '../demand.js';
import type { Outlook } from '../limits/outlook.js';

/** The least and the most requests still to come for each product. */
export interface Ranges {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

const QUARTILE = 0.6745;

/**
 * A product's own range, shrunk as its demand passes. Without one, the quartiles of its forecast, which is what
 * Perakis and Roels 2010 advise in section 3.1.
 */
export function rangesOf({ problem, means, variances }: Outlook, time: number): Ranges {
  const [inAll, toCome] = [0, time].map((from) => expectedDemand(problem.demand, from));
  const bound = (end: 'low' | 'high') =>
    means.map((mean, product) => {
      const given = problem.products[product].range;
      if (given) return inAll[product] > 0 ? (given[end] * toCome[product]) / inAll[product] : 0;
      return Math.max(0, mean + (end === 'low' ? -QUARTILE : QUARTILE) * Math.sqrt(variances[product]));
    });
  return { low: bound('low'), high: bound('high') };
}

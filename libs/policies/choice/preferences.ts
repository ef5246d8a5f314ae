import type { Random } from '#libs/common/random';
import type { Segment, TableSegment } from './model.js';

/**
 * Draws one shopper: the products that they like better than buying nothing, best first. Buying the first that is
 * offered gives the segment's probabilities for every offer, so all policies can meet the very same shopper.
 */
export function drawPreferences(segment: Exclude<Segment, TableSegment>, random: Random): readonly number[] {
  switch (segment.model) {
    case 'ranking': {
      const patience = random.uniform();
      return segment.products.filter((_, at) => patience < segment.reach[at]);
    }
    // Of exponential clocks, each rings first in proportion to its rate.
    case 'logit':
      return ranked(segment.products, segment.weights, segment.noPurchase, (weight) =>
        weight > 0 ? random.exponential(weight) : Infinity,
      );
    case 'exponomial':
      return ranked(segment.products, segment.utilities, segment.noPurchase, (ideal) => random.exponential(1) - ideal);
  }
}

function ranked(
  products: readonly number[],
  parameters: readonly number[],
  noPurchase: number,
  drawRegret: (parameter: number) => number,
): number[] {
  const limit = drawRegret(noPurchase);
  const regrets = parameters.map(drawRegret);
  const liked: number[] = [];
  for (let at = 0; at < regrets.length; at++) if (regrets[at] < limit) liked.push(at);
  return liked.sort((a, b) => regrets[a] - regrets[b]).map((at) => products[at]);
}

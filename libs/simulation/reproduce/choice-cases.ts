import type { ChoiceFile } from '../files/choice-file.js';

/** How a paper's tables vary one instance. */
export interface Variation {
  readonly periods?: number;
  /** Capacities are rounded to the nearest place. */
  readonly capacityScale?: number;
  readonly loadFactor?: number;
  /** Repeated over the segments in order. */
  readonly noPurchaseWeights?: readonly number[];
}

export function vary(file: ChoiceFile, variation: Variation): ChoiceFile {
  const { periods = file.periods, capacityScale = 1, loadFactor = 1, noPurchaseWeights } = variation;
  return {
    ...file,
    periods,
    resources: file.resources.map(({ id, capacity }) => ({ id, capacity: Math.round(capacity * capacityScale) })),
    segments: file.segments.map((segment, at) => ({
      ...segment,
      arrivalRate: segment.arrivalRate && segment.arrivalRate * loadFactor,
      noPurchaseWeight: noPurchaseWeights?.[at % noPurchaseWeights.length] ?? segment.noPurchaseWeight,
    })),
  };
}

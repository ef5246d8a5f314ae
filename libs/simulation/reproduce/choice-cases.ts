import type { Problem } from '#libs/policies/problem';
import { type ChoiceFile, parseChoiceProblem } from '../files/choice-file.js';

type FileSegment = Omit<ChoiceFile['segments'][number], 'id'>;
type ByName = Readonly<Record<string, number>>;

export interface Case {
  readonly name: string;
  readonly problem: Problem;
}

/** A problem file in short. `fares` lists the products under the resources that they use, joined by plus signs. */
export function instance(
  periods: number,
  capacities: ByName,
  fares: Readonly<Record<string, ByName>>,
  segments: readonly FileSegment[],
): ChoiceFile {
  return {
    periods,
    resources: Object.entries(capacities).map(([id, capacity]) => ({ id, capacity })),
    products: Object.entries(fares).flatMap(([legs, products]) =>
      Object.entries(products).map(([id, fare]) => ({ id, fare, resources: legs.split('+') })),
    ),
    segments: segments.map((segment, at) => ({ id: at + 1, ...segment })),
  };
}

export function logit(arrivalProbability: number, noPurchaseWeight: number, weights: ByName): FileSegment {
  return { arrivalProbability, noPurchaseWeight, weights };
}

export function exponomial(arrivalProbability: number, noPurchaseWeight: number, weights: ByName): FileSegment {
  return { arrivalProbability, noPurchaseWeight, weights, choiceModel: 'exponomial' };
}

export function ranking(arrivalRate: number, preferenceList: string[], transitions: number[]): FileSegment {
  return { arrivalRate, preferenceList, transitions };
}

/** Each row offers the products that it gives a probability for. */
export function table(arrivalProbability: number, rows: readonly ByName[]): FileSegment {
  const choiceTable = rows.map((probabilities) => ({ offer: Object.keys(probabilities), probabilities }));
  const weights = Object.fromEntries(choiceTable.flatMap(({ offer }) => offer.map((product) => [product, 1])));
  return { arrivalProbability, weights, choiceModel: 'table', choiceTable };
}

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

export function caseOf(name: string, file: ChoiceFile, variation: Variation = {}): Case {
  return { name, problem: parseChoiceProblem(vary(file, variation)) };
}

export function casesOf(
  name: string,
  file: ChoiceFile,
  scales: readonly number[],
  weights: readonly (readonly number[])[],
): Case[] {
  return scales.flatMap((capacityScale) =>
    weights.map((noPurchaseWeights) =>
      caseOf(`${name}, scale ${capacityScale}, (${noPurchaseWeights.join(', ')})`, file, {
        capacityScale,
        noPurchaseWeights,
      }),
    ),
  );
}

import { z } from 'zod';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { InventoryKind } from '#libs/inventory/layout';
import type { Controls } from './controls/decide.js';
import type { Request } from './controls/request.js';
import type { Problem } from './problem.js';

/** What a method is for. The console groups methods by it. */
export type Purpose =
  | 'baseline'
  | 'automatic'
  | 'network'
  | 'seating'
  | 'choice'
  | 'limits'
  | 'robust'
  | 'pricing'
  | 'bound'
  | 'analysis'
  | 'custom';

/** An entry of the registry: a policy, an analysis, or both. */
export interface Method<Options = unknown> {
  /** In kebab case. Stored in the log, so it never changes. */
  readonly name: string;
  readonly title: string;
  /** What it does and when to pick it, for staff who have read no paper. */
  readonly summary: string;
  /** Authors, year and the place in the paper. */
  readonly source: string;
  readonly purpose: Purpose;
  readonly appliesTo: readonly InventoryKind[];
  /** A flat, strict object in which every field has a description and a default. Forms are drawn from it. */
  readonly options: z.ZodType<Options>;
  /** Throws an InputError, at once, if the problem is of the wrong shape or too large, naming a method that fits. */
  check?(problem: Problem, options: Options): void;
  /** A method that can start from a part-sold stock takes `situation`; without one, nothing is sold yet. */
  solve?(problem: Problem, options: Options, context: Context, situation?: Situation): Solution;
  readonly policy?: Policy<Options>;
}

export interface Solution {
  /** A ceiling on expected revenue, or for an analysis the proven limit on what it optimises. */
  readonly bound: number;
  /** Whatever else is worth showing, as JSON. */
  readonly details?: Readonly<Record<string, unknown>>;
}

export interface Policy<Options = unknown> {
  planner(problem: Problem, options: Options, context: Context): Planner;
  /** When to plan again, ascending and after 0. Every policy also plans at the start and after a new forecast. */
  schedule?(problem: Problem, options: Options): readonly number[];
  /**
   * Also plans for each request that has room. Live, that happens in a solver thread under a deadline, after which
   * the published controls decide.
   */
  readonly perRequest?: boolean;
  /** Sells without a forecast. */
  readonly needsNoForecast?: boolean;
  /** For comparison in simulation and what-if; not offered for live sales. */
  readonly benchmarkOnly?: boolean;
  /** Hands over to another policy, once whoever runs it has backtested the candidates. Until then, it plans itself. */
  readonly picker?: Picker<Options>;
}

/** A method by name, with options as the user gave them. */
export interface MethodChoice {
  readonly name: string;
  readonly options?: unknown;
}

export interface Picker<Options = unknown> {
  /** The first is the yardstick. Those that do not suit the problem are left out of the backtest. */
  candidates(problem: Problem, options: Options): readonly MethodChoice[];
  /** `evidence` says what the trials were run on, such as "13 past weeks". */
  pick(trials: readonly Trial[], evidence: string, options: Options): PolicyPick;
}

/** What a candidate earned on each of the backtest's cases. All candidates meet the same cases. */
export interface Trial {
  readonly policy: MethodChoice;
  readonly revenues: readonly number[];
}

export interface PolicyPick {
  readonly policy: MethodChoice;
  readonly explanation: string;
  /** Each candidate's gain over the yardstick as a share of its revenue, with a 95% interval. */
  readonly gains: readonly { policy: MethodChoice; gain: number; low: number; high: number }[];
}

/** Kept between plans, and between the runs of a simulation, so that its solver models stay warm. */
export interface Planner extends Partial<Disposable> {
  plan(situation: Situation): Controls;
}

/** All that a planner knows of the present. It must leave it unchanged. */
export interface Situation {
  readonly time: number;
  /** Units left of each resource. */
  readonly remaining: ArrayLike<number>;
  /**
   * The units of each resource that cancellations are expected to give back, less any that are on sale only by
   * overbooking. Where this is given, the problem's demand leaves out the requests that will be cancelled too.
   */
  readonly releases?: ArrayLike<number>;
  /** Sales of each product so far, less cancellations. */
  readonly sold: ArrayLike<number>;
  /** As `Stock.heads`. */
  readonly heads?: ArrayLike<number>;
  /** Requests for each product so far, refused ones and the one in hand included. Only a simulation counts them. */
  readonly asked?: ArrayLike<number>;
  /** One for each of the problem's inventories. */
  readonly matrices: readonly CapacityMatrix[];
  /** The controls in force, if they were planned for this same problem. */
  readonly controls?: Controls;
  /** The request in hand, when a per-request policy plans for one. */
  readonly request?: Omit<Request, 'draw'>;
}

export interface Context {
  /** The only source of randomness: equal seeds give equal results. */
  readonly seed: number;
  /** Reports the share of the work that is done, from 0 to 1. */
  readonly progress?: (share: number, note?: string) => void;
  /** A long search asks now and then, and returns its best so far once this is true. */
  readonly stopped?: () => boolean;
}

/** Infers the type of the options from their schema. */
export function defineMethod<Options>(
  method: { options: z.ZodType<Options> } & Method<NoInfer<Options>>,
): Method<Options> {
  return method;
}

export const EVERY_KIND: readonly InventoryKind[] = ['departure', 'property', 'show'];

/** The option of every analysis that may not finish. */
export const timeLimit = z
  .number()
  .positive()
  .max(3600)
  .default(30)
  .describe('Seconds to search before giving the best so far');

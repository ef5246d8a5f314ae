import type { AssignmentMode, InventoryKind, Section, Span } from '#libs/inventory/layout';
import type { Need } from '#libs/inventory/need';
import type { Choice } from './choice/model.js';

/**
 * What every method plans for, as plain data: a file, a paper's instance or a live network with its forecast.
 * Resources, products and inventories are known by their index. Time runs from 0 to the end of the last phase.
 */
export interface Problem {
  readonly resources: readonly Resource[];
  readonly products: readonly Product[];
  /** With a choice model, the demand that each product sees while everything is open. */
  readonly demand: Demand;
  /** How shoppers pick among the products on offer. Without it, each wants one product and no other. */
  readonly choice?: Choice;
  /** The places behind the resources. Without them, only the count on each resource limits a sale. */
  readonly inventories?: readonly InventoryShape[];
}

/** One pool on one leg or night. */
export interface Resource {
  readonly name: string;
  /** With nothing sold. */
  readonly capacity: number;
  /** The listed price of one unit, where fares are made of nightly rates. */
  readonly rate?: number;
}

/** What one sale takes and earns. */
export interface Sale {
  /** For the whole party. */
  readonly fare: number;
  /** At most one entry for each resource. */
  readonly uses: readonly Use[];
  /** The same in places, when the problem has inventories. */
  readonly needs?: readonly InventoryNeed[];
}

/** Each trip, fare and party size is a product of its own. */
export interface Product extends Sale {
  readonly name: string;
  /** The chance that a sale is cancelled, with a full refund, before the horizon ends. */
  readonly cancellation?: number;
  /** A low and a high guess of its requests over the whole horizon, for robust controls. */
  readonly range?: { readonly low: number; readonly high: number };
}

export interface Use {
  readonly resource: number;
  readonly units: number;
}

export interface InventoryNeed extends Need {
  readonly inventory: number;
}

export interface Demand {
  /** `periods`: at most one request in each whole unit of time, so rates are probabilities that add up to 1 or less. */
  readonly arrivals: 'poisson' | 'periods';
  readonly phases: readonly Phase[];
  /** How far a learned forecast has been seen to err. Without it, the rates are taken to be exact. */
  readonly uncertainty?: Uncertainty;
  /** For each product of Poisson demand, the relative deviation of its level, which is gamma and drawn once a run. */
  readonly spreads?: readonly number[];
}

/** A count of requests with mean m has a variance of `dispersion` x m + (`spread` x m)^2. */
export interface Uncertainty {
  /** 1 for requests that come independently, and more where they come in bunches. */
  readonly dispersion: number;
  /** The relative error in the level of demand. */
  readonly spread: number;
}

/** Demand is steady from the end of the phase before until `end`. */
export interface Phase {
  readonly end: number;
  /** Requests for each product in a unit of time. */
  readonly rates: readonly number[];
}

export interface InventoryShape {
  readonly kind: InventoryKind;
  readonly assignment: AssignmentMode;
  readonly sections: readonly Section[];
  /** The segments that are planned. */
  readonly extent: Span;
  /** Its resources are consecutive from this one: pool by pool, and within a pool segment by segment. */
  readonly firstResource: number;
}

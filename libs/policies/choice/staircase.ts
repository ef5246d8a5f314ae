import { type Entry, Programme, shadowPrices } from '#libs/solver/programme';
import { type BestOfferControls, tablesByTime } from '../controls/best-offer.js';
import type { Solution } from '../method.js';
import type { Stage } from './stages.js';

export interface AffineSolution {
  readonly bound: number;
  /** For each stage, the price of each resource. Prices never rise from one stage to the next. */
  readonly prices: readonly Float64Array[];
}

/**
 * The capacity rows of the affine relaxations (Kunnumkal and Talluri 2019, sections 2.5 and 5.1): the stock expected at
 * the start of a stage must cover the chance that the resource is on offer during it. That holds for a stage of any
 * length. A variable for each stock keeps the rows sparse.
 */
export class Staircase implements Disposable {
  readonly programme = new Programme('maximise');
  private readonly resources: number;

  constructor(
    private readonly stages: readonly Stage[],
    capacity: ArrayLike<number>,
  ) {
    const { programme } = this;
    this.resources = capacity.length;
    for (let row = 0; row < 2 * stages.length * capacity.length; row++) programme.addRow({ upper: 0 });
    for (let resource = 0; resource < capacity.length; resource++) {
      for (let stage = 0; stage <= stages.length; stage++) {
        const entries: Entry[] = [];
        if (stage > 0) entries.push([this.useRow(stage - 1, resource), 1]);
        if (stage < stages.length)
          entries.push([this.useRow(stage, resource), -1], [this.offerRow(stage, resource), -1]);
        // After a last stage of one period the stock cannot be negative anyway, and must then carry no price.
        const lower = stage < stages.length ? -Infinity : -1e-6;
        programme.addColumn({ lower, upper: stage === 0 ? capacity[resource] : Infinity, entries });
      }
    }
  }

  /** Takes the units that a stage is expected to sell. Its dual is the price mu of the next period. */
  useRow(stage: number, resource: number): number {
    return (this.stages.length + stage) * this.resources + resource;
  }

  /** Takes the chance that the resource is on offer. Its dual is gamma. */
  offerRow(stage: number, resource: number): number {
    return stage * this.resources + resource;
  }

  pricesOf(duals: Float64Array): Float64Array[] {
    return this.stages.map((_, stage) => shadowPrices(duals, this.resources, this.useRow(stage, 0)));
  }

  [Symbol.dispose](): void {
    this.programme[Symbol.dispose]();
  }
}

export function affineControls(stages: readonly Stage[], { prices }: AffineSolution): BestOfferControls {
  const changes = stages.slice(1).map(({ from }) => from);
  return { kind: 'best-offer', tables: tablesByTime(changes, prices) };
}

export function affineSolution(stages: readonly Stage[], { bound, prices }: AffineSolution): Solution {
  return { bound, details: { stages: stages.map(({ from }, at) => ({ from, bidPrices: [...prices[at]] })) } };
}

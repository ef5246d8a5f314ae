import { range } from '#libs/common/arrays';
import type { View } from '#libs/event-store/command';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { Stock } from '#libs/policies/controls/request';
import type { InventoryNeed, InventoryShape, Problem } from '#libs/policies/problem';
import { expectReleases } from '../properties/planning-window.js';
import { isProperty } from '../properties/property-state.js';
import { type InventoryState, inventoryStream } from '../state/inventory-state.js';
import { headsOn, type Uncommitted } from '../state/tally.js';
import { fareOf } from './forecast.js';
import { type PlanningBasis, problemTime } from './planning-basis.js';
import type { SituationData } from './situation-data.js';

const faresByProblem = new WeakMap<Problem, (string | undefined)[]>();

/** Each fare's name, at the first of its products, under which parties of every size are counted. */
function countedFares(problem: Problem): (string | undefined)[] {
  let fares = faresByProblem.get(problem);
  if (!fares) {
    const seen = new Set<string>();
    fares = problem.products.map(({ name }) => (seen.size < seen.add(fareOf(name)).size ? fareOf(name) : undefined));
    faresByProblem.set(problem, fares);
  }
  return fares;
}

/** The live states of a network, seen through the indexes of a planned problem. */
export class LiveStock implements Stock {
  readonly problem: Problem;
  readonly shapes: readonly InventoryShape[];
  readonly members: readonly InventoryState[];

  constructor(
    private readonly basis: PlanningBasis,
    private readonly view: View,
    private readonly uncommitted: Uncommitted = [],
  ) {
    this.problem = basis.problem;
    this.shapes = basis.problem.inventories ?? [];
    this.members = view.states(basis.inventoryIds.map(inventoryStream));
  }

  get matrices(): CapacityMatrix[] {
    return this.members.map(({ matrix }) => matrix);
  }

  /** False from a change of layout until the next plan, as the problem's sections and pools are then the wrong ones. */
  get matchesPlan(): boolean {
    return this.shapes.every(({ sections }, inventory) => {
      const now = this.members[inventory].layout.sections;
      return (
        now.length === sections.length &&
        now.every(({ pool, size }, at) => pool === sections[at].pool && size === sections[at].size)
      );
    });
  }

  get time(): number {
    return problemTime(this.basis, this.view.now);
  }

  /** The pool and the leg or night that a resource stands for. */
  segmentOf(resource: number): Pick<InventoryNeed, 'inventory' | 'pool' | 'from' | 'to'> {
    const inventory = this.shapes.findLastIndex(({ firstResource }) => firstResource <= resource);
    const { extent, firstResource } = this.shapes[inventory];
    const length = extent.to - extent.from;
    const from = extent.from + ((resource - firstResource) % length);
    return { inventory, pool: Math.floor((resource - firstResource) / length), from, to: from + 1 };
  }

  remaining(resource: number): number {
    const segment = this.segmentOf(resource);
    return this.members[segment.inventory].matrix.freeInPool(segment.pool, segment);
  }

  sold(product: number): number {
    const { name, needs = [] } = this.problem.products[product];
    return this.members[needs[0].inventory].items.sold(name);
  }

  heads(product: number): number {
    const fare = countedFares(this.problem)[product];
    if (fare === undefined) return 0;
    const { needs = [] } = this.problem.products[product];
    return this.members[needs[0].inventory].items.heads(fare) + headsOn(this.uncommitted, fare);
  }

  situation(): SituationData {
    const { resources, products } = this.problem;
    return {
      time: this.time,
      remaining: range(0, resources.length).map((resource) => this.remaining(resource)),
      releases: this.releases(),
      sold: range(0, products.length).map((product) => this.sold(product)),
      heads: range(0, products.length).map((product) => this.heads(product)),
      matrices: this.members.map(({ matrix }) => matrix.toData()),
    };
  }

  private releases(): Float64Array | undefined {
    const { rolling } = this.basis;
    if (!rolling) return undefined;
    const releases = new Float64Array(this.problem.resources.length);
    this.members.forEach((member, inventory) => {
      if (isProperty(member))
        expectReleases(member, this.shapes[inventory], { ...rolling, now: this.view.now }, releases);
    });
    return releases;
  }
}

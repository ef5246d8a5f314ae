import { range } from '#libs/common/arrays';
import type { View } from '#libs/event-store/command';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { Stock } from '#libs/policies/controls/request';
import type { InventoryShape, Problem } from '#libs/policies/problem';
import { expectReleases } from '../properties/planning-window.js';
import { isProperty } from '../properties/property-state.js';
import { type InventoryState, inventoryStream } from '../state/inventory-state.js';
import { type PlanningBasis, problemTime } from './planning-basis.js';
import type { SituationData } from './situation-data.js';

/** The live states of a network, seen through the indexes of a planned problem. */
export class LiveStock implements Stock {
  readonly problem: Problem;
  readonly shapes: readonly InventoryShape[];
  private readonly members: readonly InventoryState[];

  constructor(
    private readonly basis: PlanningBasis,
    private readonly view: View,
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

  remaining(resource: number): number {
    const inventory = this.shapes.findLastIndex(({ firstResource }) => firstResource <= resource);
    const { extent, firstResource } = this.shapes[inventory];
    const length = extent.to - extent.from;
    const from = extent.from + ((resource - firstResource) % length);
    return this.members[inventory].matrix.freeInPool(Math.floor((resource - firstResource) / length), {
      from,
      to: from + 1,
    });
  }

  sold(product: number): number {
    const { name, needs = [] } = this.problem.products[product];
    return this.members[needs[0].inventory].items.sold(name);
  }

  situation(): SituationData {
    const { resources, products } = this.problem;
    return {
      time: this.time,
      remaining: range(0, resources.length).map((resource) => this.remaining(resource)),
      releases: this.releases(),
      sold: range(0, products.length).map((product) => this.sold(product)),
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

import { range, sumBy } from '#libs/common/arrays';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { Placed } from '#libs/inventory/need';
import { capacitiesOf } from '#libs/policies/capacity';
import type { Stock, Verdict } from '#libs/policies/controls/request';
import type { Situation } from '#libs/policies/method';
import type { Problem, Sale } from '#libs/policies/problem';
import { emptyMatrices } from '#libs/policies/resources';
import { fitsIn } from '#libs/policies/sale';
import { placeExactly } from '#libs/policies/seating/arrange';
import type { Arrival } from './path.js';

/** Counted in nodes rather than seconds, so that a seed gives the same result on any machine. */
const ARRANGE_LIMITS = { nodes: 2000 };

/** A problem's capacity as one run sells it, under the same physical rules as live sales. */
export class SimulatedStock implements Stock {
  readonly matrices: CapacityMatrix[];
  readonly asked: Int32Array;
  private readonly left: Float64Array;
  private readonly sales: Int32Array;

  constructor(readonly problem: Problem) {
    this.left = capacitiesOf(problem);
    this.sales = new Int32Array(problem.products.length);
    this.asked = new Int32Array(problem.products.length);
    this.matrices = emptyMatrices(problem);
  }

  remaining(resource: number): number {
    return this.left[resource];
  }

  sold(product: number): number {
    return this.sales[product];
  }

  situation(time: number, request?: Situation['request']): Situation {
    return { time, remaining: this.left, sold: this.sales, asked: this.asked, matrices: this.matrices, request };
  }

  /** Over all resources. */
  unitsSold(): number {
    return sumBy(this.problem.resources.entries(), ([resource, { capacity }]) => capacity - this.left[resource]);
  }

  /** For the places that are sold and do not exist. */
  overbookingCost(): number {
    return sumBy(this.matrices, (matrix) =>
      sumBy(matrix.layout.sections.entries(), ([section, { size, overbooking }]) => {
        if (!overbooking) return 0;
        const over = (segment: number) => Math.max(0, matrix.sectionLoad(section, segment) + overbooking.places - size);
        return overbooking.cost * sumBy(range(matrix.extent.from, matrix.extent.to), over);
      }),
    );
  }

  hasRoom(sale: Sale): boolean {
    return fitsIn(sale, this.left);
  }

  /** Takes all that the arrival needs, or nothing. */
  sell(id: number, { sale, product }: Arrival, hints?: Verdict['hints']): 'placed' | 'full' | 'unsettled' {
    if (!this.hasRoom(sale)) return 'full';
    for (const [item, need] of (sale.needs ?? []).entries()) {
      const matrix = this.matrices[need.inventory];
      const { assignment } = (this.problem.inventories ?? [])[need.inventory];
      const placement = placeExactly(matrix, assignment, need, ARRANGE_LIMITS, hints?.[item]);
      if (placement.outcome !== 'placed') {
        this.vacate(id, sale, item);
        return placement.outcome;
      }
      occupy(matrix, `${id}/${item}`, placement);
    }
    this.count(sale, product, 1);
    return 'placed';
  }

  cancel(id: number, { sale, product }: Arrival): void {
    this.vacate(id, sale);
    this.count(sale, product, -1);
  }

  private vacate(id: number, { needs = [] }: Sale, items = needs.length): void {
    for (let item = 0; item < items; item++) this.matrices[needs[item].inventory].release(`${id}/${item}`);
  }

  private count({ uses }: Sale, product: number | undefined, sign: 1 | -1): void {
    for (const { resource, units } of uses) this.left[resource] -= sign * units;
    if (product !== undefined) this.sales[product] += sign;
  }
}

function occupy(matrix: CapacityMatrix, id: string, { allocation, moves }: Placed): void {
  matrix.move(moves);
  matrix.take(id, allocation);
}

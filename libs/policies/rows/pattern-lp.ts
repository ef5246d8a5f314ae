import { groupBy } from '#libs/common/arrays';
import { type Entry, Programme, shadowPrices } from '#libs/solver/programme';
import { type Item, type Pattern, PatternTable, profitOf } from './patterns.js';

export interface PatternSolution {
  readonly worth: number;
  /** The dual price of each type's demand, alpha in the paper. */
  readonly rents: Float64Array;
  /** What a party is worth to a row once its rent is paid, beta in the paper. */
  readonly values: Float64Array;
  /** The most that each capacity holds at those values. */
  readonly table: PatternTable;
  /** How many rows of a capacity, perhaps a fraction, follow a pattern. */
  readonly mix: readonly { readonly capacity: number; readonly pattern: Pattern; readonly rows: number }[];
}

/** Old columns save pricing rounds, until there are so many that they slow every solve. */
const MOST_COLUMNS = 600;

/**
 * The pattern LP, by column generation (Online Multi-type Multiple Knapsack Problem 2025, eqs. 11 and 12). Rows with
 * equal room share one constraint, so its size does not grow with the hall. Columns and basis are kept between solves.
 */
export class PatternLp implements Disposable {
  private programme = new Programme('maximise');
  private readonly capacityRows = new Map<number, number>();
  private readonly columns = new Map<string, { capacity: number; pattern: Pattern }>();

  constructor(readonly items: readonly Item[]) {}

  solve(capacities: readonly number[], demand: ArrayLike<number>): PatternSolution {
    if (this.columns.size > MOST_COLUMNS) this.forget();
    const { programme, items } = this;
    while (programme.rowCount < items.length) programme.addRow({});
    const alike = groupBy(capacities, (capacity) => capacity);
    for (const capacity of alike.keys()) {
      if (!this.capacityRows.has(capacity)) this.capacityRows.set(capacity, programme.addRow({}));
    }
    const counts = [...this.capacityRows.keys()].map((capacity) => alike.get(capacity)?.length ?? 0);
    programme.setRowLimits(0, [...Array.from(demand), ...counts]);

    for (;;) {
      const { objective, values: rows, duals } = programme.solve();
      const rents = shadowPrices(duals, items.length);
      const values = rents.map((rent, type) => Math.max(0, items[type].profit - rent));
      const table = new PatternTable(items, values, Math.max(0, ...alike.keys()));
      // The paper states this test the wrong way round: a pattern enters when it is worth more than its row.
      const improving = [...alike.keys()].filter(
        (capacity) => table.best[capacity] * (1 - 1e-9) - 1e-9 > duals[this.capacityRows.get(capacity) as number],
      );
      if (improving.filter((capacity) => this.add(capacity, table.pattern(capacity))).length > 0) continue;
      const mix = [...this.columns.values()].flatMap((column, at) =>
        rows[at] > 1e-9 ? [{ ...column, rows: rows[at] }] : [],
      );
      return { worth: objective, rents, values, table, mix };
    }
  }

  [Symbol.dispose](): void {
    this.programme[Symbol.dispose]();
  }

  /** False if the column is there already, as it can be when the solver's tolerance is coarser than ours. */
  private add(capacity: number, pattern: Pattern): boolean {
    const key = `${capacity} ${pattern.join()}`;
    if (this.columns.has(key)) return false;
    const parties = pattern.flatMap((count, type): Entry[] => (count > 0 ? [[type, count]] : []));
    const entries: Entry[] = [...parties, [this.capacityRows.get(capacity) as number, 1]];
    this.programme.addColumn({ cost: profitOf(this.items, pattern), entries });
    this.columns.set(key, { capacity, pattern });
    return true;
  }

  private forget(): void {
    this[Symbol.dispose]();
    this.programme = new Programme('maximise');
    this.capacityRows.clear();
    this.columns.clear();
  }
}

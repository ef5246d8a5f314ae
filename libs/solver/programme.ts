import type { Model } from 'highs';
import { highs } from './highs.js';

export type Entry = readonly [index: number, coefficient: number];

export interface Column {
  readonly cost?: number;
  /** Zero by default. */
  readonly lower?: number;
  readonly upper?: number;
  readonly integer?: boolean;
  /** Coefficients in rows that already exist. */
  readonly entries?: readonly Entry[];
}

export interface Row {
  readonly lower?: number;
  readonly upper?: number;
  /** Coefficients of columns that already exist. */
  readonly entries?: readonly Entry[];
}

export interface Optimum {
  readonly objective: number;
  readonly values: Float64Array;
  /** The objective's gain for one more unit of each row's bound. */
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
}

export interface SearchLimits {
  readonly seconds?: number;
  /** Unlike seconds, a node limit gives the same answer on every machine. */
  readonly nodes?: number;
  readonly relativeGap?: number;
  /** A feasible point to start from. */
  readonly start?: ArrayLike<number>;
  readonly stopped?: () => boolean;
  readonly improved?: (objective: number, bound: number) => void;
}

/** `stopped` proves nothing: `best` is what was found by then, if anything. */
export type SearchResult =
  | { readonly status: 'optimal'; readonly best: Incumbent; readonly bound: number }
  | { readonly status: 'stopped'; readonly best?: Incumbent; readonly bound: number }
  | { readonly status: 'infeasible'; readonly best?: undefined };

export type Incumbent = Pick<Optimum, 'objective' | 'values'>;

class SolverError extends Error {
  override readonly name = 'SolverError';
}

const { modelStatus, callbackType, objectiveSense, variableType } = highs.constants;
const FEASIBLE = 2;

/**
 * A linear or mixed-integer programme that stays in HiGHS, so that a solve after a change starts from the last basis.
 * It lives outside the garbage collector: declare it with `using`, or dispose of it.
 */
export class Programme implements Disposable {
  rowCount = 0;
  columnCount = 0;
  private readonly model: Model;
  private integer = false;

  constructor(sense: 'maximise' | 'minimise') {
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false });
    this.model.changeObjectiveSense(sense === 'maximise' ? objectiveSense.maximize : objectiveSense.minimize);
  }

  addColumn({ cost = 0, lower = 0, upper = Infinity, integer, entries = [] }: Column): number {
    this.model.addCol(cost, lower, upper, sparse(entries));
    if (integer) {
      this.model.changeColIntegrality(this.columnCount, variableType.integer);
      this.integer = true;
    }
    return this.columnCount++;
  }

  addRow({ lower = -Infinity, upper = Infinity, entries = [] }: Row): number {
    this.model.addRow(lower, upper, sparse(entries));
    return this.rowCount++;
  }

  /** Adds an empty "at most" row for each limit. */
  addLimits(limits: ArrayLike<number>): void {
    for (let row = 0; row < limits.length; row++) this.addRow({ upper: limits[row] });
  }

  setRowBounds(row: number, lower: number, upper: number): void {
    this.model.changeRowBounds(row, lower, upper);
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    this.model.changeColBounds(column, lower, upper);
  }

  /** Makes consecutive rows, from `first`, "at most" rows with these limits. */
  setRowLimits(first: number, limits: ArrayLike<number>): void {
    if (limits.length === 0) return;
    const lower = new Float64Array(limits.length).fill(-Infinity);
    this.model.changeRowsBounds(run(first, limits), lower, Float64Array.from(limits));
  }

  /** Bounds consecutive columns, from `first`, between zero and these limits. */
  setColumnLimits(first: number, limits: ArrayLike<number>): void {
    if (limits.length === 0) return;
    this.model.changeColsBounds(run(first, limits), new Float64Array(limits.length), Float64Array.from(limits));
  }

  setCosts(first: number, costs: ArrayLike<number>): void {
    if (costs.length > 0) this.model.changeColsCost(run(first, costs), Float64Array.from(costs));
  }

  /** Solves to optimality or throws: after any other status HiGHS reports zeros, which would read as free capacity. */
  solve(): Optimum {
    if (this.columnCount === 0) {
      const none = new Float64Array();
      return { objective: 0, values: none, duals: new Float64Array(this.rowCount), reducedCosts: none };
    }
    if (this.integer) this.limit({});
    const status = this.model.run().modelStatus;
    if (status !== modelStatus.optimal) throw failure(status);
    const { colValue, rowDual, colDual } = this.model.getSolution();
    return { objective: this.model.getObjectiveValue(), values: colValue, duals: rowDual, reducedCosts: colDual };
  }

  /** Branch and bound within limits, for programmes that may be infeasible or too hard to finish. */
  search(limits: SearchLimits = {}): SearchResult {
    if (this.columnCount === 0) return { status: 'optimal', best: this.solve(), bound: 0 };
    const { start, stopped, improved } = limits;
    this.limit(limits);
    if (start) this.model.setSolution({ colValue: Float64Array.from(start) });
    const status = this.model.run({
      [callbackType.mipInterrupt](event) {
        if (stopped?.()) event.interrupt();
      },
      [callbackType.mipImprovingSolution]({ data }) {
        improved?.(data.mip_primal_bound ?? NaN, data.mip_dual_bound ?? NaN);
      },
    }).modelStatus;
    if (status === modelStatus.infeasible) return { status: 'infeasible' };

    const found = status === modelStatus.optimal || this.model.info.get('primal_solution_status') === FEASIBLE;
    const best = found
      ? { objective: this.model.getObjectiveValue(), values: this.model.getSolution().colValue }
      : undefined;
    const bound = this.integer ? Number(this.model.info.get('mip_dual_bound')) : (best?.objective ?? NaN);
    if (status === modelStatus.optimal && best) return { status: 'optimal', best, bound };
    const stops: number[] = [modelStatus.timeLimit, modelStatus.solutionLimit, modelStatus.interrupted];
    if (stops.includes(status)) return { status: 'stopped', best, bound };
    throw failure(status);
  }

  [Symbol.dispose](): void {
    this.model.dispose();
  }

  private limit({ seconds = Infinity, nodes = 2 ** 31 - 1, relativeGap = 0 }: SearchLimits): void {
    this.model.options.set({ time_limit: Math.min(seconds, 1e9), mip_max_nodes: nodes, mip_rel_gap: relativeGap });
    // HiGHS counts the time limit over a model's whole life.
    this.model.zeroAllClocks();
  }
}

/** The duals of consecutive "at most" rows of a maximum, without the solver's noise below zero. */
export function shadowPrices(duals: Float64Array, count: number, first = 0): Float64Array {
  return duals.slice(first, first + count).map((dual) => Math.max(0, dual));
}

function sparse(entries: readonly Entry[]) {
  return { indices: entries.map(([index]) => index), values: entries.map(([, coefficient]) => coefficient) };
}

function run(first: number, values: ArrayLike<number>) {
  return { kind: 'range', from: first, to: first + values.length - 1 } as const;
}

function failure(status: number): SolverError {
  const name = Object.entries(modelStatus).find(([, code]) => code === status)?.[0] ?? status;
  return new SolverError(`The solver found no optimum: its status is "${name}"`);
}

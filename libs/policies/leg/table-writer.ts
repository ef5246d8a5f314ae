import type { BidPriceTable } from '../controls/bid-price-tables.js';

/** Builds the table of one resource from its value function, latest row first, as a backward recursion yields it. */
export class TableWriter {
  // All four are written back to front.
  private readonly ends: number[] = [];
  private readonly rowEnds = [0];
  private readonly levels: number[] = [];
  private readonly prices: number[] = [];

  /** A stored price may be out by `tolerance` times the greater of itself and a tenth of its row's first price. */
  constructor(private readonly tolerance = 0) {}

  /**
   * Adds the row that holds up to `end`, where the one added before it takes over. `values[x]` is the worth of x units.
   * A knot is set only where one straight line can no longer pass near enough to every price since the last knot.
   */
  addRow(end: number, values: ArrayLike<number>): void {
    this.ends.push(end);
    const floor = Math.abs(values[1] - values[0]) / 10;
    let [knot, knotPrice, least, most] = [0, 0, -Infinity, Infinity];
    for (let level = values.length - 1; level >= 1; level--) {
      const price = values[level] - values[level - 1];
      if (knot > 0) {
        const slack = this.tolerance * Math.max(Math.abs(price), floor);
        least = Math.max(least, (price - slack - knotPrice) / (knot - level));
        most = Math.min(most, (price + slack - knotPrice) / (knot - level));
        const slopeToNext = (values[level - 1] - values[Math.max(0, level - 2)] - knotPrice) / (knot - level + 1);
        if (level > 1 && slopeToNext >= least && slopeToNext <= most) continue;
      }
      this.levels.push(level);
      this.prices.push(price);
      knot = level;
      knotPrice = price;
      least = -Infinity;
      most = Infinity;
    }
    this.rowEnds.push(this.levels.length);
  }

  /** The latest row also serves any time after its end. */
  finish(): BidPriceTable {
    return {
      times: new Float64Array(this.ends.slice(1)).reverse(),
      rows: new Uint32Array(this.rowEnds.map((end) => this.levels.length - end)).reverse(),
      levels: new Uint32Array(this.levels).reverse(),
      prices: new Float32Array(this.prices).reverse(),
    };
  }
}

/** `weights`, laid along the variables from `first`, may add up to at most `limit`. */
export interface Limit {
  readonly first: number;
  readonly weights: ArrayLike<number>;
  readonly limit: number;
}

const [FREE, AT_LOWER, AT_UPPER] = [0, 1, 2];
const TOLERANCE = 1e-9;
const MOST_SWEEPS = 2000;
/** Up to this many variables, the factor of every set of bounds that has been met is kept. */
const MOST_REMEMBERED = 12;

/**
 * Maximises r.x - x.Hx / 2 within bounds and limits, for one positive definite H and many r. The bounds are met by
 * block pivoting (Júdice and Pires 1994) and the limits, which seldom bind, by ascent on their multipliers. Each solve
 * starts from the last, so it usually takes one substitution.
 */
export class Quadratic {
  readonly x: Float64Array;
  private readonly size: number;
  /** H is zero further than this from its diagonal. */
  private readonly band: number = 0;
  private readonly sides: Uint8Array;
  private readonly factors = new Map<number, Float64Array>();
  private factor: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly pull: Float64Array;
  private readonly strides: readonly number[];

  constructor(
    private readonly hessian: Float64Array,
    private readonly lower: ArrayLike<number>,
    private readonly upper: ArrayLike<number>,
    private readonly limits: readonly Limit[] = [],
  ) {
    const size = (this.size = lower.length);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < row - this.band; column++)
        if (hessian[row * size + column]) this.band = row - column;
    }
    [this.x, this.pull, this.multipliers] = [size, size, limits.length].map((length) => new Float64Array(length));
    this.sides = new Uint8Array(size);
    this.factor = this.factorise();
    this.strides = limits.map((limit) => this.strideOf(limit));
  }

  /** The answer is `x`, which the next solve overwrites. */
  solve(linear: Float64Array): Float64Array {
    const { limits, multipliers, pull, x } = this;
    if (limits.length === 0) return this.pivot(linear);
    pull.set(linear);
    for (let row = 0; row < limits.length; row++) if (multipliers[row] > 0) this.push(limits[row], -multipliers[row]);
    this.pivot(pull);
    for (let sweep = 0, settled = false; !settled && sweep < MOST_SWEEPS; sweep++) {
      settled = true;
      for (let row = 0; row < limits.length; row++) {
        const excess = along(limits[row], x) - limits[row].limit;
        const slack = 100 * TOLERANCE * (1 + Math.abs(limits[row].limit));
        if (excess <= slack && (multipliers[row] === 0 || excess >= -slack)) continue;
        const change = Math.max(-multipliers[row], excess * this.strides[row]);
        multipliers[row] += change;
        this.push(limits[row], -change);
        this.pivot(pull);
        settled = false;
      }
    }
    return x;
  }

  private push({ first, weights }: Limit, amount: number): void {
    for (let at = 0; at < weights.length; at++) this.pull[first + at] += amount * weights[at];
  }

  /** The step in a multiplier that removes one unit of excess when no bound is met, and less when some are. */
  private strideOf(limit: Limit): number {
    this.x.fill(0).set(limit.weights, limit.first);
    this.substitute();
    return 1 / along(limit, this.x);
  }

  private pivot(linear: Float64Array): Float64Array {
    const { size, sides, x, lower, upper } = this;
    for (let round = 0; ; round++) {
      this.solveFree(linear);
      let changed = false;
      // Changing every wrong side at once can cycle. Changing only the first cannot (Murty's rule).
      for (let at = 0; at < size && !(changed && round > 8); at++) {
        const slack = TOLERANCE * (1 + Math.abs(x[at]));
        let side = sides[at];
        if (side === FREE) side = x[at] < lower[at] - slack ? AT_LOWER : x[at] > upper[at] + slack ? AT_UPPER : FREE;
        else if (this.wish(linear, at) * (side === AT_LOWER ? 1 : -1) > slack) side = FREE;
        changed ||= side !== sides[at];
        sides[at] = side;
      }
      if (!changed || round > 50 * size) return x;
      this.factor = this.factorise();
    }
  }

  /** How far a variable would move if it alone were free to. */
  private wish(linear: Float64Array, row: number): number {
    const { size, band, hessian, x } = this;
    let gradient = linear[row];
    for (let at = Math.max(0, row - band); at <= row + band && at < size; at++)
      gradient -= hessian[row * size + at] * x[at];
    return gradient / hessian[row * size + row];
  }

  private solveFree(linear: Float64Array): void {
    const { size, band, hessian, sides, x } = this;
    for (let at = 0; at < size; at++) x[at] = linear[at];
    for (let fixed = 0; fixed < size; fixed++) {
      if (sides[fixed] === FREE) continue;
      const value = (x[fixed] = sides[fixed] === AT_LOWER ? this.lower[fixed] : this.upper[fixed]);
      for (let at = Math.max(0, fixed - band); at <= fixed + band && at < size; at++) {
        if (sides[at] === FREE) x[at] -= hessian[fixed * size + at] * value;
      }
    }
    this.substitute();
  }

  private substitute(): void {
    const { size, band, factor, x } = this;
    for (let row = 0; row < size; row++) {
      let value = x[row];
      for (let at = Math.max(0, row - band); at < row; at++) value -= factor[row * size + at] * x[at];
      x[row] = value * factor[row * size + row];
    }
    for (let row = size - 1; row >= 0; row--) {
      let value = x[row];
      for (let at = row + 1; at <= row + band && at < size; at++) value -= factor[at * size + row] * x[at];
      x[row] = value * factor[row * size + row];
    }
  }

  /** Cholesky's factor, with its diagonal inverted and the rows of fixed variables those of the identity. */
  private factorise(): Float64Array {
    const { size, band, hessian, sides } = this;
    const key = size > MOST_REMEMBERED ? -1 : sides.reduce((bits, side) => 2 * bits + Number(side !== FREE), 0);
    const known = this.factors.get(key);
    if (known && key >= 0) return known;
    const factor = known ?? new Float64Array(size * size);
    for (let row = 0; row < size; row++) {
      const first = Math.max(0, row - band);
      for (let column = first; column <= row; column++) {
        let value =
          sides[row] === FREE && sides[column] === FREE ? hessian[row * size + column] : Number(row === column);
        for (let at = first; at < column; at++) value -= factor[row * size + at] * factor[column * size + at];
        factor[row * size + column] = row === column ? 1 / Math.sqrt(value) : value * factor[column * size + column];
      }
    }
    this.factors.set(key, factor);
    return factor;
  }
}

export function along({ first, weights }: Omit<Limit, 'limit'>, x: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < weights.length; at++) total += weights[at] * x[first + at];
  return total;
}

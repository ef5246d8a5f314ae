import { range, sum, sumBy } from '#libs/common/arrays';
import type { Market, Spell } from './market.js';
import { along, type Limit, Quadratic } from './quadratic.js';
import type { PriceShape } from './shapes.js';

/**
 * The prices of some open nights that earn most in one spell, given what each stay displaces (Nadarajah, Lim and Ding,
 * eqs. 5 and 23). Prices are never clipped afterwards, since that is not optimal.
 */
export class PriceProgramme {
  /** The stays that are open and have demand. */
  readonly stays: Int32Array;
  /** For each of the nights, as the last solve left them. */
  readonly prices: Float64Array;
  /** Where each open stay starts and ends among the nights. */
  private readonly firsts: Int32Array;
  private readonly ends: Int32Array;
  private readonly linear: Float64Array;
  private readonly totals: Float64Array;
  private readonly allowed: { lower: number[]; upper: number[]; limits: Limit[] };
  private readonly quadratic: Quadratic;
  private readonly shape?: PriceShape;
  private projection?: Quadratic;

  constructor(
    market: Market,
    private readonly spell: Spell,
    readonly nights: readonly number[],
    { shape, limits = [] }: { shape?: PriceShape; limits?: readonly Limit[] } = {},
  ) {
    const size = nights.length;
    const position = new Map(nights.map((night, at) => [night, at]));
    const isOpen = (stay: number) => {
      const { from, to } = market.stays[stay];
      return spell.base[stay] > 0 && nights[(position.get(from) ?? size) + to - from - 1] === to - 1;
    };
    this.stays = Int32Array.from(range(0, market.stays.length).filter(isOpen));
    this.firsts = this.stays.map((stay) => position.get(market.stays[stay].from) as number);
    this.ends = this.stays.map((stay) => (position.get(market.stays[stay].to - 1) as number) + 1);
    [this.prices, this.linear, this.totals] = [size, size, size + 1].map((length) => new Float64Array(length));
    this.allowed = this.allowedPrices(market);
    this.allowed.limits.push(...limits);
    this.shape = shape && nights.map((night) => shape[night]);
    const { lower, upper } = this.allowed;
    this.quadratic = this.shape
      ? this.overLevels(this.shape)
      : new Quadratic(this.hessian(), lower, upper, this.allowed.limits);
  }

  /** Returns the rate at which the best prices earn, less `costs`, which has an entry for each of the market's stays. */
  solve(costs: Float64Array): number {
    const { stays, firsts, ends, linear, totals, prices, shape } = this;
    const { base, slope } = this.spell;
    for (let night = 0; night < totals.length; night++) totals[night] = 0;
    for (let open = 0; open < stays.length; open++) {
      const term = base[stays[open]] + slope[stays[open]] * costs[stays[open]];
      totals[firsts[open]] += term;
      totals[ends[open]] -= term;
    }
    for (let night = 0, running = 0; night < linear.length; night++) linear[night] = running += totals[night];
    const best = this.quadratic.solve(shape ? intoLevels(shape, linear) : linear);
    totals[0] = 0;
    for (let night = 0; night < prices.length; night++) {
      prices[night] = shape ? along({ first: 0, weights: shape[night] }, best) : best[night];
      totals[night + 1] = totals[night] + prices[night];
    }
    let earned = 0;
    for (let open = 0; open < stays.length; open++) {
      const [stay, price] = [stays[open], totals[ends[open]] - totals[firsts[open]]];
      earned += (price - costs[stay]) * (base[stay] - slope[stay] * price);
    }
    return earned;
  }

  /** The rate at which the open stay at this place in `stays` books, at the prices of the last solve. */
  bookingRate(open: number): number {
    const stay = this.stays[open];
    return (
      this.spell.base[stay] - this.spell.slope[stay] * (this.totals[this.ends[open]] - this.totals[this.firsts[open]])
    );
  }

  /** Sets the prices to the allowed ones that are nearest to `wanted`, which has an entry for each of the market's nights. */
  project(wanted: Float64Array): void {
    const { nights, linear } = this;
    const { lower, upper, limits } = this.allowed;
    const identity = () =>
      Float64Array.from({ length: nights.length ** 2 }, (_, cell) => Number(cell % (nights.length + 1) === 0));
    this.projection ??= new Quadratic(identity(), lower, upper, limits);
    for (let at = 0; at < nights.length; at++) linear[at] = wanted[nights[at]];
    this.prices.set(this.projection.solve(linear));
  }

  /** No open stay may be priced beyond its cap, unless the floor says so. */
  private allowedPrices({ floor, ceiling }: Market) {
    const { caps } = this.spell;
    const upper = this.nights.map((night) => Math.max(floor, Math.min(ceiling, caps[night])));
    const limits = Array.from(this.stays).flatMap((stay, open): Limit[] => {
      const [first, end] = [this.firsts[open], this.ends[open]];
      const limit = Math.max(caps[stay], floor * (end - first));
      const binds = limit < sum(upper.slice(first, end)) * (1 - 1e-9);
      return binds ? [{ first, weights: new Float64Array(end - first).fill(1), limit }] : [];
    });
    return { lower: upper.map(() => floor), upper, limits };
  }

  private hessian(): Float64Array {
    const size = this.nights.length;
    const hessian = new Float64Array(size * size);
    this.stays.forEach((stay, open) => {
      for (let row = this.firsts[open]; row < this.ends[open]; row++) {
        for (let at = this.firsts[open]; at < this.ends[open]; at++)
          hessian[row * size + at] += 2 * this.spell.slope[stay];
      }
    });
    return hessian;
  }

  /** The same programme in the shape's levels, where the bounds on each night become limits. */
  private overLevels(shape: PriceShape): Quadratic {
    const [size, levels] = [shape.length, range(0, shape[0].length)];
    const inNights = this.hessian();
    const halfway = range(0, size).map((night) =>
      intoLevels(shape, inNights.subarray(night * size, (night + 1) * size)),
    );
    const hessian = Float64Array.from(
      levels.flatMap((level) => [
        ...intoLevels(
          shape,
          halfway.map((row) => row[level]),
        ),
      ]),
    );
    // A level that no open night uses would leave it singular.
    const ridge = 1e-10 * sumBy(levels, (level) => hessian[level * (levels.length + 1)]);
    for (const level of levels) hessian[level * (levels.length + 1)] += ridge;

    const { lower, upper, limits } = this.allowed;
    const bounds = range(0, size).flatMap((first) => [
      { first, weights: [1], limit: upper[first] },
      { first, weights: [-1], limit: -lower[first] },
    ]);
    const tightest = new Map<string, Limit>();
    for (const { first, weights, limit } of [...bounds, ...limits]) {
      const inLevels = intoLevels(shape.slice(first, first + weights.length), weights);
      if (limit < (tightest.get(String(inLevels))?.limit ?? Infinity))
        tightest.set(String(inLevels), { first: 0, weights: inLevels, limit });
    }
    return new Quadratic(
      hessian,
      levels.map(() => 0),
      levels.map(() => Infinity),
      [...tightest.values()],
    );
  }
}

function intoLevels(shape: PriceShape, byNight: ArrayLike<number>): Float64Array {
  const byLevel = new Float64Array(shape[0].length);
  for (let night = 0; night < shape.length; night++) {
    for (let level = 0; level < byLevel.length; level++) byLevel[level] += shape[night][level] * byNight[night];
  }
  return byLevel;
}

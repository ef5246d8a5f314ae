import type { Problem, Uncertainty } from '../problem.js';

/** Claims of nearly equal worth are pooled into this many steps. */
const STEPS = 32;
/** 0 if resources filled up independently, and 1 if they all did so together. */
const TOGETHER = 0.6;
/** Tables hold single-precision prices, which must not round up past a fare. */
const UNDER_ROUNDING = 1 - 1e-6;
const EXACT: Uncertainty = { dispersion: 1, spread: 0 };

/**
 * What the x-th unit of each resource is expected to earn: the integral over r of the chance that x units or more are
 * wanted at r or better. A product's worth to one resource depends on the prices of its others, so the resources are
 * priced in turn until they agree.
 */
export class MarginalValues {
  /** The claims on resource i are those from `starts[i]` up to `starts[i + 1]`. */
  private readonly starts: Int32Array;
  private readonly claimants: Int32Array;
  private readonly units: Float64Array;
  /** The part of its product's surplus over the prices that one unit of a claim is credited with. */
  private readonly credits: Float64Array;
  private readonly surpluses: Float64Array;
  /** The units that each product takes, over all its resources. */
  private readonly sizes: Float64Array;
  private requests: Float64Array = new Float64Array();
  private prices: Float64Array = new Float64Array();
  private readonly steps = {
    units: new Float64Array(STEPS),
    squares: new Float64Array(STEPS),
    worth: new Float64Array(STEPS),
  };

  constructor(private readonly problem: Problem) {
    const { resources, products } = problem;
    this.starts = new Int32Array(resources.length + 1);
    for (const { uses } of products) for (const { resource } of uses) this.starts[resource + 1]++;
    for (let resource = 0; resource < resources.length; resource++) this.starts[resource + 1] += this.starts[resource];
    const count = this.starts[resources.length];
    [this.claimants, this.units, this.credits] = [
      new Int32Array(count),
      new Float64Array(count),
      new Float64Array(count),
    ];
    this.sizes = new Float64Array(products.length);
    const next = this.starts.slice();
    products.forEach(({ uses }, product) => {
      const credit = uses.length ** -TOGETHER;
      for (const { resource, units } of uses) {
        const claim = next[resource]++;
        this.sizes[product] += units;
        this.claimants[claim] = product;
        this.units[claim] = units;
        this.credits[claim] = credit / units;
      }
    });
    this.surpluses = new Float64Array(products.length);
  }

  /** `prices` is where the search starts, and `setPrice` keeps it up to date. */
  start(requests: Float64Array, prices: Float64Array): void {
    [this.requests, this.prices] = [requests, prices];
    this.problem.products.forEach(({ fare }, product) => (this.surpluses[product] = fare));
    prices.forEach((price, resource) => this.charge(resource, price));
  }

  setPrice(resource: number, price: number): void {
    this.charge(resource, price - this.prices[resource]);
    this.prices[resource] = price;
  }

  /**
   * The worth of the last of so many units, which holds until the next call. `variance` is that of the units
   * themselves, and `penalty` the cost of selling one that turns out not to exist.
   */
  curveOf(resource: number, { variance, penalty }: { variance: number; penalty: number }): (units: number) => number {
    const { dispersion, spread } = this.problem.demand.uncertainty ?? EXACT;
    const { units, squares, worth } = this.gather(resource);
    // From the dearest step down, each becomes: units wanted at its worth or better, their deviation, and its worth.
    let [wanted, squared, count] = [0, 0, 0];
    for (let step = 0; step < STEPS; step++) {
      if (units[step] === 0) continue;
      worth[count] = worth[step] / units[step];
      squared += squares[step];
      units[count] = wanted += units[step];
      squares[count++] = Math.sqrt(dispersion * squared + (spread * wanted) ** 2 + variance);
    }
    return (level) => {
      let total = 0;
      for (let step = 0; step < count; step++) {
        const rise = worth[step] - (step + 1 < count ? worth[step + 1] : 0);
        total += rise * normalBelow((units[step] - level + 0.5) / squares[step]);
      }
      return penalty > 0
        ? total + penalty * normalBelow((0.5 - level) / Math.sqrt(dispersion * variance + 1e-9))
        : total;
    };
  }

  /**
   * The most that a resource's price may rise to before the next plan: its even share of the best surplus. Resources
   * that filled up together would otherwise each claim most of it, and between them refuse the best fare there is.
   */
  ceilingOf(resource: number): number {
    let rise = 0;
    for (let claim = this.starts[resource]; claim < this.starts[resource + 1]; claim++) {
      const product = this.claimants[claim];
      if (this.requests[product] > 0) rise = Math.max(rise, this.surpluses[product] / this.sizes[product]);
    }
    return (this.prices[resource] + rise) * UNDER_ROUNDING;
  }

  /** Sorts the claims into steps, dearest first. The steps are finer at the cheap end, where most demand is. */
  private gather(resource: number) {
    const { claimants, credits, surpluses, requests, steps } = this;
    const [first, end, price] = [this.starts[resource], this.starts[resource + 1], this.prices[resource]];
    let dearest = 0;
    for (let claim = first; claim < end; claim++) {
      const product = claimants[claim];
      if (requests[product] > 0) dearest = Math.max(dearest, price + surpluses[product] * credits[claim]);
    }
    steps.units.fill(0);
    steps.squares.fill(0);
    steps.worth.fill(0);
    for (let claim = first; claim < end; claim++) {
      const product = claimants[claim];
      const worth = price + surpluses[product] * credits[claim];
      const units = requests[product] * this.units[claim];
      if (worth <= 0 || units <= 0) continue;
      const step = Math.min(STEPS - 1, Math.floor(STEPS * (1 - Math.sqrt(worth / dearest))));
      steps.units[step] += units;
      steps.squares[step] += units * this.units[claim];
      steps.worth[step] += units * worth;
    }
    return steps;
  }

  private charge(resource: number, price: number): void {
    for (let claim = this.starts[resource]; claim < this.starts[resource + 1]; claim++) {
      this.surpluses[this.claimants[claim]] -= price * this.units[claim];
    }
  }
}

/** The logistic curve of Haley 1952, which stays within 0.01 of the normal distribution, and has the heavier tails. */
function normalBelow(z: number): number {
  return z < -6 ? 0 : z > 6 ? 1 : 1 / (1 + Math.exp(-1.702 * z));
}

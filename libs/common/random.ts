import { randomPoisson } from 'd3-random';

const TWO_TO_32 = 2 ** 32;

/** Mixes 32-bit integers into one, so that neighbouring inputs give unrelated outputs (MurmurHash3's finaliser). */
export function mix(...values: number[]): number {
  let hash = 0x9e3779b9;
  for (const value of values) {
    hash = Math.imul(hash ^ value ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) + 0x9e3779b9;
  }
  return hash >>> 0;
}

/** A uniform number in [0, 1) that depends on the given integers alone. */
export function hashToUnit(...values: number[]): number {
  return mix(...values) / TWO_TO_32;
}

/** A seeded generator (Doty-Humphrey's sfc32). Different seeds, such as `(seed, run)`, give independent streams. */
export class Random {
  private a: number;
  private b: number;
  private c: number;
  private counter = 1;

  constructor(...seeds: number[]) {
    this.a = mix(1, ...seeds);
    this.b = mix(2, ...seeds);
    this.c = mix(3, ...seeds);
  }

  /** Uniform in [0, 1). Bound, so that it can be the source of any d3-random distribution. */
  readonly uniform = (): number => {
    const result = (this.a + this.b + this.counter++) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return (result >>> 0) / TWO_TO_32;
  };

  /** Uniform on 0 to `count - 1`. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  exponential(rate: number): number {
    return -Math.log(1 - this.uniform()) / rate;
  }

  poisson(mean: number): number {
    return mean > 0 ? randomPoisson.source(this.uniform)(mean)() : 0;
  }
}

export interface Measurement {
  readonly name: string;
  readonly measured: number;
  readonly unit: string;
  /** Give one of the two, or neither for a figure that is only reported. */
  readonly atMost?: number;
  readonly atLeast?: number;
}

export interface BenchContext {
  /** From BERTH_REFERENCE_DATA. Without it, an area leaves out what needs benchmark files. */
  readonly dataDirectory?: string;
}

/** What each `<area>.bench.ts` exports as `measure`. */
export type Benchmark = (context: BenchContext) => Iterable<Measurement> | AsyncIterable<Measurement>;

/** The CPU time that `work` takes in this process, which other load on the machine disturbs less than the clock. */
export function cpuSeconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The value that this share of the samples lie below. */
export function quantile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(share * samples.length))];
}

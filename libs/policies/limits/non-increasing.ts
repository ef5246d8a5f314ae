/** The nearest sequence that never rises, in least squares: adjacent violators are pooled into their mean. */
export function nonIncreasing(values: Iterable<number>): number[] {
  const pools: { mean: number; count: number }[] = [];
  for (const value of values) {
    let pool = { mean: value, count: 1 };
    for (let last; (last = pools.at(-1)) && last.mean < pool.mean; pools.pop()) {
      const count = last.count + pool.count;
      pool = { mean: (last.mean * last.count + pool.mean * pool.count) / count, count };
    }
    pools.push(pool);
  }
  return pools.flatMap(({ mean, count }) => Array.from({ length: count }, () => mean));
}

function density(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

/** The standard normal distribution function, by the series of Marsaglia 2004. */
function normalCdf(x: number): number {
  if (Math.abs(x) > 8) return x > 0 ? 1 : 0;
  let total = x;
  for (let term = x, odd = 3; Math.abs(term) > 1e-17 * Math.abs(total); odd += 2) total += term *= (x * x) / odd;
  return 0.5 + total * density(x);
}

/** Its inverse. From zero, Newton's steps approach the root from one side, so they cannot overshoot. */
export function normalQuantile(share: number): number {
  if (share <= 1e-12 || share >= 1 - 1e-12) return share < 0.5 ? -Infinity : Infinity;
  let x = 0;
  for (let step = 0, move = 1; step < 60 && Math.abs(move) > 1e-9; step++)
    x += move = (share - normalCdf(x)) / density(x);
  return x;
}

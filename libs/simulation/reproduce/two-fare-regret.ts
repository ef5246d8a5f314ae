import type { Rule } from '#libs/policies/fluid/resolving';

/** One resource and two fares, each requested once in a unit of time on average (Bumpensanti and Wang 2020, 6.1). */
export interface TwoFares {
  readonly horizon: number;
  readonly capacity: number;
  readonly fares: readonly [high: number, low: number];
}

const NEGLIGIBLE = 1e-9;

/** The hindsight bound less a rule's expected revenue, with no sampling error. */
export function exactRegret(instance: TwoFares, rule: Rule): number {
  const { horizon, capacity, fares } = instance;
  const hindsight = fares[1] * sell(2 * horizon, capacity, 1) + (fares[0] - fares[1]) * sell(horizon, capacity, 1);
  return hindsight - expectedRevenue(instance, rule);
}

/** Carries the distribution of the units left from epoch to epoch. With one resource the LP fills the high fare first. */
function expectedRevenue({ capacity, fares }: TwoFares, { timesToGo, round = (share) => share }: Rule): number {
  let [states, next] = [new Float64Array(capacity + 1), new Float64Array(capacity + 1)];
  let [least, most, revenue] = [capacity, capacity, 0];
  states[capacity] = 1;
  for (const [epoch, toGo] of timesToGo.entries()) {
    const length = toGo - (timesToGo[epoch + 1] ?? 0);
    for (let left = least; left <= most; left++) {
      const high = round(Math.min(1, left / toGo), toGo);
      const low = round(Math.min(1, Math.max(0, left / toGo - 1)), toGo);
      const sales = sell((high + low) * length, left, states[left], next);
      if (sales > 0) revenue += (sales * (high * fares[0] + low * fares[1])) / (high + low);
      states[left] = 0;
    }
    [states, next] = [next, states];
    least = Math.max(0, Math.floor(least - 2 * length - 10 * Math.sqrt(length) - 10));
    // The tails are folded in. Dropping them would lose their revenue, which adds up over 50,000 epochs.
    for (; states[least] < NEGLIGIBLE; states[least++] = 0) states[least + 1] += states[least];
    for (; states[most] < NEGLIGIBLE; states[most--] = 0) states[most - 1] += states[most];
  }
  return revenue;
}

let masses = new Float64Array(0);

/** Sells a Poisson number of units from a state of some probability. Returns that times the mean sales. */
function sell(mean: number, left: number, probability: number, after?: Float64Array): number {
  const first = Math.max(0, Math.floor(mean - 8 * Math.sqrt(mean)));
  const count = Math.ceil(mean + 7 * Math.sqrt(mean)) + 4 - first;
  if (masses.length < count) masses = new Float64Array(count);
  let total = (masses[0] = 1);
  for (let at = 1; at < count; at++) total += masses[at] = masses[at - 1] * (mean / (first + at));
  let sales = 0;
  for (let at = 0, scale = probability / total; at < count; at++) {
    const sold = Math.min(first + at, left);
    sales += scale * masses[at] * sold;
    if (after) after[left - sold] += scale * masses[at];
  }
  return sales;
}

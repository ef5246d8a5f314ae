import { Random } from '#libs/common/random';
import type { Context } from '../method.js';

/** The time limit, the random source and the progress reports of one search. */
export class SearchControl {
  readonly random: Random;
  private readonly started = performance.now();

  constructor(
    private readonly seconds: number,
    private readonly context: Context,
  ) {
    this.random = new Random(context.seed);
  }

  get secondsLeft(): number {
    return Math.max(0, this.seconds - (performance.now() - this.started) / 1000);
  }

  readonly stopped = (): boolean => this.secondsLeft === 0 || (this.context.stopped?.() ?? false);

  report(note: string): void {
    this.context.progress?.(1 - this.secondsLeft / this.seconds, note);
  }

  /** A copy of `order` with a few pairs swapped. */
  shake<T>(order: readonly T[]): T[] {
    const shaken = [...order];
    for (let swaps = Math.min(order.length, 1 + this.random.below(3)); swaps > 0; swaps--) {
      const [a, b] = [this.random.below(order.length), this.random.below(order.length)];
      [shaken[a], shaken[b]] = [shaken[b], shaken[a]];
    }
    return shaken;
  }
}

/** Counts the nodes of a search, nested searches included, and ends it when they or the time run out. */
export class Budget {
  constructor(
    private nodes: number,
    private readonly stopped?: () => boolean,
  ) {}

  get spent(): boolean {
    return this.nodes < 0;
  }

  /** False once there is nothing left. */
  spend(): boolean {
    if (--this.nodes % 64 === 0 && this.stopped?.()) this.nodes = -1;
    return !this.spent;
  }
}

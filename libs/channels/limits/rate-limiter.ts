import { LRUCache } from 'lru-cache';
import { MINUTE } from '#libs/common/clock';

interface Bucket {
  tokens: number;
  at: number;
}

/** A token bucket for each caller, which holds a minute's allowance. Each process counts for itself. */
export class RateLimiter {
  private readonly buckets = new LRUCache<string, Bucket>({ max: 100_000 });

  /** Zero is no limit. */
  constructor(readonly perMinute: number) {}

  /** Takes `count` from the caller's allowance, or says how many seconds it must wait. Waiting callers lose nothing. */
  take(caller: string, count: number, now: number): number | undefined {
    if (this.perMinute === 0) return undefined;
    const bucket = this.buckets.get(caller) ?? { tokens: this.perMinute, at: now };
    const tokens = Math.min(this.perMinute, bucket.tokens + (Math.max(0, now - bucket.at) * this.perMinute) / MINUTE);
    const needed = Math.min(count, this.perMinute);
    if (tokens < needed) return Math.ceil(((needed - tokens) * 60) / this.perMinute);
    this.buckets.set(caller, { tokens: tokens - count, at: now });
    return undefined;
  }
}

import { expect, it } from 'vitest';
import { RateLimiter } from './rate-limiter.js';

it("allows each caller a minute's worth at once, and then the steady rate", () => {
  const limiter = new RateLimiter(6);
  expect(limiter.take('one', 6, 0)).toBeUndefined();
  expect(limiter.take('one', 1, 1000)).toBe(9);
  expect(limiter.take('other', 1, 1000)).toBeUndefined();
  expect(limiter.take('one', 1, 10_000)).toBeUndefined();
  expect(limiter.take('one', 2, 10_000)).toBe(20);
});

it("saves up no more than a minute's worth", () => {
  const limiter = new RateLimiter(6);
  limiter.take('one', 1, 0);
  expect([limiter.take('one', 6, 3_600_000), limiter.take('one', 1, 3_600_000)]).toEqual([undefined, 10]);
});

it('lets a request that is larger than the allowance through when the bucket is full, and then collects the debt', () => {
  const limiter = new RateLimiter(6);
  expect([limiter.take('one', 12, 0), limiter.take('one', 1, 0)]).toEqual([undefined, 70]);
});

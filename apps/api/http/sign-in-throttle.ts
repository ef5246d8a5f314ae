import { RateLimiter } from '#libs/channels/limits/rate-limiter';

/**
 * Slows the guessing of passwords. A name's tries are counted for each address, so that a stranger cannot lock its
 * owner out, and an address's over all names.
 */
export class SignInThrottle {
  private readonly byName = new RateLimiter(5);
  private readonly byAddress = new RateLimiter(60);

  /** Counts a try, or says how many seconds it must wait. */
  take(address: string, username: string, now: number): number | undefined {
    return this.byAddress.take(address, 1, now) ?? this.byName.take(`${address} ${username}`, 1, now);
  }
}

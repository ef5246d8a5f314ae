import { keyedHash } from '#libs/common/keyed-hash';

/** Whoever is asking, known to the log only by a keyed hash of the channel's own name for them. */
export class Shopper {
  readonly hash: string;

  constructor(
    private readonly secret: string,
    readonly channel: string,
    name: string,
  ) {
    this.hash = keyedHash(secret, `${channel}\n${name}`).slice(0, 16);
  }

  /** The same for the same plan and subject, so that asking again does not help. */
  draw(planId: string, subject: number): number {
    return parseInt(keyedHash(this.secret, `${this.hash}\n${planId}\n${subject}`).slice(0, 12), 16) / 2 ** 48;
  }
}

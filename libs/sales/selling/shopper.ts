import { createHmac } from 'node:crypto';

/** Whoever is asking, known to the log only by a keyed hash of the channel's own name for them. */
export class Shopper {
  readonly hash: string;

  constructor(
    private readonly secret: string,
    readonly channel: string,
    name: string,
  ) {
    this.hash = this.digest(`${channel}\n${name}`).toString('base64url', 0, 9);
  }

  /** The same for the same plan and subject, so that asking again does not help. */
  draw(planId: string, subject: number): number {
    return this.digest(`${this.hash}\n${planId}\n${subject}`).readUIntBE(0, 6) / 2 ** 48;
  }

  private digest(message: string): Buffer {
    return createHmac('sha256', this.secret).update(message).digest();
  }
}

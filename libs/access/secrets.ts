import { hash, randomBytes, scrypt, type ScryptOptions, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';

/** Sent whenever a key, user or session changes, so that every process forgets what it had cached. */
export const ACCESS_SIGNAL = 'berth_access';

export function newToken(bytes = 32): string {
  return randomBytes(bytes).toString('base64url');
}

/** Tokens are long and random, so a quick hash is enough. */
export function hashToken(token: string): string {
  return hash('sha256', token, 'base64url');
}

/** 32 MiB and about a fifth of a second. The cost is stored with each hash, so that it can be raised. */
const COST = { N: 2 ** 15, r: 8, p: 3 };

function derive(password: string, salt: string, cost: ScryptOptions): Promise<Buffer> {
  return promisify<string, string, number, ScryptOptions, Buffer>(scrypt)(password.normalize('NFKC'), salt, 32, {
    ...cost,
    maxmem: 2 ** 28,
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = newToken(16);
  return ['scrypt', COST.N, COST.r, COST.p, salt, (await derive(password, salt, COST)).toString('base64url')].join('$');
}

/** Takes as long for a user who does not exist as for one who does. */
export async function checkPassword(password: string, stored: string | undefined): Promise<boolean> {
  if (stored === undefined) return derive(password, '', COST).then(() => false);
  const [, N, r, p, salt, expected] = stored.split('$');
  return timingSafeEqual(
    await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) }),
    Buffer.from(expected, 'base64url'),
  );
}

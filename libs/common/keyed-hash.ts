import { hash } from 'node:crypto';

/**
 * 128 bits, as hexadecimal, that nobody without the secret can predict. Every booking takes several, and one call of
 * SHA-256 costs a fraction of an HMAC. Dropping half of the digest is what rules out extending the message.
 */
export function keyedHash(secret: string, message: string): string {
  return hash('sha256', `${secret}\n${message}`).slice(0, 32);
}

import { randomFillSync } from 'node:crypto';
import { v7 } from 'uuid';

const ID_BYTES = 16;
const entropy = new Uint8Array(256 * ID_BYTES);
let used = entropy.length;
let seq = 0;

/** A UUID that sorts after those that this process made before it. Asking the system for each one's bytes is slow. */
export function newId(): string {
  if (used === entropy.length) {
    randomFillSync(entropy);
    used = 0;
  }
  return v7({ random: entropy.subarray(used, (used += ID_BYTES)), seq: seq++ });
}

import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { InputError } from '#libs/common/input-error';
import { inMebibytes } from './input-file.js';

/** Shares of the heap. The rest is for the young generation, for what is made of the rows afterwards, and for selling. */
const MOST_KEPT = 0.5;
const MOST_WITH_GARBAGE = 0.65;

/** An import runs in a process that may also be selling, and to run out of memory would end that process. */
export function checkMemory(file: string): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used < limit * MOST_WITH_GARBAGE) return;
  // It may be what an earlier import left behind, and only a collection can tell.
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  if (getHeapStatistics().used_heap_size < limit * MOST_KEPT) return;
  throw new InputError(
    file,
    `is too large for a process with ${inMebibytes(limit)} of memory. Split it, or raise --max-old-space-size in NODE_OPTIONS`,
  );
}

import { InputError } from '#libs/common/input-error';
import { requestsToCome } from '../demand.js';
import type { Problem } from '../problem.js';

/** The `check` of every method that puts parties into coaches or rows. */
export function checkPlaces({ inventories }: Problem): void {
  if (inventories?.length) return;
  throw new InputError('method', 'this method places parties, and the problem has no coaches or rows; try "dlp"');
}

const MOST_SAMPLED = 100_000;

/** The same, for a method that draws every request of a sales period. */
export function checkSampling(problem: Problem): void {
  checkPlaces(problem);
  if (requestsToCome(problem.demand) <= MOST_SAMPLED) return;
  throw new InputError(
    'method',
    `this method draws each request, and more than ${MOST_SAMPLED} are expected; try "dlp"`,
  );
}

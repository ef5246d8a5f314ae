import fc from 'fast-check';
import { Random } from '#libs/common/random';

/** A property test whose cases are drawn from Berth's own generator. A failure names its seed. */
export function forSeeds(numRuns: number, check: (random: Random) => void): void {
  fc.assert(
    fc.property(fc.nat(), (seed) => check(new Random(seed))),
    { seed: 1, numRuns },
  );
}

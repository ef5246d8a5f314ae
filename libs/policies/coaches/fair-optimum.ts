import { range, sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import type { Space } from '#libs/inventory/space';
import { chooseBin, type Fit } from '../controls/placement-plan.js';
import { type Applicant, FairProgramme, revenueOf, type Seating } from './fair-programme.js';
import { type PackingLimits, reaches, shareLimits } from './pack.js';

/** Applicants times bins. Beyond this, the bound is that of the LP with bins merged, and there is no search. */
const MOST_PLACEMENTS = 4000;
const FITS: readonly Fit[] = [
  { rule: 'first' },
  { rule: 'tightest' },
  ...range(0, 8).map(() => ({ rule: 'random' }) as const),
];

/**
 * The most that a seller who knew every request could earn without ever refusing a party that fits a bin, by choosing
 * bins alone (Cardonha and Raghunathan 2024, section 6.1). It solves, replays the answer, adds the rows that its unfair
 * refusals break, and solves again. The paper's fixing of early requests is left out: it can cut off the optimum.
 */
export function fairOptimum(
  space: Space,
  applicants: readonly Applicant[],
  { cuts = true, ...limits }: PackingLimits & { cuts?: boolean } = {},
): { best: number; bound: number } {
  const nextLimits = shareLimits(limits);
  const random = new Random(0);
  const earned = (wishes: Seating, fit: Fit) => revenueOf(applicants, replay(space, applicants, wishes, fit, random));
  let best = Math.max(...FITS.map((fit) => earned([], fit)));
  let bound = sumBy(applicants, ({ fare }) => fare);
  const settled = () => reaches(best, bound, limits.relativeGap);

  const small = applicants.length * space.binCount <= MOST_PLACEMENTS;
  using programme = new FairProgramme(small ? space : space.merged(), applicants, cuts, small);
  for (let within; !settled() && (within = nextLimits());) {
    const result = programme.search(within);
    const proven = result.status === 'optimal' || (small && result.status === 'stopped');
    if (proven && result.bound < bound) bound = result.bound;
    if (!small || !result.seating) break;
    best = Math.max(best, earned(result.seating, { rule: 'random' }));
    const unfair = firstUnfairRefusal(space, applicants, result.seating);
    if (!unfair) break;
    for (const bin of unfair.bins) programme.explainRefusal(unfair.index, bin);
  }
  return { best, bound: reaches(best, bound) ? best : bound };
}

/** Seats everyone who fits on arrival: in the bin wished for if it has room, and otherwise by the rule. */
function replay(start: Space, applicants: readonly Applicant[], wishes: Seating, fit: Fit, random: Random): Seating {
  const space = start.copy();
  return applicants.map((party, index) => {
    const spares = space.spares(party);
    const wish = wishes[index];
    const bin = wish !== undefined && spares[wish] >= 0 ? wish : chooseBin(fit, spares, party.size, random.uniform);
    if (bin !== undefined) space.fill(bin, party);
    return bin;
  });
}

function firstUnfairRefusal(start: Space, applicants: readonly Applicant[], seating: Seating) {
  const space = start.copy();
  for (const [index, party] of applicants.entries()) {
    const seated = seating[index];
    if (seated !== undefined) {
      space.fill(seated, party);
      continue;
    }
    const bins = range(0, space.binCount).filter((bin) => space.spare(bin, party) >= 0);
    if (bins.length > 0) return { index, bins };
  }
  return undefined;
}

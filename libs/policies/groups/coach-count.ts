import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { opening } from '../capacity.js';
import { wholeDemand } from '../kept-demand.js';
import { type Context, defineMethod, type Situation, timeLimit } from '../method.js';
import type { Problem } from '../problem.js';
import { checkOneInventory, groupsByPool, PAPER } from './demanded-groups.js';
import { fewestCoaches } from './fewest-coaches.js';
import { SearchControl } from './search-control.js';

export const coachCount = defineMethod({
  name: 'coach-count',
  title: 'Coaches needed for the demand',
  summary:
    'The fewest coaches of each class that carry everyone booked and everyone expected, with each party in ' +
    'consecutive seats of one coach.',
  source: `${PAPER}, section 4`,
  purpose: 'analysis',
  appliesTo: ['departure'],
  options: z.strictObject({
    seats: z.int().min(0).max(5000).default(0).describe('Seats in a coach; 0 takes the largest coach of each class'),
    seconds: timeLimit,
  }),
  check: checkOneInventory,
  solve(problem, { seats, seconds }, context, situation = opening(problem)) {
    const { bound, ...details } = countPools(problem, seats, seconds, context, situation);
    return { bound, details };
  },
});

export type CoachCountDetails = Omit<ReturnType<typeof countPools>, 'bound'>;

function countPools(problem: Problem, seats: number, seconds: number, context: Context, situation: Situation) {
  const [{ layout }] = situation.matrices;
  const everyone = wholeDemand(problem, situation).map((expected, product) => expected + situation.sold[product]);
  const demanded = groupsByPool(problem, everyone);
  const pools = [...demanded].map(([pool, groups]) => {
    const width = seats || Math.max(...layout.sectionsOf(pool).map((section) => layout.sections[section].size));
    const tooLarge = groups.find(({ size }) => size > width);
    if (tooLarge) {
      throw new InputError(
        'options.seats',
        `"${tooLarge.name}" needs ${tooLarge.size} seats, and a coach has ${width}`,
      );
    }
    const { train, bound, bounds } = fewestCoaches(groups, width, new SearchControl(seconds / demanded.size, context));
    const placed = train.flatMap((seated, coach) =>
      seated.map(({ block: { name, from, to, size }, first }) => ({
        name,
        from,
        to,
        size,
        coach: coach + 1,
        firstSeat: first + 1,
      })),
    );
    return { pool: layout.pools[pool], seats: width, coaches: train.length, bound, bounds, groups: placed };
  });
  const [coaches, bound] = [sumBy(pools, (pool) => pool.coaches), sumBy(pools, (pool) => pool.bound)];
  return { bound, coaches, gap: coaches > 0 ? 1 - bound / coaches : 0, pools };
}

import { z } from 'zod';
import { range, sumBy } from '#libs/common/arrays';
import { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { WHEELCHAIR } from '#libs/inventory/choose-places';
import type { Span } from '#libs/inventory/layout';
import { nameSeats } from '#libs/inventory/name-seats';
import { opening } from '../capacity.js';
import { wholeDemand } from '../kept-demand.js';
import { type Context, defineMethod, type Situation, timeLimit } from '../method.js';
import type { Problem } from '../problem.js';
import { checkOneInventory, groupsByPool, PAPER } from './demanded-groups.js';
import { SearchControl } from './search-control.js';
import { seatGroups, type Strip } from './seat-groups.js';

export const groupSeating = defineMethod({
  name: 'group-seating',
  title: 'Seat a list of groups',
  summary:
    'Gives each group consecutive seats in one coach, around the passengers already booked. If not all fit, it ' +
    'chooses those that earn most.',
  source: `${PAPER}, section 3`,
  purpose: 'analysis',
  appliesTo: ['departure'],
  options: z.strictObject({ seconds: timeLimit }),
  check: checkOneInventory,
  solve(problem, { seconds }, context, situation = opening(problem)) {
    const { bound, ...details } = seatPools(problem, seconds, context, situation);
    return { bound, details };
  },
});

export type GroupSeatingDetails = Omit<ReturnType<typeof seatPools>, 'bound'>;

function seatPools(problem: Problem, seconds: number, context: Context, situation: Situation) {
  const matrix = CapacityMatrix.from(situation.matrices[0].toData());
  // Parties that have a coach but no seats yet must be left theirs.
  matrix.move(nameSeats(matrix).moves);
  const { layout } = matrix;
  const demanded = groupsByPool(problem, wholeDemand(problem, situation));
  const pools = [...demanded].map(([pool, groups]) => {
    const sections = layout.sectionsOf(pool);
    const strips = sections.map((section) => stripOf(matrix, section));
    const { seats, ...outcome } = seatGroups(groups, strips, new SearchControl(seconds / demanded.size, context));
    const placed = groups.map(({ name, product, from, to, size }, group) => {
      const at = seats[group];
      if (!at) return { name, product, from, to, size, section: null, seats: [] };
      const first = layout.firstPlaceOf(sections[at.strip]) + at.first;
      const numbers = layout.places.slice(first, first + size).map(({ number }) => number);
      return { name, product, from, to, size, section: layout.sections[sections[at.strip]].code, seats: numbers };
    });
    return { pool: layout.pools[pool], ...outcome, groups: placed };
  });
  const [worth, bound] = [sumBy(pools, (pool) => pool.worth), sumBy(pools, (pool) => pool.bound)];
  return { bound, worth, gap: bound > 0 ? 1 - worth / bound : 0, pools };
}

/** Wheelchair places are no part of any block. */
function stripOf(matrix: CapacityMatrix, section: number): Strip {
  const { layout } = matrix;
  const first = layout.firstPlaceOf(section);
  const width = layout.sections[section].size;
  const accessible = layout.placesWith(WHEELCHAIR) ?? layout.setOf([]);
  const free = (span: Span) => matrix.freePlacesInSection(section, span).drop(accessible);
  return {
    width,
    free: ({ from, to }) =>
      Math.min(
        matrix.freeInSection(section, { from, to }),
        ...range(from, to).map((leg) => free({ from: leg, to: leg + 1 }).size),
      ),
    startsFor(group) {
      const places = free(group);
      return places.size === width
        ? undefined
        : places
            .chains(group.size, places)
            .list()
            .map((place) => place - first);
    },
  };
}

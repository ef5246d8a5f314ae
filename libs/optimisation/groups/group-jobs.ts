import { z } from 'zod';
import { optional, orDefault } from '#libs/common/fields';
import { coachCount, type CoachCountDetails } from '#libs/policies/groups/coach-count';
import { groupSeating, type GroupSeatingDetails } from '#libs/policies/groups/group-seating';
import { timeLimit } from '#libs/policies/method';
import { inventoryNamed } from '#libs/sales/state/inventory-state';
import { defineJob } from '../queue/job-kind.js';
import { task as analysisTask } from './analysis.task.js';
import { bookedGroups, expectedGroups, groupProblem, groupsInput, listedGroups } from './group-demand.js';

const common = z.object({ departureId: z.string(), seconds: optional(timeLimit) });

export const seatGroupsInput = common.extend({ groups: groupsInput });
export const countCoachesInput = common.extend({
  groups: optional(groupsInput),
  seats: orDefault(z.int().min(1).max(5000), 0),
});

/** Proposes seats around those already sold, and books nothing. */
export const seatGroupsJob = defineJob({
  name: 'seat-groups',
  lane: 'optimisation',
  async run({ departureId, groups, seconds }: z.output<typeof seatGroupsInput>, { floor, solve }) {
    const analysis = await floor.read([departureId], ({ view }) => {
      const state = inventoryNamed(view, departureId, 'departureId', 'departure');
      return groupProblem(state, listedGroups(state, groups));
    });
    const { bound, details } = await solve(analysisTask, {
      ...analysis,
      choice: { name: groupSeating.name, options: { seconds } },
    });
    const { worth, gap, pools } = details as GroupSeatingDetails;
    const seated = new Map(pools.flatMap((pool) => pool.groups.map((group) => [group.product, group])));
    return {
      __typename: 'GroupSeating',
      worth,
      bound,
      gap,
      groups: groups.map((group, index) => ({
        ...group,
        coach: seated.get(index)?.section,
        seats: seated.get(index)?.seats ?? [],
      })),
    };
  },
});

/** For those booked, together with the groups given or else the forecast. */
export const countCoachesJob = defineJob({
  name: 'count-coaches',
  lane: 'optimisation',
  async run({ departureId, groups, seats, seconds }: z.output<typeof countCoachesInput>, { floor, solve }) {
    const analysis = await floor.read([departureId], ({ view }) => {
      const state = inventoryNamed(view, departureId, 'departureId', 'departure');
      return groupProblem(state, [
        ...bookedGroups(state),
        ...(groups ? listedGroups(state, groups) : expectedGroups(view, state)),
      ]);
    });
    const { bound, details } = await solve(analysisTask, {
      ...analysis,
      choice: { name: coachCount.name, options: { seats, seconds } },
    });
    const { coaches, gap, pools } = details as CoachCountDetails;
    const classes = pools.map((pool) => ({
      class: pool.pool,
      seats: pool.seats,
      parties: pool.groups.length,
      coaches: pool.coaches,
      bound: pool.bound,
    }));
    return { __typename: 'CoachCount', coaches, bound, gap, classes };
  },
});

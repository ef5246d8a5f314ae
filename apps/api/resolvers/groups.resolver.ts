import { Args, Mutation, Resolver } from '@nestjs/graphql';
import { parseInput } from '#libs/common/input-error';
import { listedGroups } from '#libs/optimisation/groups/group-demand';
import {
  countCoachesInput,
  countCoachesJob,
  seatGroupsInput,
  seatGroupsJob,
} from '#libs/optimisation/groups/group-jobs';
import { jobFor } from '#libs/optimisation/queue/job-kind';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { Seating } from '#libs/sales/seating/seating';

/** The groups are read here as well as in the job, so that a mistake in them is an error at once. */
@Resolver()
export class GroupsResolver {
  constructor(
    private readonly seating: Seating,
    private readonly jobs: Jobs,
  ) {}

  @Mutation()
  async seatGroups(@Args('input') raw: unknown) {
    const input = parseInput(seatGroupsInput, raw);
    await this.seating.read(input.departureId, (state) => listedGroups(state, input.groups));
    return this.jobs.start(jobFor(seatGroupsJob, input, { subjectId: input.departureId }));
  }

  @Mutation()
  async countCoaches(@Args('input') raw: unknown) {
    const input = parseInput(countCoachesInput, raw);
    await this.seating.read(input.departureId, (state) => listedGroups(state, input.groups ?? []));
    return this.jobs.start(jobFor(countCoachesJob, input, { subjectId: input.departureId }));
  }
}

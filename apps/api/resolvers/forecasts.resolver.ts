import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import type { PageRequest } from '#libs/common/page';
import { EventStore } from '#libs/event-store/event-store';
import { relearn } from '#libs/optimisation/forecasts/learn-job';
import { reportJob } from '#libs/optimisation/forecasts/report-job';
import { Retrospect } from '#libs/optimisation/history/retrospect';
import { jobFor } from '#libs/optimisation/queue/job-kind';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { Scenarios } from '#libs/optimisation/what-if/scenarios';
import { labelOf } from '#libs/policies/describe-method';
import { learningOf, setLearning } from '#libs/sales/networks/learning';
import { networkLookup, networkNamed, type Publication } from '#libs/sales/networks/network-state';
import { inventoryNamed, inventoryStream } from '#libs/sales/state/inventory-state';

@Resolver('Network')
export class ForecastsResolver {
  constructor(
    private readonly retrospect: Retrospect,
    private readonly scenarios: Scenarios,
    private readonly store: EventStore,
    private readonly jobs: Jobs,
  ) {}

  @Query()
  forecastVersions(@Args() args: PageRequest & { networkId: string }) {
    return this.retrospect.forecastVersions(args.networkId, args);
  }

  @Query()
  bookingCurve(@Args() args: unknown) {
    return this.retrospect.bookingCurve(args);
  }

  @Query()
  inventoryAt(@Args() args: unknown) {
    return this.retrospect.inventoryAt(args);
  }

  @Mutation()
  async learnForecast(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.jobs.start(relearn(await setLearning(this.store, principal, input), { evenIfFresh: true }));
  }

  @Mutation()
  async backtestForecast(@Args('inventoryId') id: string) {
    const inventoryId = await this.store.read(
      [inventoryStream(id)],
      (view) => inventoryNamed(view, id, 'inventoryId').id,
    );
    return this.jobs.start(jobFor(reportJob, { inventoryId }, { subjectId: inventoryId }));
  }

  @ResolveField()
  async learning(@Parent() { id }: { id: string }) {
    const learning = await this.store.read(networkLookup(id), (view) => learningOf(networkNamed(view, id)));
    return (
      learning && {
        likeInventoryId: learning.like,
        adjustments: learning.adjustments.map((one) => ({ ...one, class: one.pool })),
      }
    );
  }

  @ResolveField()
  shadow(@Parent() { id }: { id: string }) {
    return this.scenarios.shadowOf(id);
  }
}

@Resolver('Controls')
export class PickResolver {
  @ResolveField()
  pick(@Parent() { pick }: Publication) {
    return pick && { ...pick, gains: pick.gains.map((gain) => ({ ...gain, policy: labelOf(gain.policy) })) };
  }
}

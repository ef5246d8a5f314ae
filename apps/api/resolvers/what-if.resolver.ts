import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import type { PageRequest } from '#libs/common/page';
import { EventStore } from '#libs/event-store/event-store';
import { auditDecisionsJob } from '#libs/optimisation/history/audit-decisions-job';
import { jobFor } from '#libs/optimisation/queue/job-kind';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { type SavedScenario, Scenarios } from '#libs/optimisation/what-if/scenarios';
import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { readNetwork } from './networks.resolver.js';

@Resolver('Scenario')
export class WhatIfResolver {
  constructor(
    private readonly service: Scenarios,
    private readonly store: EventStore,
    private readonly jobs: Jobs,
  ) {}

  @Query()
  scenario(@Args('id') id: string) {
    return this.service.find(id);
  }

  @Query()
  scenarios(@Args() args: PageRequest & { networkId?: string | null }) {
    return this.service.list(args.networkId, args);
  }

  @Mutation()
  startWhatIf(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.service.start(principal, input);
  }

  @Mutation()
  deleteScenario(@Args('scenarioId') id: string) {
    return this.service.delete(id);
  }

  @Mutation()
  async setShadowPolicy(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return readNetwork(this.store, await this.service.setShadow(principal, input));
  }

  @Mutation()
  async auditDecisions(@Args('networkId') id: string) {
    const networkId = await this.store.read(networkLookup(id), (view) => networkNamed(view, id).state.id);
    return this.jobs.start(jobFor(auditDecisionsJob, { networkId }, { subjectId: networkId }));
  }

  @ResolveField()
  job(@Parent() { id }: SavedScenario) {
    return this.jobs.find(id);
  }
}

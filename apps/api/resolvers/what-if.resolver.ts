import { Args, Mutation, Resolver } from '@nestjs/graphql';
import { z } from 'zod';
import { orDefault } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import { EventStore } from '#libs/event-store/event-store';
import { jobFor } from '#libs/optimisation/queue/job-kind';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { whatIfJob } from '#libs/optimisation/what-if/what-if-job';
import { choosePolicy } from '#libs/policies/registry';
import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { methodChoiceInput } from '#libs/sales/networks/networks';

const whatIfInput = z.object({
  networkId: z.string(),
  policies: z.array(methodChoiceInput).min(1).max(10),
  seed: orDefault(z.int(), 1),
});

@Resolver()
export class WhatIfResolver {
  constructor(
    private readonly store: EventStore,
    private readonly jobs: Jobs,
  ) {}

  @Mutation()
  async startWhatIf(@Args('input') raw: unknown) {
    const input = parseInput(whatIfInput, raw);
    input.policies.forEach((choice, index) => choosePolicy(choice, undefined, `policies[${index}].name`));
    const subjectId = await this.store.read(
      networkLookup(input.networkId),
      (view) => networkNamed(view, input.networkId).state.id,
    );
    return this.jobs.start(jobFor(whatIfJob, input, { subjectId }));
  }
}

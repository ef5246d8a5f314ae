import { Args, Mutation, Resolver } from '@nestjs/graphql';
import { z } from 'zod';
import { orDefault } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import { EventStore } from '#libs/event-store/event-store';
import { fairnessPriceJob } from '#libs/optimisation/assignment/fairness-price-job';
import { jobFor } from '#libs/optimisation/queue/job-kind';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { timeLimit } from '#libs/policies/method';
import { inventoryNamed, inventoryStream } from '#libs/sales/state/inventory-state';

const fairnessInput = z.object({ departureId: z.string(), seconds: orDefault(timeLimit.unwrap(), 30) });

@Resolver()
export class FairnessResolver {
  constructor(
    private readonly store: EventStore,
    private readonly jobs: Jobs,
  ) {}

  @Mutation()
  async priceFairness(@Args('input') raw: unknown) {
    const input = parseInput(fairnessInput, raw);
    const subjectId = await this.store.read(
      [inventoryStream(input.departureId)],
      (view) => inventoryNamed(view, input.departureId, 'departureId', 'departure').id,
    );
    return this.jobs.start(jobFor(fairnessPriceJob, input, { subjectId }));
  }
}

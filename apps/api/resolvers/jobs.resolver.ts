import { Args, Mutation, Query, Resolver, Subscription } from '@nestjs/graphql';
import type { PageRequest } from '#libs/common/page';
import { type JobFilter, Jobs } from '#libs/optimisation/queue/jobs';
import { LiveUpdates } from '../graphql/live-updates.js';

@Resolver()
export class JobsResolver {
  constructor(
    private readonly queue: Jobs,
    private readonly updates: LiveUpdates,
  ) {}

  @Query()
  job(@Args('id') id: string) {
    return this.queue.find(id);
  }

  @Query()
  jobs(@Args() args: JobFilter & PageRequest) {
    return this.queue.list(args, args);
  }

  @Mutation()
  cancelJob(@Args('jobId') id: string) {
    return this.queue.cancel(id);
  }

  @Mutation()
  retryJob(@Args('jobId') id: string) {
    return this.queue.retry(id);
  }

  @Subscription('jobChanged', {
    resolve(this: JobsResolver, id: string) {
      return this.job(id);
    },
  })
  jobChanged(@Args('id') id?: string) {
    return this.updates.jobs(id);
  }
}

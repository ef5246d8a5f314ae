import { Args, Context, Mutation, Query, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { requestImport } from '#libs/importers/imports/import-job';
import { demandImporter } from '#libs/importers/schedules/import-demand';
import { faresImporter } from '#libs/importers/schedules/import-fares';
import { gtfsImporter } from '#libs/importers/schedules/import-gtfs';
import { Schedules } from '#libs/importers/schedules/schedules';
import { Jobs } from '#libs/optimisation/queue/jobs';

@Resolver()
export class ImportsResolver {
  constructor(
    private readonly jobs: Jobs,
    private readonly service: Schedules,
  ) {}

  @Query()
  schedules() {
    return this.service.list();
  }

  @Mutation()
  importGtfs(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.jobs.start(requestImport(gtfsImporter, principal, input));
  }

  @Mutation()
  importFares(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.jobs.start(requestImport(faresImporter, principal, input));
  }

  @Mutation()
  importDemand(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.jobs.start(requestImport(demandImporter, principal, input));
  }

  @Mutation()
  deleteSchedule(@Args('name') name: string) {
    return this.service.remove(name);
  }
}

import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver, Subscription } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { sum, sumBy } from '#libs/common/arrays';
import { isId } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { mapPage, type PageRequest } from '#libs/common/page';
import { EventStore } from '#libs/event-store/event-store';
import { Layout } from '#libs/inventory/layout';
import { auditJob } from '#libs/optimisation/assignment/audit-job';
import { finalAssignmentJob } from '#libs/optimisation/assignment/final-assignment-job';
import { jobFor } from '#libs/optimisation/queue/job-kind';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { Catalogue } from '#libs/projections/catalogue';
import { Timetable } from '#libs/projections/timetable';
import { Departures } from '#libs/sales/departures/departures';
import { SalesFloor } from '#libs/sales/selling/sales-floor';
import { LiveUpdates } from '../graphql/live-updates.js';
import { readNetwork } from './networks.resolver.js';
import { type Departure, presentDeparture } from './present.js';

@Resolver('Departure')
export class DeparturesResolver {
  constructor(
    private readonly service: Departures,
    private readonly catalogue: Catalogue,
    private readonly timetable: Timetable,
    private readonly store: EventStore,
    private readonly floor: SalesFloor,
    private readonly jobs: Jobs,
    private readonly updates: LiveUpdates,
  ) {}

  /** Settled first, so that the places of a hold that has just run out show as free. */
  @Query()
  async departure(@Args('id') id: string) {
    await this.floor.read([id], () => undefined);
    return this.find(id);
  }

  @Query()
  async departures(@Args() args: PageRequest) {
    return mapPage(await this.catalogue.list('departure', args, args), presentDeparture);
  }

  @Query()
  stations(@Args() args: PageRequest & { search?: unknown }) {
    return this.timetable.stations(args.search, args);
  }

  @Mutation()
  async createDeparture(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.find(await this.service.create(principal, input));
  }

  @Mutation()
  async setFares(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.find(await this.service.setFares(principal, input));
  }

  @Mutation()
  async cancelDeparture(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.find(await this.service.cancel(principal, input));
  }

  @Mutation()
  async finaliseAssignment(@Args('departureId') departureId: string) {
    await this.require(departureId, 'departureId');
    return this.jobs.start(jobFor(finalAssignmentJob, { departureId }, { subjectId: departureId }));
  }

  @Mutation()
  async auditFairness(@Args('departureId') departureId: string) {
    await this.require(departureId, 'departureId');
    return this.jobs.start(jobFor(auditJob, { departureId }, { subjectId: departureId }));
  }

  @Subscription('departureChanged', {
    resolve(this: DeparturesResolver, id: string) {
      return this.find(id);
    },
  })
  async departureChanged(@Args('id') id: string) {
    await this.require(id, 'id');
    return this.updates.subjects(id);
  }

  @ResolveField()
  async legs(@Parent() departure: Departure) {
    const { stops, sections } = departure;
    const capacity = sumBy(sections, ({ size }) => size);
    const loads = await this.catalogue.loads(departure.id, allLegs(departure));
    return stops.slice(1).map((stop, leg) => ({
      from: stops[leg].code,
      to: stop.code,
      capacity,
      free: capacity - sum(loads.get(leg) ?? []),
    }));
  }

  @ResolveField()
  async coaches(@Parent() departure: Departure) {
    const loads = await this.catalogue.loads(departure.id, allLegs(departure));
    return departure.sections.map(({ code, pool, size }, section) => {
      return {
        code,
        class: pool,
        seats: size,
        seatNumbers: () => new Layout([departure.sections[section]]).places.map(({ number }) => number),
        loads: departure.stops.slice(1).map((_, leg) => loads.get(leg)?.[section] ?? 0),
      };
    });
  }

  @ResolveField()
  fares(@Parent() { fares, stops, currency }: Departure) {
    return fares.map(({ from, to, pool, family, price }) => {
      return { from: stops[from].code, to: stops[to].code, class: pool, family, price: { minor: price, currency } };
    });
  }

  @ResolveField()
  async seatClaims(@Parent() departure: Departure) {
    const { places, sections } = new Layout(departure.sections);
    return (await this.catalogue.claims(departure.id, allLegs(departure))).map(({ place, holder, from, to }) => {
      const { section, number } = places[place];
      const [owner] = holder.split('/');
      return {
        coach: sections[section].code,
        number,
        index: place,
        fromLeg: from,
        toLeg: to,
        bookingId: isId(owner) ? owner : null,
      };
    });
  }

  @ResolveField()
  network(@Parent() { id }: Departure) {
    return readNetwork(this.store, id);
  }

  private async find(id: string) {
    const view = await this.catalogue.find('departure', id);
    return view && presentDeparture(view);
  }

  private async require(id: string, field: string): Promise<void> {
    if (!(await this.find(id))) throw new InputError(field, 'there is no departure with this id');
  }
}

function allLegs({ stops }: Departure) {
  return { from: 0, to: stops.length - 1 };
}

import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver, Subscription } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { sumBy } from '#libs/common/arrays';
import { dateOfDay, dayNumber } from '#libs/common/calendar';
import { calendarDate } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { mapPage, type PageRequest } from '#libs/common/page';
import { EventStore } from '#libs/event-store/event-store';
import { bookingsImporter } from '#libs/importers/history/import-bookings';
import { requestImport } from '#libs/importers/imports/import-job';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { Catalogue } from '#libs/projections/catalogue';
import { occupancyReport, reportCsv, YEAR_BEFORE } from '#libs/projections/occupancy-report';
import { StayRecords } from '#libs/projections/stay-records';
import { oneOf } from '#libs/sales/departures/tariff-input';
import { nightsAtRisk, roomNights, tapeChart } from '#libs/sales/properties/house-views';
import { LocalDays } from '#libs/sales/properties/local-days';
import { Properties } from '#libs/sales/properties/properties';
import { nightsBetween } from '#libs/sales/properties/property-offering';
import { propertyNamed, type PropertyState } from '#libs/sales/properties/property-state';
import { isRefusal } from '#libs/sales/selling/refusal';
import { type Floor, SalesFloor } from '#libs/sales/selling/sales-floor';
import { LiveUpdates } from '../graphql/live-updates.js';
import { readNetwork } from './networks.resolver.js';
import {
  presentBar,
  presentFigures,
  presentProperty,
  presentRoomBlock,
  presentRoomNight,
  presentStay,
  type Property,
} from './present-property.js';

interface Nights {
  readonly from: unknown;
  readonly to: unknown;
}

const spanOf = ({ from, to }: Nights, most: number) => nightsBetween(from, to, ['from', 'to'], most);

@Resolver('Property')
export class PropertiesResolver {
  constructor(
    private readonly service: Properties,
    private readonly catalogue: Catalogue,
    private readonly records: StayRecords,
    private readonly store: EventStore,
    private readonly floor: SalesFloor,
    private readonly jobs: Jobs,
    private readonly updates: LiveUpdates,
  ) {}

  @Query()
  async property(@Args('id') id: string) {
    const view = await this.catalogue.find('property', id);
    return view && presentProperty(view);
  }

  @Query()
  async properties(@Args() args: PageRequest) {
    return mapPage(await this.catalogue.list('property', args, args), presentProperty);
  }

  @Mutation()
  async createProperty(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.property(await this.service.create(principal, input));
  }

  @Mutation()
  async updateProperty(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.property(await this.service.update(principal, input));
  }

  @Mutation()
  async setRates(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.property(await this.service.setRates(principal, input));
  }

  @Mutation()
  async blockRoom(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    const answer = await this.service.blockRoom(principal, input);
    return isRefusal(answer) ? answer : presentRoomBlock(answer);
  }

  @Mutation()
  async unblockRoom(@Context('principal') principal: Principal, @Args() args: { propertyId: string; blockId: string }) {
    return this.property(await this.service.unblockRoom(principal, args.propertyId, args.blockId));
  }

  @Mutation()
  importBookings(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.jobs.start(requestImport(bookingsImporter, principal, input));
  }

  @Subscription('propertyChanged', {
    resolve(this: PropertiesResolver, id: string) {
      return this.property(id);
    },
  })
  async propertyChanged(@Args('id') id: string) {
    if (!(await this.property(id))) throw new InputError('id', 'there is no property with this id');
    return this.updates.subjects(id);
  }

  @ResolveField()
  today(@Parent() { timeZone }: Property) {
    return dateOfDay(LocalDays.in(timeZone).dayAt(this.store.clock()));
  }

  @ResolveField()
  async calendar(
    @Parent() { id, currency }: Property,
    @Args() args: Nights,
    @Context('principal') { channel }: Principal,
  ) {
    const shopper = this.floor.shopper(channel, 'calendar');
    const nights = await this.look(id, (state, floor) => roomNights(floor.selling(shopper), state, spanOf(args, 366)));
    return nights.map((night) => presentRoomNight(night, currency));
  }

  @ResolveField()
  async tapeChart(@Parent() { id }: Property, @Args() args: Nights) {
    return (await this.look(id, (state) => tapeChart(state, spanOf(args, 120)))).map(presentBar);
  }

  @ResolveField()
  async stays(@Parent() { id }: Property, @Args('date') date: unknown) {
    const day = dayNumber(parseInput(calendarDate, date, 'date'));
    await this.look(id, () => undefined);
    return (await this.records.onDay(id, day)).map(presentStay);
  }

  @ResolveField()
  async nightsAtRisk(@Parent() { id, currency }: Property) {
    const nights = await this.look(id, (state, { view }) => nightsAtRisk(state, state.offering.days.dayAt(view.now)));
    return nights.map(({ day, type, shortfall, cost, ...night }) => {
      return {
        ...night,
        date: dateOfDay(day),
        roomType: type.code,
        turnedAway: shortfall,
        cost: { minor: cost, currency },
      };
    });
  }

  @ResolveField()
  async report(
    @Parent() { id, currency, timeZone, roomTypes }: Property,
    @Args() args: Nights & { roomType?: string | null },
  ) {
    const span = spanOf(args, 366);
    const only =
      args.roomType &&
      oneOf(
        roomTypes.map(({ code }) => code),
        args.roomType,
        'roomType',
      );
    const days = LocalDays.in(timeZone);
    const stays = await this.records.during(id, days, { from: span.from - YEAR_BEFORE, to: span.to });
    const rooms = sumBy(roomTypes, (type) => (!only || type.code === only ? type.rooms.length : 0));
    const counted = stays.filter(({ roomType }) => !only || roomType === only);
    const report = occupancyReport(counted, span, rooms, days.timeAt(this.store.clock()));
    return {
      nights: report.nights.map((night) => presentFigures(night, currency)),
      total: presentFigures(report.total, currency),
      csv: reportCsv(report, currency),
    };
  }

  @ResolveField()
  network(@Parent() { id }: Property) {
    return readNetwork(this.store, id);
  }

  private look<T>(id: string, see: (state: PropertyState, floor: Floor) => T): Promise<T> {
    return this.floor.read([id], (floor) => see(propertyNamed(floor.view, id), floor));
  }
}

import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { isId } from '#libs/common/fields';
import { mapPage, type PageRequest } from '#libs/common/page';
import { Database } from '#libs/event-store/database';
import { BookingIndex } from '#libs/projections/booking-index';
import type { Booking } from '#libs/sales/bookings/booking';
import { BookingDesk } from '#libs/sales/bookings/booking-desk';
import { Bookings } from '#libs/sales/bookings/bookings';
import { erasePersonalDetails, readPersonalDetails } from '#libs/sales/bookings/contacts';
import type { Exchange } from '#libs/sales/bookings/exchange';
import { isRefusal, type Refusal } from '#libs/sales/selling/refusal';
import { Sales } from '#libs/sales/selling/sales';
import { type ApiContext, batched } from '../graphql/context.js';
import { presentBooking, presentLogEntry, presentSale } from './present.js';

@Resolver('Booking')
export class BookingsResolver {
  constructor(
    private readonly sales: Sales,
    private readonly service: Bookings,
    private readonly desk: BookingDesk,
    private readonly index: BookingIndex,
    private readonly database: Database,
  ) {}

  @Query()
  async booking(@Context('principal') principal: Principal, @Args('id') id: string) {
    const booking = await this.index.find(principal, id);
    return booking && presentBooking(booking);
  }

  @Query()
  async bookings(@Context('principal') principal: Principal, @Args() args: PageRequest) {
    return mapPage(await this.index.list(principal, args, args), presentBooking);
  }

  @Query()
  refundQuote(@Context('principal') principal: Principal, @Args() args: unknown) {
    return this.service.quoteRefund(principal, args);
  }

  @Query()
  async exchangeQuote(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentExchange(await this.service.exchange(principal, input, true));
  }

  @Mutation()
  async book(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.sales.book(principal, input));
  }

  @Mutation()
  async confirmHold(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.service.confirm(principal, input));
  }

  @Mutation()
  async cancelBooking(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.service.cancel(principal, input));
  }

  @Mutation()
  async exchangeBooking(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentExchange(await this.service.exchange(principal, input));
  }

  /** Staff may also erase a party that waited and never had a booking. */
  @Mutation()
  async erasePersonalDetails(@Context('principal') principal: Principal, @Args('bookingId') bookingId: string) {
    if (!principal.onlyChannel && isId(bookingId) && (await erasePersonalDetails(this.database.pool, bookingId)))
      return true;
    await this.desk.itemsOf(principal, bookingId);
    return erasePersonalDetails(this.database.pool, bookingId);
  }

  @ResolveField()
  async contact(@Parent() { id }: Booking, @Context() context: ApiContext) {
    return (await personalDetails(context, this.database, id))?.contact;
  }

  @ResolveField()
  async passengers(@Parent() { id }: Booking, @Context() context: ApiContext) {
    return (await personalDetails(context, this.database, id))?.passengers ?? [];
  }

  @ResolveField()
  async history(@Parent() { id }: Booking) {
    return (await this.index.history(id)).map(presentLogEntry);
  }
}

export function personalDetails(context: ApiContext, { pool }: Database, bookingId: string) {
  return batched(context, 'personal details', bookingId, (ids) => readPersonalDetails(pool, ids));
}

function presentExchange(answer: Exchange | Refusal) {
  return isRefusal(answer) ? answer : { ...answer, booking: presentBooking(answer.booking) };
}

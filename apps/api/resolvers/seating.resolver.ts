import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { type SeatPlan, seatsOf } from '#libs/inventory/seat-plan';
import { Bookings } from '#libs/sales/bookings/bookings';
import { type CoachType, CoachTypes } from '#libs/sales/seating/coach-types';
import { partyOf } from '#libs/sales/seating/proposal';
import { Seating } from '#libs/sales/seating/seating';
import { type Departure, presentSale } from './present.js';

@Resolver('Departure')
export class SeatingResolver {
  constructor(
    private readonly seating: Seating,
    private readonly bookings: Bookings,
    private readonly types: CoachTypes,
  ) {}

  @Query()
  async coachTypes() {
    return [...(await this.types.all()).values()].map(presentCoachType);
  }

  @Query()
  async seatMap(@Args() args: unknown) {
    const { pickable, sections } = await this.seating.map(args);
    return { pickable, coaches: sections };
  }

  @Query()
  manifest(@Args() args: unknown) {
    return this.seating.manifest(args);
  }

  @Query()
  reseatingProposal(@Args('input') input: unknown) {
    return this.seating.propose(input);
  }

  @Mutation()
  async saveCoachType(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentCoachType(await this.types.save(principal, input));
  }

  @Mutation()
  deleteCoachType(@Context('principal') principal: Principal, @Args('code') code: string) {
    return this.types.delete(principal, code);
  }

  @Mutation()
  async changeSeats(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.bookings.changeSeats(principal, input));
  }

  @Mutation()
  applyDisruption(@Context('principal') principal: Principal, @Args('input') input: { disruption: unknown }) {
    return this.seating.apply(principal, input.disruption, input);
  }

  @ResolveField()
  blocks(@Parent() { id }: Departure) {
    return this.seating.read(id, ({ terms, offering }) =>
      terms.blocks.map(({ section, numbers, from, reason }) => ({
        coach: section,
        seats: numbers,
        from: offering.labelOf(from),
        reason,
      })),
    );
  }

  @ResolveField()
  unseated(@Parent() { id }: Departure) {
    return this.seating.read(id, ({ items }) => items.unseated().map(partyOf));
  }
}

function presentCoachType({ code, name, pool, plan }: CoachType) {
  return { code, name, class: pool, ...presentPlan(plan) };
}

export function presentPlan(plan: SeatPlan) {
  const attributes = Object.entries(plan.attributes ?? {}).map(([attribute, seats]) => ({ name: attribute, seats }));
  return { rows: plan.rows, attributes, seats: seatsOf(plan) };
}

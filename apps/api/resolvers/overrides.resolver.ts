import { Args, Context, Mutation, Query, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { EventStore } from '#libs/event-store/event-store';
import type { Allotment } from '#libs/sales/overrides/override';
import { inForce, Overrides } from '#libs/sales/overrides/overrides';
import { inventoryNamed, inventoryStream } from '#libs/sales/state/inventory-state';
import { presentOverride } from './present-override.js';

@Resolver()
export class OverridesResolver {
  constructor(
    private readonly service: Overrides,
    private readonly store: EventStore,
  ) {}

  @Query()
  overrides(@Args('inventoryId') id: string) {
    return this.store.read([inventoryStream(id)], (view) => {
      const state = inventoryNamed(view, id, 'inventoryId');
      return inForce(state, view.now).map((override) => presentOverride(override, state, view));
    });
  }

  @Query()
  allotments(@Args('inventoryId') id: string) {
    return this.store.read([inventoryStream(id)], (view) =>
      inventoryNamed(view, id, 'inventoryId').terms.allotments.map(presentAllotment),
    );
  }

  @Mutation()
  async setOverride(@Context('principal') principal: Principal, @Args('input') input: { inventoryId: string }) {
    const override = await this.service.set(principal, input);
    const stream = inventoryStream(input.inventoryId);
    return this.store.read([stream], (view) => presentOverride(override, view.state(stream), view));
  }

  @Mutation()
  liftOverride(@Context('principal') principal: Principal, @Args() args: { inventoryId: string; overrideId: string }) {
    return this.service.lift(principal, args.inventoryId, args.overrideId);
  }

  @Mutation()
  async setAllotment(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentAllotment(await this.service.allot(principal, input));
  }
}

function presentAllotment(allotment: Allotment) {
  return { ...allotment, class: allotment.pool };
}

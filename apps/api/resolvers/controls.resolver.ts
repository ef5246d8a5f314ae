import { Args, Context, Query, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { ControlsInspector } from '#libs/sales/networks/controls-inspector';

@Resolver()
export class ControlsResolver {
  constructor(private readonly inspector: ControlsInspector) {}

  @Query()
  fareStatuses(@Context('principal') { channel }: Principal, @Args() args: unknown) {
    return this.inspector.fareStatuses(channel, args);
  }

  @Query()
  bidPrices(@Context('principal') { channel }: Principal, @Args() args: unknown) {
    return this.inspector.bidPrices(channel, args);
  }
}

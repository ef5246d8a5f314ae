import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { ChangeFeed } from '#libs/channels/change-feed';
import { type DeliveryStatus, type Webhook, Webhooks } from '#libs/channels/webhooks/webhooks';
import type { PageRequest } from '#libs/common/page';

@Resolver('Webhook')
export class ChannelsResolver {
  constructor(
    private readonly feed: ChangeFeed,
    private readonly service: Webhooks,
  ) {}

  @Query()
  changes(@Context('principal') { onlyChannel }: Principal, @Args() args: object) {
    return this.feed.page(onlyChannel, args);
  }

  @Query()
  changeCursor() {
    return this.feed.now();
  }

  @Query()
  webhooks() {
    return this.service.list();
  }

  @Mutation()
  createWebhook(@Args('input') input: unknown) {
    return this.service.create(input);
  }

  @Mutation()
  setWebhookPaused(@Args('input') { webhookId, paused }: { webhookId: string; paused: boolean }) {
    return this.service.setPaused(webhookId, paused);
  }

  @Mutation()
  deleteWebhook(@Args('webhookId') id: string) {
    return this.service.remove(id);
  }

  @Mutation()
  redeliver(@Args('deliveryId') id: string) {
    return this.service.redeliver(id);
  }

  @ResolveField()
  deliveries(@Parent() { id }: Webhook, @Args() args: PageRequest & { status?: DeliveryStatus | null }) {
    return this.service.deliveries(id, args.status, args);
  }
}

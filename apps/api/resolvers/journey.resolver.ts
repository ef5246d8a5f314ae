import { Context, Parent, ResolveField, Resolver } from '@nestjs/graphql';
import { Catalogue } from '#libs/projections/catalogue';
import { type ApiContext, batched } from '../graphql/context.js';
import { presentInventory } from './present.js';

@Resolver('Journey')
export class JourneyResolver {
  constructor(private readonly catalogue: Catalogue) {}

  @ResolveField()
  departure(@Parent() { departureId }: { departureId: string }, @Context() context: ApiContext) {
    return loadInventory(context, this.catalogue, departureId);
  }
}

export function loadInventory(context: ApiContext, catalogue: Catalogue, id: string) {
  return batched(context, 'inventory', id, async (ids) => {
    return new Map((await catalogue.findAll(ids)).map((view) => [view.id, presentInventory(view)]));
  });
}

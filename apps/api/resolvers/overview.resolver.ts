import { Args, Context, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import { mapPage, type PageRequest } from '#libs/common/page';
import { EventStore } from '#libs/event-store/event-store';
import { Catalogue } from '#libs/projections/catalogue';
import { Overview } from '#libs/projections/overview';
import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { loadOf, outlookOf } from '#libs/sales/networks/outlook';
import { inventoryNamed } from '#libs/sales/state/inventory-state';
import type { ApiContext } from '../graphql/context.js';
import { loadInventory } from './journey.resolver.js';
import { readNetwork } from './networks.resolver.js';

interface About {
  readonly subjectId?: string;
}

/** For whatever has a `subjectId`. */
abstract class SubjectResolver {
  constructor(private readonly catalogue: Catalogue) {}

  @ResolveField()
  inventory(@Parent() { subjectId }: About, @Context() context: ApiContext) {
    return subjectId ? loadInventory(context, this.catalogue, subjectId) : null;
  }
}

@Resolver('Job')
export class JobSubjectResolver extends SubjectResolver {
  constructor(catalogue: Catalogue) {
    super(catalogue);
  }
}

@Resolver('LogEntry')
export class LogSubjectResolver extends SubjectResolver {
  constructor(catalogue: Catalogue) {
    super(catalogue);
  }
}

@Resolver('InventorySummary')
export class OverviewResolver extends SubjectResolver {
  constructor(
    catalogue: Catalogue,
    private readonly overview: Overview,
    private readonly store: EventStore,
  ) {
    super(catalogue);
  }

  @Query()
  async inventories(@Args() args: PageRequest & { search?: unknown }) {
    return mapPage(await this.overview.onSale(args.search, args), (id) =>
      this.store.read(networkLookup(id), (view) => {
        const state = inventoryNamed(view, id, 'id');
        const revenue = { minor: state.revenue, currency: state.definition.currency };
        return { subjectId: id, revenue, loadFactor: loadOf(state, view.now), unseated: state.items.unseated().length };
      }),
    );
  }

  @Query()
  dailySales(@Args() args: unknown) {
    return this.overview.dailySales(args);
  }

  @ResolveField()
  network(@Parent() { subjectId }: Required<About>) {
    return readNetwork(this.store, subjectId);
  }

  @ResolveField()
  outlook(@Parent() { subjectId: id }: Required<About>) {
    return this.store.read(networkLookup(id), (view) =>
      outlookOf(inventoryNamed(view, id, 'id'), networkNamed(view, id), view.now),
    );
  }
}

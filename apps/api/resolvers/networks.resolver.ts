import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { mapPage, type PageRequest } from '#libs/common/page';
import { EventStore } from '#libs/event-store/event-store';
import { requestChoiceEstimate } from '#libs/optimisation/choice/estimate-choice-job';
import { replan } from '#libs/optimisation/planning/plan-job';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { describeMethod } from '#libs/policies/describe-method';
import { methods } from '#libs/policies/registry';
import { Catalogue } from '#libs/projections/catalogue';
import { controlsStatus } from '#libs/sales/networks/controls-status';
import type { FaredTrip } from '#libs/sales/networks/forecast';
import { findNetwork, networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { Networks } from '#libs/sales/networks/networks';
import type { Offering } from '#libs/sales/state/offering';
import type { ApiContext } from '../graphql/context.js';
import { loadInventory } from './journey.resolver.js';

type Network = NonNullable<Awaited<ReturnType<typeof readNetwork>>>;

@Resolver('Network')
export class NetworksResolver {
  constructor(
    private readonly service: Networks,
    private readonly store: EventStore,
    private readonly catalogue: Catalogue,
    private readonly jobs: Jobs,
  ) {}

  @Query()
  network(@Args('id') id: string) {
    return readNetwork(this.store, id);
  }

  @Query()
  async networks(@Args() page: PageRequest) {
    return mapPage(await this.catalogue.networkIds(page), (id) => readNetwork(this.store, id));
  }

  @Query()
  methods() {
    return methods.map(describeMethod);
  }

  @Mutation()
  async createNetwork(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return readNetwork(this.store, await this.service.create(principal, input));
  }

  @Mutation()
  dissolveNetwork(@Context('principal') principal: Principal, @Args('networkId') networkId: string) {
    return this.service.dissolve(principal, networkId);
  }

  @Mutation()
  async setPolicy(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return readNetwork(this.store, await this.service.choosePolicy(principal, input));
  }

  @Mutation()
  async setForecast(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return readNetwork(this.store, await this.service.setForecast(principal, input));
  }

  @Mutation()
  async estimateChoice(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.jobs.start(await requestChoiceEstimate(this.store, principal, input));
  }

  @Mutation()
  async replan(@Args('networkId') id: string) {
    const networkId = await this.store.read(networkLookup(id), (view) => networkNamed(view, id).state.id);
    return this.jobs.start({ ...replan(networkId), coalesce: false });
  }

  @ResolveField()
  inventories(@Parent() { offerings }: Network, @Context() context: ApiContext) {
    return Array.from(offerings.keys(), (id) => loadInventory(context, this.catalogue, id));
  }

  @ResolveField()
  forecast(@Parent() { forecast, forecastVersion, offerings }: Network) {
    const present = ({ inventoryId, from, to, pool, family }: FaredTrip) => {
      const offering = offerings.get(inventoryId) as Offering;
      return { inventoryId, from: offering.labelOf(from), to: offering.labelOf(to), class: pool, family };
    };
    const entries = forecast?.entries.map((entry) => ({ ...entry, trips: entry.trips.map(present) }));
    const segments = (forecast?.segments ?? []).map((segment) => ({
      ...segment,
      estimatedAt: segment.from,
      alternatives: segment.alternatives.map(({ trips, weight }) => ({ trips: trips.map(present), weight })),
    }));
    return forecast && { ...forecast, version: forecastVersion, madeAt: forecast.from, segments, entries };
  }
}

export function readNetwork(store: EventStore, id: string) {
  return store.read(networkLookup(id), (view) => {
    const network = findNetwork(view, id);
    if (!network) return undefined;
    const { state, members } = network;
    const { policy, forecast, forecastVersion, controls } = state;
    return {
      id: state.id,
      name: state.name ?? members[0].definition.code,
      offerings: new Map(members.map((member) => [member.id, member.offering])),
      status: controlsStatus(state, members, view.now),
      policy,
      forecast,
      forecastVersion,
      controls,
    };
  });
}

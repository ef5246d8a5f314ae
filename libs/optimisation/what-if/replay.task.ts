import { groupBy, range } from '#libs/common/arrays';
import type { Logged } from '#libs/event-store/stream';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { usesOf } from '#libs/policies/resources';
import { type Forecast, productName } from '#libs/sales/networks/forecast';
import { planningBasis, type PlanningBasis, problemTime } from '#libs/sales/networks/planning-basis';
import type { InventoryEvent } from '#libs/sales/state/events';
import { InventoryState, inventoryStream } from '#libs/sales/state/inventory-state';
import { hindsightOptimum } from '#libs/simulation/hindsight-optimum';
import type { Arrival } from '#libs/simulation/path';
import { Seller } from '#libs/simulation/seller';
import { defineTask } from '../threads/task.js';
import { type RecordedRequest, recordedRequests } from './recorded-requests.js';

interface ReplayInput {
  readonly inventoryIds: readonly string[];
  readonly events: readonly Logged<InventoryEvent>[];
  readonly forecast?: Forecast;
  readonly policies: readonly MethodChoice[];
  readonly seed: number;
}

/** Sells a network's recorded requests again under other policies, from empty. */
export const task = defineTask(
  import.meta.url,
  ({ inventoryIds, events, forecast, policies, seed }: ReplayInput, context) => {
    const requests = recordedRequests(events);
    const members = inventoryIds.map((id) => emptyInventory(id, events));
    const basis = planningBasis(members, forecast ?? forecastOf(requests, events[0].at));
    const path = { arrivals: arrivalsOf(requests, basis, members), seed };

    const outcomes = policies.map((choice, index) => {
      context.progress(index / (policies.length + 1), choice.name);
      const chosen = choosePolicy(choice, basis.problem, `policies[${index}].name`);
      using seller = new Seller(basis.problem, chosen, { seed, stopped: context.stopped });
      const { revenue, outcomes: each } = seller.sell(path);
      return { policy: choice.name, revenue, accepted: each.filter((outcome) => outcome === 'placed').length };
    });
    const accepted = requests.filter((request) => request.accepted).length;
    return { requests: requests.length, accepted, outcomes, hindsight: hindsightOptimum(basis.problem, path) };
  },
);

/** With the fares that it has now, and nothing sold. */
function emptyInventory(id: string, events: readonly Logged<InventoryEvent>[]): InventoryState {
  const state = new InventoryState(id);
  const { name } = inventoryStream(id);
  for (const recorded of events) {
    if (recorded.stream === name && ['InventoryCreated', 'FaresSet'].includes(recorded.event.type))
      state.apply(recorded);
  }
  return state;
}

/** Stands in where staff gave no forecast: the recorded requests, spread evenly. */
function forecastOf(requests: readonly RecordedRequest[], from: number): Forecast {
  const entries = Array.from(groupBy(requests, ({ trips }) => productName(trips, 1)).values(), (alike) => {
    const sizes = groupBy(alike, ({ size }) => size);
    const partySizes = range(1, Math.max(...sizes.keys()) + 1).map(
      (size) => (sizes.get(size)?.length ?? 0) / alike.length,
    );
    return { trips: alike[0].trips, requests: alike.length, partySizes, curve: [1], cancellationRate: 0 };
  });
  return { from, entries };
}

function arrivalsOf(
  requests: readonly RecordedRequest[],
  basis: PlanningBasis,
  members: readonly InventoryState[],
): Arrival[] {
  const products = new Map(basis.problem.products.map(({ name }, product) => [name, product]));
  return requests.map(({ at, trips, size, fare, cancellation }) => {
    const needs = trips.map(({ inventoryId, from, to, pool }) => {
      const inventory = basis.inventoryIds.indexOf(inventoryId);
      return { inventory, from, to, size, pool: members[inventory].layout.pools.indexOf(pool) };
    });
    return {
      time: problemTime(basis, at),
      product: products.get(productName(trips, size)),
      sale: { fare, needs, uses: usesOf(basis.problem.inventories ?? [], needs) },
      cancellation: cancellation && { time: problemTime(basis, cancellation.at), refund: cancellation.refund },
    };
  });
}

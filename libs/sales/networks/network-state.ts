import { isId } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import type { Append, View } from '#libs/event-store/command';
import { type Aggregate, type Recorded, type State, type Stream, streamOf } from '#libs/event-store/stream';
import type { PolicyPick } from '#libs/policies/method';
import type { MethodChoice } from '#libs/policies/registry';
import { type InventoryState, inventoryStream } from '../state/inventory-state.js';
import type { Forecast } from './forecast.js';
import type { Learning } from './learning.js';

export const FIRST_COME: MethodChoice = { name: 'first-come', options: {} };

/** What the log keeps of published controls. Their tables, which can be large, are stored beside it as `planId`. */
export interface Publication {
  readonly version: number;
  readonly planId: string;
  readonly policy: MethodChoice;
  readonly kind: string;
  readonly forecastVersion: number;
  /** The network's `settingsVersion` that it was planned for. */
  readonly settingsVersion: number;
  readonly plannedAt: number;
  /** The next few times at which the policy plans again. */
  readonly replanAt: readonly number[];
  /** Set if the chosen policy is one that picks another, which is then `policy`. */
  readonly pick?: PublishedPick;
}

export interface PublishedPick extends PolicyPick {
  readonly at: number;
  /** Sums up the settings that it was made for, to tell when it must be made again. */
  readonly grounds: string;
}

export type NetworkEvent =
  | { readonly type: 'NetworkCreated'; readonly name: string; readonly inventoryIds: readonly string[] }
  | { readonly type: 'NetworkDissolved' }
  | { readonly type: 'PolicyChosen'; readonly policy: MethodChoice }
  | { readonly type: 'ForecastSet'; readonly forecast: Forecast; readonly learned?: boolean }
  | { readonly type: 'LearningSet'; readonly learning: Learning }
  | { readonly type: 'ControlsPublished'; readonly publication: Publication };

/** Inventories that are optimised together. Each inventory has one of its own, with its id, that needs no event. */
export class NetworkState implements State<NetworkEvent> {
  name?: string;
  inventoryIds: readonly string[];
  policy = FIRST_COME;
  forecast?: Forecast;
  forecastVersion = 0;
  /** Set while the forecast is learned rather than supplied. */
  learning?: Learning;
  /** Counts changes of policy and forecast. Controls that were planned for an earlier count are stale. */
  settingsVersion = 0;
  /** The controls in force. Without any, sales are first come, first served. */
  controls?: Publication;
  controlsVersion = 0;

  constructor(readonly id: string) {
    this.inventoryIds = [id];
  }

  append(event: NetworkEvent): Append {
    return { stream: networkStream(this.id), event };
  }

  apply({ event }: Recorded<NetworkEvent>): void {
    switch (event.type) {
      case 'NetworkCreated':
        this.name = event.name;
        this.inventoryIds = event.inventoryIds;
        return;
      case 'NetworkDissolved':
        this.inventoryIds = [];
        return;
      case 'PolicyChosen':
        this.policy = event.policy;
        this.settingsVersion++;
        // Going back to first come must work at once, even with no worker running.
        if (event.policy.name === FIRST_COME.name) this.controls = undefined;
        return;
      case 'ForecastSet':
        this.forecast = event.forecast;
        this.learning = event.learned ? (this.learning ?? { adjustments: [] }) : undefined;
        this.forecastVersion++;
        this.settingsVersion++;
        return;
      case 'LearningSet':
        this.learning = event.learning;
        return;
      case 'ControlsPublished':
        this.controls = event.publication;
        this.controlsVersion = event.publication.version;
    }
  }
}

export const networks: Aggregate<NetworkState> = {
  name: 'network',
  initial: (id) => new NetworkState(id),
  weight: ({ forecast }) => forecast?.entries.length ?? 0,
};

export function networkStream(id: string): Stream<NetworkState> {
  return streamOf(networks, isId(id) ? id : 'none');
}

export interface Network {
  readonly state: NetworkState;
  readonly members: readonly InventoryState[];
}

/** The network with this id or, given an inventory's id, the network that it is in now. */
export function findNetwork(view: View, id: string): Network | undefined {
  const inventory = view.state(inventoryStream(id));
  const state = view.state(networkStream(inventory.exists ? inventory.terms.networkId : id));
  const members = view.states(state.inventoryIds.map(inventoryStream));
  return members[0]?.exists ? { state, members } : undefined;
}

export function networkNamed(view: View, id: string, field = 'networkId'): Network {
  const network = findNetwork(view, id);
  if (network) return network;
  throw new InputError(field, `there is no network or inventory with the id ${JSON.stringify(id.slice(0, 60))}`);
}

/** Where `findNetwork` starts to look. */
export function networkLookup(id: string): Stream[] {
  return [inventoryStream(id), networkStream(id)];
}

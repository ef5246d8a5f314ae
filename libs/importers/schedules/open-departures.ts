import { SYSTEM } from '#libs/event-store/stream';
import type { MethodChoice } from '#libs/policies/registry';
import { networkStream } from '#libs/sales/networks/network-state';
import { livePolicy } from '#libs/sales/networks/networks';
import { InventoryState, inventoryStream } from '#libs/sales/state/inventory-state';
import type { Live } from '../imports/importer.js';
import type { PlannedDeparture } from './departure-maker.js';

/** Few enough that a booking which shares a commit with them is not kept waiting. */
const AT_ONCE = 48;

/** How many of the items `change` said it changed. */
export async function changeEach<T>(
  items: readonly T[],
  change: (item: T) => Promise<boolean>,
  progress?: (share: number) => void,
): Promise<number> {
  let changed = 0;
  for (let start = 0; start < items.length; start += AT_ONCE) {
    progress?.(start / items.length);
    changed += (await Promise.all(items.slice(start, start + AT_ONCE).map(change))).filter(Boolean).length;
  }
  return changed;
}

/** Each is opened together with its forecast and policy, or not at all. One that exists is left as it is. */
export function openDepartures(
  { store, origin }: Live,
  departures: readonly PlannedDeparture[],
  policy?: MethodChoice,
) {
  return changeEach(departures, ({ id, definition, entries }) => {
    const managed = policy !== undefined || entries.length > 0;
    return store.execute({
      origin,
      streams: managed ? [inventoryStream(id), networkStream(id)] : [inventoryStream(id)],
      creates: true,
      decide(view) {
        const state = view.state(inventoryStream(id));
        if (state.exists) return { answer: false };
        const appends = [state.append({ type: 'InventoryCreated', definition })];
        const network = () => view.state(networkStream(id));
        if (entries.length)
          appends.push(network().append({ type: 'ForecastSet', forecast: { from: view.now, entries } }));
        if (policy) appends.push(network().append({ type: 'PolicyChosen', policy }));
        return { answer: true, appends };
      },
    });
  });
}

/** Tries the policy on a departure that does not exist yet, so that a wrong choice opens nothing. */
export function checkPolicy(
  choice: MethodChoice,
  { id, definition, entries }: PlannedDeparture,
  now: number,
): MethodChoice {
  const state = new InventoryState(id);
  const event = { type: 'InventoryCreated', definition } as const;
  state.apply({ ...SYSTEM, stream: inventoryStream(id).name, version: 1, at: now, event });
  return livePolicy(choice, [state], { from: now, entries });
}

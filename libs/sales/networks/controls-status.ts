import { MINUTE } from '#libs/common/clock';
import { policyNamed } from '#libs/policies/registry';
import type { InventoryState } from '../state/inventory-state.js';
import { FIRST_COME, type NetworkState } from './network-state.js';

/** How late a scheduled plan may be before staff are told. */
const LATENESS = 5 * MINUTE;

/** Whether sales follow the chosen policy. If not, they go on under the last controls or first come, first served. */
export function controlsStatus(
  network: NetworkState,
  members: readonly InventoryState[],
  now: number,
): 'CURRENT' | 'NEEDS_FORECAST' | 'STALE' {
  const { policy, forecast, controls, settingsVersion } = network;
  if (policy.name === FIRST_COME.name) return 'CURRENT';
  if (controls?.settingsVersion !== settingsVersion) {
    return forecast || policyNamed(policy.name)?.needsNoForecast ? 'STALE' : 'NEEDS_FORECAST';
  }
  const outgrown = members.some(({ terms: { relaidAt = 0 } }) => relaidAt > controls.plannedAt);
  return outgrown || controls.replanAt.some((due) => due + LATENESS < now) ? 'STALE' : 'CURRENT';
}

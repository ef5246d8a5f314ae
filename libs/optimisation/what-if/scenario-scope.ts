import { InputError } from '#libs/common/input-error';
import type { Sql } from '#libs/event-store/database';
import type { EventStore } from '#libs/event-store/event-store';
import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import type { Definition } from '#libs/sales/state/events';
import type { Scenario } from './scenario.js';

export interface Scope {
  readonly networks: readonly { readonly id: string; readonly inventoryIds: readonly string[] }[];
  readonly definitions: readonly Definition[];
}

const MOST_NETWORKS = 1000;

const OF_LINE = `
  SELECT network_id AS id FROM inventory
  WHERE definition->>'line' = $1 AND NOT cancelled
    AND (starts_at AT TIME ZONE (definition->>'timeZone'))::date BETWEEN coalesce($2::date, '-infinity') AND coalesce($3::date, 'infinity')
  GROUP BY network_id ORDER BY min(starts_at), network_id LIMIT ${MOST_NETWORKS + 1}`;

/** The networks that a scenario replays. Throws an InputError if there are none, or too many. */
export async function scopeOf(
  sql: Sql,
  store: EventStore,
  { networkId, line, from, through }: Scenario,
): Promise<Scope> {
  if ((networkId === undefined) === (line === undefined))
    throw new InputError('networkId', 'give either this or a line');
  if (from && through && through < from) throw new InputError('through', 'is before "from"');
  const ids =
    networkId === undefined
      ? (await sql.query<{ id: string }>(OF_LINE, [line, from, through])).rows.map(({ id }) => id)
      : [networkId];
  if (ids.length === 0) throw new InputError('line', `no departure of "${line}" leaves in the period`);
  if (ids.length > MOST_NETWORKS) throw new InputError('from', `the period has over ${MOST_NETWORKS} departures`);

  const networks = [];
  const definitions: Definition[] = [];
  for (const id of ids) {
    const found = await store.read(networkLookup(id), (view) => {
      const { state, members } = networkNamed(view, id);
      return { id: state.id, inventoryIds: state.inventoryIds, own: members.map(({ definition }) => definition) };
    });
    networks.push({ id: found.id, inventoryIds: found.inventoryIds });
    definitions.push(...found.own);
  }
  if (networkId !== undefined && (from ?? through) && definitions[0].kind !== 'property') {
    throw new InputError(from ? 'from' : 'through', 'applies only to a line or a property');
  }
  return { networks, definitions };
}

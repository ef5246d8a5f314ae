import { isoTime } from '#libs/common/clock';
import type { Sql } from '#libs/event-store/database';
import { readHistory } from '#libs/event-store/log';
import type { Logged } from '#libs/event-store/stream';
import { type NetworkEvent, networkStream } from '#libs/sales/networks/network-state';
import type { PackedPlan } from '#libs/sales/networks/plans';
import type { UnmetDemandRow } from '#libs/sales/selling/demand-log';
import type { InventoryEvent } from '#libs/sales/state/events';
import { inventoryStream } from '#libs/sales/state/inventory-state';

export type PastEvent = Logged<InventoryEvent | NetworkEvent>;

/** The events of these inventories, of every network that they have been in, and of its other members, in order. */
export async function readNetworkLog(sql: Sql, inventoryIds: readonly string[]): Promise<PastEvent[]> {
  const streamsOf = (id: string) => [inventoryStream(id).name, networkStream(id).name];
  const streams = new Set(inventoryIds.flatMap(streamsOf));
  for (;;) {
    const known = streams.size;
    const events = await readHistory<PastEvent['event']>(sql, [...streams]);
    for (const { event } of events) {
      if (event.type === 'NetworkJoined') streams.add(networkStream(event.networkId).name);
      if (event.type === 'NetworkCreated') for (const name of event.inventoryIds.flatMap(streamsOf)) streams.add(name);
    }
    if (streams.size === known) return events;
  }
}

/** The plans that these events published, but for those past retention. */
export async function readPlans(sql: Sql, events: readonly PastEvent[]): Promise<Map<string, PackedPlan>> {
  const ids = events.flatMap(({ event }) => (event.type === 'ControlsPublished' ? event.publication.planId : []));
  const { rows } = await sql.query<PackedPlan & { id: string }>(
    'SELECT id, basis, controls FROM published_plan WHERE id = ANY ($1)',
    [ids],
  );
  return new Map(rows.map(({ id, ...packed }) => [id, packed]));
}

export type Search = Omit<UnmetDemandRow, 'at'> & { readonly at: number };

/** The searches that found nothing open on these inventories, in order. */
export async function readSearches(sql: Sql, inventoryIds: readonly string[], until: number): Promise<Search[]> {
  const { rows } = await sql.query<Omit<Search, 'at'> & { at: Date }>(
    'SELECT * FROM unmet_demand WHERE inventory_id = ANY ($1) AND at <= $2 ORDER BY at, shopper',
    [inventoryIds, isoTime(until)],
  );
  return rows.map((row) => ({ ...row, at: row.at.getTime() }));
}

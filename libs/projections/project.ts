import { range } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { isoTime } from '#libs/common/clock';
import type { Projection, StreamChange } from '#libs/event-store/command';
import type { Sql } from '#libs/event-store/database';
import { insertInto, rowStatement } from '#libs/event-store/rows';
import type { Move } from '#libs/inventory/need';
import { LocalDays } from '#libs/sales/properties/local-days';
import { inventories, type InventoryState } from '#libs/sales/state/inventory-state';
import { itemId } from '#libs/sales/state/item';

/** Every table that is derived from the log. Each has an `inventory_id`, so one inventory can be rebuilt alone. */
export const PROJECTED_TABLES = [
  'inventory',
  'inventory_revenue',
  'departure_call',
  'segment_load',
  'place_claim',
  'booking_item',
] as const;

type Change = StreamChange<InventoryState>;

/** Live writes, `verify` and `rebuild` all go through here. */
export const project: Projection = async (sql, all) => {
  const changes = all.filter((change): change is Change => change.stream.aggregate === inventories);
  await projectCatalogue(
    sql,
    changes.filter(({ effects }) => effects.some(({ redefined }) => redefined)),
  );
  await projectBookings(sql, changes);
  await projectMatrix(sql, changes);
};

const saveInventories = insertInto(
  'inventory',
  ['inventory_id'],
  ['code', 'starts_at', 'network_id', 'cancelled', 'finalised', 'definition'],
);
const insertCalls = insertInto('departure_call');

async function projectCatalogue(sql: Sql, changes: readonly Change[]): Promise<void> {
  if (changes.length === 0) return;
  const rows = changes.map(({ state: { id, offering, terms } }) => {
    const { definition, networkId, cancelled, finalised } = terms;
    const { kind, code } = definition;
    return {
      inventory_id: id,
      kind,
      code,
      starts_at: isoTime(offering.startsAt),
      network_id: networkId,
      cancelled,
      finalised,
      definition,
    };
  });
  await saveInventories(sql, rows);
  await sql.query('DELETE FROM departure_call WHERE inventory_id = ANY ($1)', [changes.map(({ state }) => state.id)]);
  await insertCalls(
    sql,
    changes.flatMap(({ state }) => callsOf(state)),
  );
}

function callsOf({ id, definition, terms }: InventoryState): object[] {
  if (definition.kind !== 'departure' || terms.cancelled) return [];
  return definition.stops.map(({ code, name, arrivesAt, departsAt, boarding, alighting }, position) => ({
    inventory_id: id,
    position,
    stop: code,
    name,
    arrives_at: isoTime(arrivesAt),
    departs_at: isoTime(departsAt),
    local_date: dateOfDay(LocalDays.in(definition.timeZone).dayAt(departsAt)),
    boarding,
    alighting,
  }));
}

const saveItems = insertInto('booking_item', ['booking_id', 'position'], ['status', 'item']);
const saveRevenue = insertInto('inventory_revenue', ['inventory_id'], ['revenue']);

async function projectBookings(sql: Sql, changes: readonly Change[]): Promise<void> {
  const sold = changes.filter(({ effects }) => effects.some(({ items }) => items.length > 0));
  const latest = new Map(
    sold.flatMap(({ effects }) => effects.flatMap(({ items }) => items.map((item) => [itemId(item), item]))),
  );
  const rows = Array.from(latest.values(), (item) => {
    const { bookingId, position, inventoryId, reference, channel, status } = item;
    return { booking_id: bookingId, position, inventory_id: inventoryId, reference, channel, status, item };
  });
  await saveItems(sql, rows);
  await saveRevenue(
    sql,
    sold.map(({ state }) => ({ inventory_id: state.id, revenue: state.revenue })),
  );
}

const saveLoads = insertInto('segment_load', ['inventory_id', 'segment'], ['section_loads']);
const insertClaims = insertInto('place_claim');
const deleteClaims = rowStatement(
  'delete place_claim',
  `DELETE FROM place_claim claim USING json_populate_recordset(null::place_claim, $1) gone
   WHERE (claim.inventory_id, claim.place, claim.segment, claim.holder) = (gone.inventory_id, gone.place, gone.segment, gone.holder)`,
);

async function projectMatrix(sql: Sql, changes: readonly Change[]): Promise<void> {
  const perInventory = changes.map(({ state: { id, matrix, layout }, effects }) => {
    const released = effects.flatMap((effect) => effect.released);
    const taken = effects.flatMap((effect) => effect.taken);
    const segments = new Set([...released, ...taken].flatMap(([, { from, to }]) => range(from, to)));
    return {
      gone: claimsOf(id, released),
      // An allocation that was replaced later in the same batch never reaches the table.
      made: claimsOf(
        id,
        taken.filter(([holder, allocation]) => matrix.allocations.get(holder) === allocation),
      ),
      loads: Array.from(segments, (segment) => {
        return {
          inventory_id: id,
          segment,
          section_loads: layout.sections.map((_, section) => matrix.sectionLoad(section, segment)),
        };
      }),
    };
  });
  await deleteClaims(
    sql,
    perInventory.flatMap(({ gone }) => gone),
  );
  await insertClaims(
    sql,
    perInventory.flatMap(({ made }) => made),
  );
  // Segments that are in use are written again below. The rest must not keep the length of the old layout.
  for (const { state } of changes.filter(({ effects }) => effects.some(({ relaid }) => relaid))) {
    const none = state.layout.sections.map(() => 0);
    await sql.query('UPDATE segment_load SET section_loads = $2 WHERE inventory_id = $1', [state.id, none]);
  }
  await saveLoads(
    sql,
    perInventory.flatMap(({ loads }) => loads),
  );
}

function claimsOf(inventoryId: string, allocations: readonly Move[]): object[] {
  return allocations.flatMap(([holder, { from, to, places = [] }]) =>
    places.flatMap((place) =>
      range(from, to).map((segment) => ({ inventory_id: inventoryId, place, segment, holder })),
    ),
  );
}

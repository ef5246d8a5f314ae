import { dateOfDay } from '#libs/common/calendar';
import { isoTime } from '#libs/common/clock';
import type { Projection, StreamChange } from '#libs/event-store/command';
import type { Statement } from '#libs/event-store/database';
import { insertInto, rowStatement } from '#libs/event-store/rows';
import type { Move } from '#libs/inventory/need';
import { LocalDays } from '#libs/sales/properties/local-days';
import { inventories, type InventoryState } from '#libs/sales/state/inventory-state';
import { type Item, itemId } from '#libs/sales/state/item';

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
export const project: Projection = (all) => {
  const changes = all.filter((change): change is Change => change.stream.aggregate === inventories);
  return [
    ...projectCatalogue(changes.filter(({ effects }) => effects.some(({ redefined }) => redefined))),
    ...projectBookings(changes),
    ...projectMatrix(changes),
  ];
};

const saveInventories = insertInto(
  'inventory',
  {
    inventory_id: 'uuid',
    kind: 'text',
    code: 'text',
    starts_at: 'timestamptz',
    network_id: 'uuid',
    cancelled: 'boolean',
    finalised: 'boolean',
    definition: 'jsonb',
  },
  ['inventory_id'],
);
const deleteCalls = rowStatement(
  'delete departure_call',
  { inventory_id: 'uuid' },
  (batch) => `DELETE FROM departure_call WHERE inventory_id = ANY (ARRAY(SELECT * FROM ${batch}))`,
);
const insertCalls = insertInto('departure_call', {
  inventory_id: 'uuid',
  position: 'int',
  stop: 'text',
  name: 'text',
  arrives_at: 'timestamptz',
  departs_at: 'timestamptz',
  local_date: 'date',
  boarding: 'boolean',
  alighting: 'boolean',
});

function projectCatalogue(changes: readonly Change[]): Statement[] {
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
  return [
    ...saveInventories(rows),
    ...deleteCalls(rows),
    ...insertCalls(changes.flatMap(({ state }) => callsOf(state))),
  ];
}

function callsOf({ id, definition, terms }: InventoryState) {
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

const ITEM = {
  booking_id: 'uuid',
  position: 'int',
  inventory_id: 'uuid',
  reference: 'text',
  channel: 'text',
  status: 'text',
  item: 'jsonb',
};
const insertItems = insertInto('booking_item', ITEM);
const saveItems = insertInto('booking_item', ITEM, ['booking_id', 'position']);
const saveRevenue = insertInto('inventory_revenue', { inventory_id: 'uuid', revenue: 'bigint' }, ['inventory_id']);

function projectBookings(changes: readonly Change[]): Statement[] {
  const latest = new Map<string, Item>();
  const revenues = [];
  for (const { state, effects } of changes) {
    const before = latest.size;
    for (const { items } of effects) for (const item of items) latest.set(itemId(item), item);
    if (latest.size > before) revenues.push({ inventory_id: state.id, revenue: state.revenue });
  }
  const rows = Array.from(latest.values(), (item) => {
    const { bookingId, position, inventoryId, reference, channel, status } = item;
    return { booking_id: bookingId, position, inventory_id: inventoryId, reference, channel, status, item };
  });
  // An item that only one event has touched has no row yet, and a plain insert costs Postgres less.
  return [
    ...insertItems(rows.filter(({ item }) => item.versions.length === 1)),
    ...saveItems(rows.filter(({ item }) => item.versions.length > 1)),
    ...saveRevenue(revenues),
  ];
}

const CLAIM = { inventory_id: 'uuid', place: 'int', segment: 'int', holder: 'text' };
type Claim = Record<keyof typeof CLAIM, unknown>;
const insertClaims = insertInto('place_claim', CLAIM);
const deleteClaims = rowStatement(
  'delete place_claim',
  CLAIM,
  (batch) => `DELETE FROM place_claim claim USING ${batch}
    WHERE (claim.inventory_id, claim.place, claim.segment, claim.holder) = (batch.inventory_id, batch.place, batch.segment, batch.holder)`,
);
const saveLoads = insertInto('segment_load', { inventory_id: 'uuid', segment: 'int', section_loads: 'int[]' }, [
  'inventory_id',
  'segment',
]);
// Segments that are in use are written again afterwards. The rest must not keep the length of the old layout.
const emptyLoads = rowStatement(
  'empty segment_load',
  { inventory_id: 'uuid', section_loads: 'int[]' },
  (batch) => `UPDATE segment_load SET section_loads = batch.section_loads FROM ${batch}
    WHERE segment_load.inventory_id = batch.inventory_id`,
);

function projectMatrix(changes: readonly Change[]): Statement[] {
  const [gone, made]: Claim[][] = [[], []];
  const emptied = [];
  const loads = [];
  for (const { state, effects } of changes) {
    const { id: inventory_id, matrix, layout } = state;
    const segments = new Set<number>();
    const claim = (claims: Claim[], [holder, { from, to, places = [] }]: Move) => {
      for (let segment = from; segment < to; segment++) {
        segments.add(segment);
        for (const place of places) claims.push({ inventory_id, place, segment, holder });
      }
    };
    for (const { released, taken } of effects) {
      for (const move of released) claim(gone, move);
      // An allocation that was replaced later in the same batch never reaches the table.
      for (const move of taken) if (matrix.allocations.get(move[0]) === move[1]) claim(made, move);
    }
    if (effects.some(({ relaid }) => relaid))
      emptied.push({ inventory_id, section_loads: layout.sections.map(() => 0) });
    for (const segment of segments) {
      const section_loads = layout.sections.map((_, section) => matrix.sectionLoad(section, segment));
      loads.push({ inventory_id, segment, section_loads });
    }
  }
  return [...deleteClaims(gone), ...insertClaims(made), ...emptyLoads(emptied), ...saveLoads(loads)];
}

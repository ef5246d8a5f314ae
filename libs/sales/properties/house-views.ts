import { range } from '#libs/common/arrays';
import { overlap, type Span } from '#libs/inventory/layout';
import { RoomPacking } from '#libs/inventory/room-packing';
import { allottedRoom } from '../overrides/restrictions.js';
import type { Block } from '../seating/block.js';
import type { SellingContext } from '../selling/consult-policy.js';
import type { Item } from '../state/item.js';
import { riskOf } from './overbooking.js';
import type { PropertyState } from './property-state.js';
import { planPrice, pricesInForce } from './published-prices.js';

/** Availability, rates and restrictions for each room type and night, as the shopper's channel may sell them. */
export function roomNights(context: SellingContext, state: PropertyState, span: Span) {
  const { view, shopper } = context;
  const published = pricesInForce(context, state);
  const { offering } = state;
  const { roomTypes, families, horizonDays } = state.definition;
  const today = offering.days.dayAt(view.now);
  return roomTypes.flatMap((type, pool) =>
    range(span.from, span.to).map((day) => {
      const sale = { from: day, to: day + 1, size: 1, pool: type.code, family: '', channel: shopper.channel };
      const free = Math.min(state.headroom({ from: day, to: day + 1, pool }), allottedRoom(state, sale, view.now, []));
      const rates = families.map((plan) => {
        const terms = offering.termsOn(day, type, plan);
        const inWindow = day <= today + horizonDays && view.now < offering.closeOfSales(day, plan);
        const price = planPrice(published(pool, day), plan, terms.price);
        return { plan, price, terms, inWindow };
      });
      return { day, type, available: day < today ? 0 : free, rates };
    }),
  );
}

export interface ChartBar extends Span {
  readonly roomType: string;
  /** Absent for a stay for which no real room is left. */
  readonly room?: string;
  readonly kind: 'PROVISIONAL' | 'PROMISED' | 'IN_HOUSE' | 'OUT_OF_ORDER';
  readonly item?: Item;
  readonly block?: Block;
}

/** Who is in each room. Stays that have no rooms yet are shown where they would fit. */
export function tapeChart(state: PropertyState, span: Span): ChartBar[] {
  const { matrix, layout, items, terms } = state;
  const working = state.definition.roomTypes.map(({ rooms }, section) =>
    RoomPacking.of(matrix, section, rooms.length).rooms(),
  );
  const stays = [...matrix.allocations].flatMap(([id, { from, to, size, section, places }]) => {
    const item = items.get(id);
    if (!item || !overlap({ from, to }, span)) return [];
    const kind = item.progress ? 'IN_HOUSE' : places ? 'PROMISED' : 'PROVISIONAL';
    const rooms = places ?? working[section].get(id) ?? [];
    return range(0, size).map((at): ChartBar => ({
      from,
      to,
      roomType: layout.pools[section],
      room: layout.places[rooms[at]]?.number,
      kind,
      item,
    }));
  });
  const blocks = terms.blocks
    .filter((block) => overlap(block, span))
    .map((block): ChartBar => {
      const { from, to, section: roomType, numbers } = block;
      return { from, to, roomType, room: numbers[0], kind: 'OUT_OF_ORDER', block };
    });
  return [...stays, ...blocks];
}

/** The nights from `today` on which a room type has more rooms sold than it has in order. */
export function nightsAtRisk(state: PropertyState, today: number) {
  const { matrix, offering, terms } = state;
  const { roomTypes, sections } = state.definition;
  const stays = state.items.all();
  const last = stays.reduce((latest, { to }) => Math.max(latest, to), today);
  return range(today, last).flatMap((day) =>
    roomTypes.flatMap((type, section) => {
      if (matrix.sectionLoad(section, day) <= type.rooms.length) return [];
      const night = { from: day, to: day + 1 };
      const outOfOrder = terms.blocks.filter((block) => block.section === type.code && overlap(block, night)).length;
      const [sold, rooms] = [matrix.sectionLoad(section, day) - outOfOrder, type.rooms.length - outOfOrder];
      const here = stays.filter(
        (item) => item.progress && item.allocation?.section === section && overlap(item, night),
      );
      const inHouse = here.reduce((count, { size }) => count + size, 0);
      const risk = riskOf(sold - inHouse, rooms - inHouse, offering.showRateOn(day, type));
      return { day, type, sold, rooms, ...risk, cost: risk.shortfall * (sections[section].overbooking?.cost ?? 0) };
    }),
  );
}

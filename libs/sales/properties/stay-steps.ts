import { sumBy } from '#libs/common/arrays';
import { firstRepeat } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { shareOf } from '#libs/common/money';
import type { Allocation } from '#libs/inventory/capacity-matrix';
import { withinDeadline } from '../bookings/cancellation.js';
import { oneOf } from '../departures/tariff-input.js';
import { isRefusal, type Refusal } from '../selling/refusal.js';
import type { Floor } from '../selling/sales-floor.js';
import type { ItemEvent } from '../state/events.js';
import { type Item, itemId } from '../state/item.js';
import type { StayOutcome } from './events.js';
import { chooseRooms, findRooms } from './find-rooms.js';
import { type PropertyState, roomNamed } from './property-state.js';

/** A confirmed stay that has not ended. */
export interface OpenStay {
  readonly floor: Floor;
  readonly state: PropertyState;
  readonly item: Item;
  readonly held: Allocation;
  readonly today: number;
}

interface RoomChoice {
  readonly rooms?: readonly string[];
  readonly roomType?: string;
}

export function refuse(message: string): Refusal {
  return { code: 'NOT_CHANGEABLE', message };
}

/** Promises rooms, moves the guest, or changes the room type, at no change in price. */
export function assign(stay: OpenStay, choice: RoomChoice): ItemEvent | Refusal {
  const { item, today } = stay;
  const inHouse = item.progress === 'IN_HOUSE';
  if (inHouse && today >= item.to) return refuse('The guest is due to leave. Extend the stay first.');
  if (inHouse && !choice.rooms && !choice.roomType)
    throw new InputError('rooms', 'are needed for a guest who is in the house');
  const allocation = roomsFor(stay, choice, inHouse);
  return isRefusal(allocation)
    ? allocation
    : { type: 'PlacesAssigned', moves: [[itemId(item), allocation]], cause: 'REQUEST' };
}

/** A guest who comes after midnight is still let in for the night. */
export function checkIn(stay: OpenStay, choice: RoomChoice): ItemEvent | Refusal {
  const { item, today } = stay;
  if (item.progress) return refuse('The guest has already checked in.');
  if (today < item.from) return refuse(`The guest is not due until ${item.origin}.`);
  if (today > item.to) return refuse(`The stay ended on ${item.destination}.`);
  const promised = !choice.rooms && !choice.roomType && item.places.length > 0;
  const allocation = roomsFor(stay, promised ? { rooms: item.places } : choice, true);
  return isRefusal(allocation) ? allocation : { type: 'CheckedIn', item: itemId(item), allocation };
}

/**
 * A guest who leaves early is refunded each unused night as if it were a stay of its own that is cancelled now. A
 * no-show is refunded nothing, and a guest who is turned away everything.
 */
export function end({ item, today, state, floor }: OpenStay, outcome: StayOutcome): ItemEvent | Refusal {
  const ended = { type: 'StayEnded', item: itemId(item), outcome } as const;
  if (outcome !== 'CHECKED_OUT') {
    if (item.progress) return refuse('The guest has checked in.');
    if (outcome === 'NO_SHOW' && floor.view.now < item.startsAt) return refuse('The guest is not late yet.');
    return { ...ended, to: item.to, refund: outcome === 'NO_SHOW' ? 0 : item.price };
  }
  if (!item.progress) return refuse('The guest has not checked in.');
  const to = Math.max(item.from + 1, Math.min(item.to, today));
  const refundable = sumBy((item.nightly ?? []).entries(), ([night, price]) => {
    const startsAt = state.offering.timeOf(item.from + night);
    return item.from + night >= to && withinDeadline({ ...item, startsAt }, floor.view.now) ? price * item.size : 0;
  });
  return { ...ended, to, refund: shareOf(refundable, item.rules.refundPercent, 100) };
}

/** A guest who is to `enter` the rooms now needs them named, and empty. */
function roomsFor(stay: OpenStay, { rooms, roomType }: RoomChoice, enter: boolean): Allocation | Refusal {
  const { floor, state, item, held, today } = stay;
  const { layout } = state;
  const picked = rooms && readRooms(state, rooms, item.size);
  const named = roomType === undefined ? undefined : layout.pools.indexOf(oneOf(layout.pools, roomType, 'roomType'));
  const pool = picked ? layout.sectionOf(picked[0]) : (named ?? held.section);
  if (named !== undefined && named !== pool) throw new InputError('rooms', `are not of the type "${roomType}"`);
  const need = { from: Math.max(held.from, Math.min(today, item.to - 1)), to: item.to, size: item.size, pool, picked };

  // The guest before may be due out today, which frees the night but not yet the room.
  const guests = enter ? state.items.all().filter((other) => other.progress && itemId(other) !== itemId(item)) : [];
  const occupied = new Set(guests.flatMap(({ allocation }) => allocation?.places ?? []));
  const taken = picked?.find((room) => occupied.has(room));
  if (taken !== undefined) return refuse(`Room ${layout.places[taken].number} is still occupied.`);
  if (enter && !picked) return chooseRooms(floor.advice, state, need, itemId(item), (room) => !occupied.has(room));
  const found = findRooms(floor.advice, state, need, itemId(item));
  return isRefusal(found) || layout.pools[pool] === item.pool ? found : { ...found, movable: undefined };
}

function readRooms(state: PropertyState, rooms: readonly string[], size: number): number[] {
  if (rooms.length !== size) throw new InputError('rooms', `the stay has ${size}, and all must be named`);
  const repeated = firstRepeat(rooms, String);
  if (repeated >= 0) throw new InputError(`rooms[${repeated}]`, 'is listed twice');
  const places = rooms.map((number, index) => roomNamed(state, number, `rooms[${index}]`));
  const stranger = places.findIndex((place) => state.layout.sectionOf(place) !== state.layout.sectionOf(places[0]));
  if (stranger >= 0) throw new InputError(`rooms[${stranger}]`, 'is of another type than the first');
  return places;
}

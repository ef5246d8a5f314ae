import { z } from 'zod';
import { code, optional } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { oneOf } from '../departures/tariff-input.js';
import { preferences, readPicked, seatNumbers, sectionNamed } from '../seating/picked-seats.js';
import { faresMatching, partySize, type Wish } from '../selling/want.js';
import { type InventoryState, inventoryNamed } from '../state/inventory-state.js';
import { WHOLE_SHOW } from './definition.js';

export const ticketInput = z.object({
  showId: z.string(),
  partySize: optional(partySize),
  zone: optional(code),
  family: optional(code),
  preferences,
  section: optional(code),
  seats: optional(seatNumbers),
});

type Ticket = z.output<typeof ticketInput>;

export function ticketWish(ticket: Ticket, field: string): Wish {
  const size = ticket.partySize ?? ticket.seats?.length ?? 1;
  return {
    field,
    inventoryId: ticket.showId,
    resolve(view) {
      const state = inventoryNamed(view, ticket.showId, `${field}.showId`, 'show');
      const { pool, picked } = pickOf(state, ticket, size, field);
      const families = state.definition.families.map((known) => known.code);
      const family = ticket.family && oneOf(families, ticket.family, `${field}.family`);
      const fares = faresMatching(state, WHOLE_SHOW, { pool, family });
      if (fares.length === 0) {
        throw new InputError(
          field,
          `there is no ${family ? `"${family}" ` : ''}price${pool ? ` in "${pool}"` : ''} for this show`,
        );
      }
      return { state, ...WHOLE_SHOW, size, fares, picked, preferences: ticket.preferences };
    },
  };
}

/** Picked seats also settle the zone. They are put in order, so that a party that shrinks stays side by side. */
function pickOf({ layout }: InventoryState, { zone, section: name, seats }: Ticket, size: number, field: string) {
  if (!seats) {
    if (name !== undefined) throw new InputError(`${field}.seats`, 'are needed with a section');
    return { pool: zone && oneOf(layout.pools, zone, `${field}.zone`) };
  }
  const named =
    name ??
    oneOf(
      layout.sections.map((known) => known.code),
      name,
      `${field}.section`,
    );
  const section = sectionNamed(layout, named, `${field}.section`);
  const { pool } = layout.sections[section];
  if ((zone ?? pool) !== pool) throw new InputError(`${field}.zone`, `"${named}" is in zone "${pool}"`);
  const picked = readPicked(layout, section, seats, size, `${field}.seats`).sort((a, b) => a - b);
  if (!layout.sideBySide(picked)) {
    throw new InputError(
      `${field}.seats`,
      'must be side by side, with no aisle between; book seats that are apart as separate tickets',
    );
  }
  return { pool, picked };
}

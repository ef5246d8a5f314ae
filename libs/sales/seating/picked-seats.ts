import { z } from 'zod';
import { code, firstRepeat, optional } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import type { Layout } from '#libs/inventory/layout';
import type { Need, Placement } from '#libs/inventory/need';
import { attributeSchema } from '#libs/inventory/seat-plan';
import { describeSpan } from '../selling/want.js';
import type { InventoryState } from '../state/inventory-state.js';

export const seatNumbers = z.array(code).min(1).max(5000);
export const preferences = optional(z.array(attributeSchema).max(8));

export function sectionNamed({ sections }: Layout, name: string, field: string): number {
  const section = sections.findIndex((known) => known.code === name);
  if (section < 0)
    throw new InputError(field, `there is no "${name}"; choose from ${sections.map((known) => known.code).join(', ')}`);
  return section;
}

export function placesNumbered(layout: Layout, section: number, numbers: readonly string[], field: string): number[] {
  const repeated = firstRepeat(numbers, String);
  if (repeated >= 0) throw new InputError(`${field}[${repeated}]`, 'is listed twice');
  return numbers.map((number, index) => {
    const place = layout.placeNumbered(section, number);
    if (place !== undefined) return place;
    throw new InputError(`${field}[${index}]`, `there is no seat "${number}" in "${layout.sections[section].code}"`);
  });
}

/** The places that a party picked in a section, one for each member. `field` names the list of seats. */
export function readPicked(
  layout: Layout,
  section: number,
  numbers: readonly string[],
  size: number,
  field: string,
): number[] {
  if (numbers.length !== size) throw new InputError(field, `must have one seat for each of the party's ${size}`);
  return placesNumbered(layout, section, numbers, field);
}

/** Why picked seats cannot be had. It names no booking and no reason for a block, since channels see it. */
export function seatUnavailable(state: InventoryState, need: Need, placement: Placement) {
  const { layout, matrix, definition } = state;
  const refusal = (message: string) => ({ code: 'SEAT_UNAVAILABLE', message }) as const;
  const obstacle = placement.outcome === 'full' ? placement.obstacle : undefined;
  if (!obstacle) {
    const spaced = layout.spacingOf(need.pool) !== undefined;
    return refusal(
      spaced ? 'A party must sit side by side here.' : 'These seats are kept for parties that have none named yet.',
    );
  }
  const { section, number } = layout.places[obstacle.place];
  const seat = `Seat ${number} in ${definition.kind === 'departure' ? 'coach ' : ''}${layout.sections[section].code}`;
  const held = matrix.allocations.get(obstacle.holder);
  if (obstacle.spacing) return refusal(`${seat} is kept empty, to leave space beside another party.`);
  if (held?.blocked) return refusal(`${seat} is out of use.`);
  if (!held || definition.kind !== 'departure') return refusal(`${seat} is taken.`);
  return refusal(
    `${seat} is taken ${describeSpan(state, { from: Math.max(need.from, held.from), to: Math.min(need.to, held.to) })}.`,
  );
}

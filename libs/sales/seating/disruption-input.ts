import { isDeepStrictEqual } from 'node:util';
import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { code, optional, orDefault, text } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { Layout } from '#libs/inventory/layout';
import { coachesInput, readCoaches } from '../departures/coach-input.js';
import type { StateOf } from '../state/inventory-state.js';
import type { Block } from './block.js';
import type { CoachType } from './coach-types.js';
import { placesNumbered, seatNumbers, sectionNamed } from './picked-seats.js';
import type { Rearrangement } from './rearrange.js';

const selection = z.object({ coach: code, seats: optional(seatNumbers) });

export const disruptionInput = z.object({
  departureId: z.string(),
  reason: text(500),
  coaches: optional(coachesInput),
  unblock: orDefault(z.array(selection).max(200), []),
  block: orDefault(z.array(selection).max(200), []),
});

/** The coaches are swapped first, then seats are unblocked, then blocked. A block starts on the leg now under way. */
export function readDisruption(
  input: z.output<typeof disruptionInput>,
  state: StateOf<'departure'>,
  types: ReadonlyMap<string, CoachType>,
  now: number,
): Rearrangement {
  const { reason, coaches, block, unblock } = input;
  const { stops } = state.definition;
  const leg = stops.slice(1).findIndex(({ arrivesAt }) => now < arrivesAt);
  if (state.terms.cancelled) throw new InputError('departureId', 'the departure is cancelled');
  if (leg < 0) throw new InputError('departureId', 'the departure has reached its last stop');
  if (coaches && leg > 0)
    throw new InputError('coaches', `cannot be swapped once the train is due at "${stops[1].code}"`);
  if (!coaches && block.length + unblock.length === 0)
    throw new InputError('block', 'there is nothing to block, unblock or swap');

  const sections = coaches && readCoaches(coaches, types);
  const layout = sections ? new Layout(sections) : state.layout;
  // A fault belongs to a vehicle, so its block goes when a coach of another shape takes its place.
  const vehicle = (within: Layout, { section }: Block) => {
    const { size, plan } = within.sections.find((known) => known.code === section) ?? {};
    return { size, plan };
  };
  let blocks = state.terms.blocks.filter((one) => isDeepStrictEqual(vehicle(state.layout, one), vehicle(layout, one)));

  for (const [index, chosen] of unblock.entries()) {
    const lifted = new Set(numbersOf(layout, chosen, `unblock[${index}]`));
    const affected = (one: Block) => one.section === chosen.coach && one.numbers.some((number) => lifted.has(number));
    if (!blocks.some(affected)) throw new InputError(`unblock[${index}]`, 'none of these seats is blocked');
    blocks = blocks
      .map((one) => (affected(one) ? { ...one, numbers: one.numbers.filter((number) => !lifted.has(number)) } : one))
      .filter(({ numbers }) => numbers.length > 0);
  }
  for (const [index, chosen] of block.entries()) {
    const already = new Set(blocks.flatMap(({ section, numbers }) => (section === chosen.coach ? numbers : [])));
    const numbers = numbersOf(layout, chosen, `block[${index}]`).filter((number) => !already.has(number));
    if (numbers.length > 0)
      blocks.push({ id: uuid(), from: leg, to: stops.length - 1, section: chosen.coach, numbers, reason });
  }
  return { reason, sections, blocks };
}

function numbersOf(layout: Layout, { coach, seats }: z.output<typeof selection>, field: string): string[] {
  const section = sectionNamed(layout, coach, `${field}.coach`);
  const places = seats
    ? placesNumbered(layout, section, seats, `${field}.seats`)
    : range(layout.firstPlaceOf(section), layout.endOf(section));
  return places.map((place) => layout.places[place].number);
}

import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { code, firstRepeat, optional } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import type { Section } from '#libs/inventory/layout';
import { seatCount } from '#libs/inventory/seat-plan';
import { type CoachType, DEFAULT_CLASS } from '../seating/coach-types.js';

const MOST_SEATS = 100_000;

export const coachesInput = z
  .array(
    z.object({ code, type: optional(code), seats: optional(z.int().min(1).max(MOST_SEATS)), class: optional(code) }),
  )
  .min(1, 'a departure needs at least one coach')
  .max(200);

export function readCoaches(inputs: z.output<typeof coachesInput>, types?: ReadonlyMap<string, CoachType>): Section[] {
  const repeated = firstRepeat(inputs, (coach) => coach.code);
  if (repeated >= 0) throw new InputError(`coaches[${repeated}].code`, `"${inputs[repeated].code}" is used twice`);
  const sections = inputs.map((coach, index): Section => {
    const fault = (field: string, reason: string) => new InputError(`coaches[${index}].${field}`, reason);
    if (coach.type === undefined) {
      if (coach.seats === undefined) throw fault('seats', 'is needed for a coach that has no type');
      return { code: coach.code, pool: coach.class ?? DEFAULT_CLASS, size: coach.seats };
    }
    const type = types?.get(coach.type);
    if (!type) throw fault('type', `there is no coach type "${coach.type}"`);
    const size = seatCount(type.plan);
    if ((coach.seats ?? size) !== size) throw fault('seats', `a coach of type "${type.code}" has ${size} seats`);
    return { code: coach.code, pool: coach.class ?? type.pool, size, plan: type.plan };
  });
  if (sumBy(sections, ({ size }) => size) > MOST_SEATS)
    throw new InputError('coaches', `have more than ${MOST_SEATS} seats`);
  return sections;
}

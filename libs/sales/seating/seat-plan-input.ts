import { z } from 'zod';
import { firstRepeat, orDefault } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { attributeSchema, type SeatPlan, seatPlanSchema } from '#libs/inventory/seat-plan';

/** GraphQL has no maps, so attributes come as a list. */
export const seatPlanInput = z.object({
  rows: z.array(z.object({ names: z.array(z.string()), benches: z.array(z.array(z.string())) })),
  attributes: orDefault(z.array(z.object({ name: attributeSchema, seats: z.array(z.string()) })).max(32), []),
});

export function readSeatPlan({ rows, attributes }: z.output<typeof seatPlanInput>, field: string): SeatPlan {
  const repeated = firstRepeat(attributes, ({ name }) => name);
  if (repeated >= 0) throw new InputError(`${field}.attributes[${repeated}].name`, 'is listed twice');
  const marked = Object.fromEntries(attributes.map(({ name, seats }) => [name, seats]));
  return parseInput(seatPlanSchema, { rows, attributes: marked }, field);
}

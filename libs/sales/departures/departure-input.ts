import { z } from 'zod';
import { code, currency, firstRepeat, instant, optional, orDefault, text, timeZone } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import type { CoachType } from '../seating/coach-types.js';
import { coachesInput, readCoaches } from './coach-input.js';
import type { DepartureDefinition, Stop } from './definition.js';
import { minutes, readTariff, tariffInput } from './tariff-input.js';

const stopInput = z.object({
  code,
  name: optional(text()),
  timeZone: optional(timeZone),
  time: instant,
  arrivesAt: optional(instant),
  boarding: orDefault(z.boolean(), true),
  alighting: orDefault(z.boolean(), true),
  salesOpenAt: optional(instant),
  salesCloseAt: optional(instant),
});

export const departureInput = tariffInput.extend({
  idempotencyKey: optional(text()),
  code,
  line: optional(code),
  currency,
  timeZone: orDefault(timeZone, 'UTC'),
  stops: z.array(stopInput).min(2, 'a departure needs at least two stops').max(200),
  coaches: coachesInput,
  assignment: orDefault(z.enum(['SEAT_AT_BOOKING', 'COACH_AT_BOOKING', 'DEFERRED']), 'SEAT_AT_BOOKING'),
  assignMinutesBefore: orDefault(minutes, 60),
});

export function readDeparture(
  input: z.output<typeof departureInput>,
  types: ReadonlyMap<string, CoachType>,
): DepartureDefinition {
  const { code, line, currency, timeZone, assignment, assignMinutesBefore } = input;
  const route = { currency, stops: readStops(input.stops), sections: readCoaches(input.coaches, types) };
  return {
    kind: 'departure',
    code,
    line,
    timeZone,
    assignment,
    assignMinutesBefore,
    ...route,
    ...readTariff(input, route),
  };
}

function readStops(inputs: readonly z.output<typeof stopInput>[]): Stop[] {
  const repeated = firstRepeat(inputs, (stop) => stop.code);
  if (repeated >= 0) throw new InputError(`stops[${repeated}].code`, `"${inputs[repeated].code}" is called at twice`);
  return inputs.map(
    (
      { code, name = code, timeZone, time, arrivesAt = time, boarding, alighting, salesOpenAt, salesCloseAt = time },
      index,
    ) => {
      const fault = (field: string, reason: string) => new InputError(`stops[${index}].${field}`, reason);
      if (arrivesAt > time) throw fault('arrivesAt', 'is after the train leaves');
      if (index > 0 && arrivesAt < inputs[index - 1].time) {
        throw fault(
          arrivesAt === time ? 'time' : 'arrivesAt',
          `is before the train leaves "${inputs[index - 1].code}"`,
        );
      }
      if (salesCloseAt > time) throw fault('salesCloseAt', 'is after the train leaves');
      if (salesOpenAt !== undefined && salesOpenAt >= salesCloseAt)
        throw fault('salesOpenAt', 'is not before sales close');
      return { code, name, timeZone, arrivesAt, departsAt: time, boarding, alighting, salesOpenAt, salesCloseAt };
    },
  );
}

import type { z } from 'zod';

/** Something the caller sent is wrong. `field` is a path such as `journeys[0].from`, or a place such as `line 12`. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly field: string,
    readonly reason: string,
  ) {
    super(field ? `${field}: ${reason}` : reason);
  }
}

/** Validates `value`, and reports the first fault under its path below `field`. */
export function parseInput<T>(schema: z.ZodType<T>, value: unknown, field = ''): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  throw new InputError(`${field}${steps.join('')}`.replace(/^\./, ''), message);
}

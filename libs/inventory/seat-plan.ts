import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';

export interface SeatPlan {
  readonly rows: readonly RowGroup[];
  /** For each attribute, the places that have it: a number (`12A`), a row (`12*`), a seat of each row (`*A`) or `*`. */
  readonly attributes?: Readonly<Record<string, readonly string[]>>;
}

/** Rows of one shape. A place's number is its row's name followed by its seat's. */
interface RowGroup {
  readonly names: readonly string[];
  /** Seats side by side, with an aisle between one bench and the next: `[['A', 'B'], ['C', 'D']]`. */
  readonly benches: readonly (readonly string[])[];
}

export interface PlannedSeat {
  readonly number: string;
  /** Counted from 0 within the section. An aisle takes up a column. */
  readonly row: number;
  readonly column: number;
  readonly attributes: readonly string[];
}

const MOST_SEATS = 5000;

/** The attribute of seats that are off sale from the start. */
export const BLOCKED = 'blocked';

export const labelSchema = z.string().regex(/^[\p{L}\p{N}-]{0,8}$/u, 'must be at most 8 letters, digits or hyphens');

export const attributeSchema = z
  .string()
  .regex(/^[a-z][a-z0-9-]{0,31}$/, 'must be a lower-case word, such as "window"');

export const seatPlanSchema: z.ZodType<SeatPlan> = z
  .strictObject({
    rows: z
      .array(
        z.strictObject({
          names: z.array(labelSchema).min(1, 'must name a row'),
          benches: z.array(z.array(labelSchema).min(1, 'must have a seat')).min(1, 'must have a bench'),
        }),
      )
      .min(1, 'must have a row'),
    attributes: z.record(attributeSchema, z.array(z.string())).optional(),
  })
  .superRefine((plan, context) => {
    const fault = (path: PropertyKey[], message: string) => context.addIssue({ code: 'custom', path, message });
    if (seatCount(plan) > MOST_SEATS) return fault(['rows'], `must have at most ${MOST_SEATS} seats`);
    const numbers = new Set<string>();
    const known = new Set<string>();
    for (const { group, number, selectors } of walk(plan)) {
      if (number === '') return fault(['rows', group], 'a seat needs a row name or a name of its own');
      if (numbers.has(number)) return fault(['rows', group], `seat "${number}" appears twice`);
      numbers.add(number);
      for (const selector of selectors) known.add(selector);
    }
    for (const [attribute, selectors] of Object.entries(plan.attributes ?? {})) {
      const unknown = selectors.findIndex((selector) => !known.has(selector));
      if (unknown >= 0) fault(['attributes', attribute, unknown], `"${selectors[unknown]}" matches no seat`);
    }
  });

export function seatCount({ rows }: SeatPlan): number {
  return sumBy(rows, ({ names, benches }) => names.length * sumBy(benches, (bench) => bench.length));
}

/** Row by row, from the first bench to the last. */
export function seatsOf(plan: SeatPlan): PlannedSeat[] {
  const marks = Object.entries(plan.attributes ?? {}).map(([name, marked]) => ({ name, marked: new Set(marked) }));
  return Array.from(walk(plan), ({ number, row, column, selectors }) => {
    const attributes = marks.filter(({ marked }) => selectors.some((selector) => marked.has(selector)));
    return { number, row, column, attributes: attributes.map(({ name }) => name) };
  });
}

function* walk({ rows }: SeatPlan) {
  let row = 0;
  for (const [group, { names, benches }] of rows.entries()) {
    const seats = benches.flatMap((bench, aisles) => bench.map((seat) => ({ seat, aisles })));
    for (const name of names) {
      for (const [position, { seat, aisles }] of seats.entries()) {
        const number = name + seat;
        yield { group, number, row, column: position + aisles, selectors: [number, `${name}*`, `*${seat}`, '*'] };
      }
      row++;
    }
  }
}

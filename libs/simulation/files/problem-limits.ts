import { z } from 'zod';
import { InputError, parseInput } from '#libs/common/input-error';

/** The size of a problem file, in any format. docs/guarantees.md states these. */
export const MOST = {
  bytes: 100e6,
  /** Numbers, texts, lists and objects, in JSON. */
  values: 2_000_000,
  resources: 20_000,
  products: 200_000,
  phases: 10_000,
  /** Phases x products, or the cells of all choice tables. */
  rates: 5_000_000,
  /** The legs or nights that each product takes, added up. */
  uses: 2_000_000,
  places: 500_000,
  /** Places x legs or nights. */
  cells: 20_000_000,
};

export function checkSize(size: number, most: number, field: string, things: string): void {
  if (size > most) throw new InputError(field, `there can be at most ${most.toLocaleString('en')} ${things}`);
}

const LONG_LIST = 1000;

/** Zod gathers every fault before it reports one, and a million would fill the memory. Long lists stop at their first. */
export function parseFile<File>(schema: z.ZodType<File> & Pick<z.ZodObject, 'shape'>, json: unknown): File {
  for (const [key, field] of Object.entries<z.ZodType>(schema.shape)) {
    const list = field instanceof z.ZodOptional ? field.unwrap() : field;
    const items = (json as Partial<Record<string, unknown>> | null)?.[key];
    if (!(list instanceof z.ZodArray && Array.isArray(items) && items.length > LONG_LIST)) continue;
    items.forEach((item, at) => parseInput(list.element as z.ZodType, item, `${key}[${at}]`));
  }
  return parseInput(schema, json);
}

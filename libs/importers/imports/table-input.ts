import { z } from 'zod';
import { optional, text } from '#libs/common/fields';
import { tableOptions } from '../tables/table-options.js';

const { encoding, decimalMark, dateOrder } = tableOptions.shape;

/** A file, with what the table reader may need to be told about it. */
export const tableInput = z.object({
  file: z.string(),
  encoding: optional(encoding),
  decimalMark: optional(decimalMark),
  dateOrder: optional(dateOrder),
  sheet: optional(text()),
  columns: optional(z.record(z.string(), text(), 'must map fields to headings, such as { "price": "Tarif" }')),
});

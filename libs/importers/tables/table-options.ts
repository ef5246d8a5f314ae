import iconv from 'iconv-lite';
import { z } from 'zod';

/** What a user can say about a file when the file itself does not. */
export const tableOptions = z.object({
  encoding: z
    .string()
    .refine((name) => iconv.encodingExists(name), 'is not a known encoding; try windows-1252, shift_jis or gbk')
    .optional(),
  decimalMark: z.enum(['point', 'comma']).optional(),
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  sheet: z.string().optional(),
  /** The heading of the column that holds each field. */
  columns: z.record(z.string(), z.string()).optional(),
});

export type TableOptions = z.infer<typeof tableOptions>;

export const ENCODING_ADVICE =
  'the file is not UTF-8. Save it as UTF-8, or give its encoding with --encoding (such as windows-1252)';

/** A decoder puts this character in place of bytes that it cannot read. */
export const isGarbled = (cell: unknown) => typeof cell === 'string' && cell.includes('\ufffd');

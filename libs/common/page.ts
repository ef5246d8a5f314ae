import { z } from 'zod';
import { isDataException } from './data-exception.js';
import { optional, orDefault } from './fields.js';
import { InputError, parseInput } from './input-error.js';

export interface Page<T> {
  readonly nodes: readonly T[];
  /** Pass it as `after` for the next page. Absent on the last. */
  readonly nextCursor?: string;
}

export interface PageRequest {
  readonly first?: number | null;
  readonly after?: string | null;
}

const pageRequest = z.object({ first: orDefault(z.int().min(1).max(500), 50), after: optional(z.string().max(500)) });

/** Keyset paging. `fetch` returns up to `limit` rows that follow the key, which is absent for the first page. */
export async function paginate<T, Key>(
  request: PageRequest,
  key: { readonly schema: z.ZodType<Key>; of(row: T): Key },
  fetch: (limit: number, after: Key | undefined) => Promise<readonly T[]>,
): Promise<Page<T>> {
  const { first, after } = parseInput(pageRequest, request);
  const rows = await fetch(first + 1, after === undefined ? undefined : readCursor(after, key.schema)).catch(
    (error: unknown) => {
      // A key can have the right shape and still be beyond its column, as the year 0 is.
      throw after !== undefined && isDataException(error) ? notACursor() : error;
    },
  );
  if (rows.length <= first) return { nodes: rows };
  const nextCursor = Buffer.from(JSON.stringify(key.of(rows[first - 1]))).toString('base64url');
  return { nodes: rows.slice(0, first), nextCursor };
}

export function mapPage<T, U>({ nodes, nextCursor }: Page<T>, convert: (node: T) => U): Page<U> {
  return { nodes: nodes.map(convert), nextCursor };
}

const notACursor = () => new InputError('after', 'is not a cursor from this list');

function readCursor<Key>(cursor: string, schema: z.ZodType<Key>): Key {
  try {
    return schema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw notACursor();
  }
}

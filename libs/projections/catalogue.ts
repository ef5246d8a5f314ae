import { z } from 'zod';
import { isoTime } from '#libs/common/clock';
import { instant, isId, optional, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import { type Page, type PageRequest, paginate } from '#libs/common/page';
import type { Sql } from '#libs/event-store/database';
import type { Span } from '#libs/inventory/layout';
import type { Definition } from '#libs/sales/state/events';

export interface InventoryView<D extends Definition = Definition> {
  readonly id: string;
  readonly definition: D;
  readonly startsAt: Date;
  readonly networkId: string;
  readonly cancelled: boolean;
  readonly finalised: boolean;
  readonly revenue: number;
}

type ViewOf<Kind> = InventoryView<Extract<Definition, { kind: Kind }>>;

export interface PlaceClaim extends Span {
  readonly place: number;
  readonly holder: string;
}

const SELECT_INVENTORY = `
  SELECT inventory_id AS id, definition, starts_at AS "startsAt", network_id AS "networkId", cancelled, finalised,
         coalesce(revenue, 0) AS revenue
  FROM inventory LEFT JOIN inventory_revenue USING (inventory_id)`;

const filterInput = z.object({ from: optional(instant), to: optional(instant), search: optional(text()) });

/** Reads inventories, their loads and their capacity matrices from the projections. */
export class Catalogue {
  constructor(private readonly sql: Sql) {}

  async find<Kind extends Definition['kind']>(kind: Kind, id: string): Promise<ViewOf<Kind> | undefined> {
    const [found] = await this.findAll([id]);
    return found?.definition.kind === kind ? (found as ViewOf<Kind>) : undefined;
  }

  /** In the order of `ids`, without those that name nothing. */
  async findAll(ids: readonly string[]): Promise<InventoryView[]> {
    const { rows } = await this.sql.query<InventoryView>(
      `${SELECT_INVENTORY} WHERE inventory_id = ANY ($1) ORDER BY array_position($1, inventory_id)`,
      [ids.filter(isId)],
    );
    return rows;
  }

  /** Earliest first. `search` looks in the code, and the line or title. */
  list<Kind extends Definition['kind']>(kind: Kind, filter: unknown, page: PageRequest): Promise<Page<ViewOf<Kind>>> {
    const { from, to, search } = parseInput(filterInput, filter);
    const key = {
      schema: z.tuple([z.iso.datetime(), z.uuid()]),
      of: ({ startsAt, id }: InventoryView): [string, string] => [startsAt.toISOString(), id],
    };
    return paginate<ViewOf<Kind>, [string, string]>(page, key, async (limit, after) => {
      const { rows } = await this.sql.query<ViewOf<Kind>>(
        `${SELECT_INVENTORY}
         WHERE kind = $1 AND ($2::timestamptz IS NULL OR starts_at >= $2) AND ($3::timestamptz IS NULL OR starts_at < $3)
           AND ($4::text IS NULL OR strpos(lower(concat(code, ' ', definition->>'line', definition->>'title')), lower($4)) > 0)
           AND ($5::timestamptz IS NULL OR (starts_at, inventory_id) > ($5, $6::uuid))
         ORDER BY starts_at, inventory_id LIMIT $7`,
        [
          kind,
          from === undefined ? null : isoTime(from),
          to === undefined ? null : isoTime(to),
          search,
          after?.[0],
          after?.[1],
          limit,
        ],
      );
      return rows;
    });
  }

  /** The head count of each section, by segment. A segment on which nothing was ever sold is absent. */
  async loads(id: string, { from, to }: Span): Promise<Map<number, number[]>> {
    const { rows } = await this.sql.query<{ segment: number; section_loads: number[] }>(
      'SELECT segment, section_loads FROM segment_load WHERE inventory_id = $1 AND segment >= $2 AND segment < $3',
      [id, from, to],
    );
    return new Map(rows.map((row) => [row.segment, row.section_loads]));
  }

  /** Who has each named place, cut to the span. */
  async claims(id: string, { from, to }: Span): Promise<PlaceClaim[]> {
    const { rows } = await this.sql.query<PlaceClaim>(
      `SELECT place, holder, min(segment) AS "from", max(segment) + 1 AS "to" FROM place_claim
       WHERE inventory_id = $1 AND segment >= $2 AND segment < $3 GROUP BY place, holder ORDER BY place, "from"`,
      [id, from, to],
    );
    return rows;
  }

  /** The networks of more than one inventory, oldest first. */
  networkIds(page: PageRequest): Promise<Page<string>> {
    return paginate(page, { schema: z.uuid(), of: String }, async (limit, after) => {
      const { rows } = await this.sql.query<{ network_id: string }>(
        `SELECT DISTINCT network_id FROM inventory
         WHERE network_id <> inventory_id AND ($1::uuid IS NULL OR network_id > $1) ORDER BY network_id LIMIT $2`,
        [after, limit],
      );
      return rows.map((row) => row.network_id);
    });
  }
}

import { groupBy, range } from '#libs/common/arrays';
import { code } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { attributeSchema, BLOCKED, labelSchema } from '#libs/inventory/seat-plan';
import { DEFAULT_ZONE } from '#libs/sales/shows/venues';
import { count, flag, optional, text } from '../tables/columns.js';
import type { InputFile } from '../tables/input-file.js';
import { readTable } from '../tables/read-table.js';
import type { TableOptions } from '../tables/table-options.js';

const MOST_IN_A_LINE = 500;
const MOST_SEATS = 100_000;

const columns = {
  section: optional(text('section', 'area', 'block')),
  row: text('row'),
  seat: text('seat', 'first seat', 'seat number', 'from'),
  lastSeat: optional(count(99_999, 'last seat', 'to')),
  zone: optional(text('zone', 'price zone', 'category')),
  aisleAfter: optional(flag('aisle after', 'aisle')),
  blocked: optional(flag('blocked')),
  attributes: optional(text('attributes')),
};

interface Seat {
  readonly area: string;
  readonly zone: string;
  readonly row: string;
  readonly name: string;
  readonly aisleAfter: boolean;
  readonly attributes: readonly string[];
}

/**
 * Reads a line for each seat, or for each run of numbered seats, in the order in which they stand. A line that was
 * left out would put its neighbours side by side, so any bad line refuses the whole table.
 */
export async function readSeatTable(file: InputFile, options: TableOptions) {
  const seats: Seat[] = [];
  const lines = new Map<string, number>();
  const { skipped } = await readTable(file, { columns }, options, (values, line) => {
    const area = parseInput(code, values.section ?? 'Stalls', 'section');
    const zone = parseInput(code, values.zone ?? DEFAULT_ZONE, 'zone');
    const names = namesOf(parseInput(labelSchema, values.seat, 'seat'), values.lastSeat);
    // Row 1, seat 12 must not be taken for row 11, seat 2.
    const row = parseInput(labelSchema, /\d$/.test(values.row) ? `${values.row}-` : values.row, 'row');
    const words =
      values.attributes
        ?.toLowerCase()
        .split(/[\s,;]+/)
        .filter(Boolean) ?? [];
    const attributes = [
      ...words.map((word) => parseInput(attributeSchema, word, 'attributes')),
      ...(values.blocked ? [BLOCKED] : []),
    ];
    if (seats.length + names.length > MOST_SEATS) throw new InputError('', 'the table has too many seats');
    for (const name of names) {
      const earlier = lines.get(`${area}\n${row}${name}`);
      if (earlier) throw new InputError('seat', `${row}${name} in "${area}" is also in row ${earlier} of the table`);
      lines.set(`${area}\n${row}${name}`, line);
      seats.push({ area, zone, row, name, attributes, aisleAfter: name === names.at(-1) && !!values.aisleAfter });
    }
  });
  if (skipped.length > 0) {
    const more = skipped.length > 1 ? ` (and ${skipped.length - 1} more, the next in row ${skipped[1].row})` : '';
    throw new InputError(`${file.name}, row ${skipped[0].row}`, skipped[0].reason + more);
  }
  if (seats.length === 0) throw new InputError(file.name, 'has no seats');
  return layOutSeats(seats);
}

function namesOf(first: string, last: number | undefined): string[] {
  if (last === undefined) return [first];
  if (!/^\d+$/.test(first)) throw new InputError('seat', `"${first}" must be a number if there is a last seat`);
  const [from, step] = [Number(first), Math.sign(last - Number(first))];
  const length = Math.abs(last - from) + 1;
  if (length > MOST_IN_A_LINE) throw new InputError('lastSeat', `makes a run of more than ${MOST_IN_A_LINE} seats`);
  return range(0, length).map((offset) => `${from + step * offset}`);
}

/** A section has one price zone, so an area with several becomes a section for each. */
function layOutSeats(seats: readonly Seat[]) {
  const benchStarts = new Set<Seat>();
  let sharedRow: string | undefined;
  for (const row of groupBy(seats, ({ area, row: name }) => `${area}\n${name}`).values()) {
    row.forEach((seat, at) => {
      const before = row[at - 1];
      if (!before || before.aisleAfter || before.zone !== seat.zone) benchStarts.add(seat);
      if (before && !before.aisleAfter && before.zone !== seat.zone)
        sharedRow ??= `row ${seat.row.replace(/-$/, '')} of ${seat.area}`;
    });
  }
  const sections = [...groupBy(seats, ({ area }) => area)].flatMap(([area, inArea]) => {
    const zones = groupBy(inArea, ({ zone }) => zone);
    return [...zones].map(([zone, own]) => ({
      code: zones.size > 1 ? `${area} ${zone}` : area,
      zone,
      plan: planOf(own, benchStarts),
    }));
  });
  return { sections, sharedRow };
}

function planOf(seats: readonly Seat[], benchStarts: ReadonlySet<Seat>) {
  const rows = [...groupBy(seats, ({ row }) => row)].map(([name, own]) => {
    const benches: string[][] = [];
    for (const seat of own) {
      if (benchStarts.has(seat)) benches.push([]);
      benches[benches.length - 1].push(seat.name);
    }
    return { names: [name], benches };
  });
  const marks = seats.flatMap(({ row, name, attributes }) =>
    attributes.map((attribute) => ({ attribute, number: row + name })),
  );
  const attributes = [...groupBy(marks, ({ attribute }) => attribute)].map(([name, own]) => ({
    name,
    seats: own.map(({ number }) => number),
  }));
  return { rows, attributes };
}

import type { VenueSectionInput } from '../generated/graphql';

/** Rows of one shape, as staff type them. */
export interface RowsLine {
  readonly section: string;
  readonly zone: string;
  /** Such as `A-H, J`. */
  readonly rows: string;
  /** Seats between the aisles, such as `4, 12, 4`. */
  readonly benches: string;
  readonly blocked: string;
  readonly wheelchair: string;
}

const words = (text: string) => text.split(/[\s,;]+/).filter(Boolean);
const upTo = (first: number, last: number) =>
  Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => first + at);

/** Undefined if the text is not a list of rows and ranges. A numbered row gets a hyphen, as in seat `12-3`. */
export function rowNames(text: string): string[] | undefined {
  const names = words(text).map((word) => {
    const [, first, last] = /^(\d{1,3})-(\d{1,3})$/.exec(word) ?? /^([A-Z])-([A-Z])$/.exec(word) ?? [];
    if (!first) return /^[\p{L}\d]{1,7}$/u.test(word) ? [word] : [];
    if (/\d/.test(first)) return upTo(Number(first), Number(last)).map(String);
    return upTo(first.charCodeAt(0), last.charCodeAt(0)).map((letter) => String.fromCharCode(letter));
  });
  if (names.length === 0 || names.some((some) => some.length === 0)) return undefined;
  return names.flat().map((name) => (/\d$/.test(name) ? `${name}-` : name));
}

/** Seats are numbered from 1 along the whole row. Undefined if the text is not a list of counts. */
export function benchSeats(text: string): string[][] | undefined {
  const counts = words(text);
  if (counts.length === 0 || !counts.every((count) => /^[1-9]\d{0,2}$/.test(count))) return undefined;
  let last = 0;
  return counts.map((count) => upTo(last + 1, (last += Number(count))).map(String));
}

/** Lines with the same section and zone are one section. */
export function sectionsOf(lines: readonly RowsLine[]): VenueSectionInput[] {
  return [...Map.groupBy(lines, ({ section, zone }) => JSON.stringify([section, zone])).values()].map((own) => ({
    code: own[0].section,
    zone: own[0].zone,
    plan: {
      rows: own.map(({ rows, benches }) => ({ names: rowNames(rows) ?? [], benches: benchSeats(benches) ?? [] })),
      attributes: (['blocked', 'wheelchair'] as const).map((name) => ({
        name,
        seats: own.flatMap((line) => words(line[name])),
      })),
    },
  }));
}

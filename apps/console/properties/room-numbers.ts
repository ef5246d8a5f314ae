const LONGEST_RANGE = 10_000;

/** `101-103, 2A` is four rooms. Leading zeros are kept. */
export function parseRooms(text: string): string[] {
  const parts = text.split(',').map((part) => part.trim());
  return parts.filter(Boolean).flatMap((part) => {
    const [, first, last] = /^(\d+)\s*[-–]\s*(\d+)$/.exec(part) ?? [];
    const length = Number(last) - Number(first) + 1;
    if (!(length > 0 && length <= LONGEST_RANGE)) return part;
    return Array.from({ length }, (_, at) => `${Number(first) + at}`.padStart(first.length, '0'));
  });
}

export function formatRooms(rooms: readonly string[]): string {
  const ranges: string[][] = [];
  for (const room of rooms) {
    const range = ranges.at(-1);
    const next = range && /^\d+$/.test(range[0]) && `${Number(range[0]) + range.length}`.padStart(range[0].length, '0');
    if (range && room === next) range.push(room);
    else ranges.push([room]);
  }
  return ranges.map((range) => (range.length > 1 ? `${range[0]}-${range.at(-1)}` : range[0])).join(', ');
}

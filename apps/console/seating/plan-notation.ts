import type { SeatPlanInput } from '../generated/graphql';

/** A seat plan as staff type it: rows "1-12 14", benches "A B | C D", and marked seats "1A 12* *D". */
export interface TypedPlan {
  readonly rows: { names: string; benches: string }[];
  readonly attributes: { name: string; seats: string }[];
}

const words = (text: string) => text.split(/[\s,]+/).filter(Boolean);

/** `1-3` stands for 1, 2 and 3, and `3-1` for the same backwards. */
function expand(word: string): string[] {
  const [, first, last] = (/^(\d{1,3})-(\d{1,3})$/.exec(word) ?? []).map(Number);
  if (last === undefined) return [word];
  return Array.from({ length: Math.abs(last - first) + 1 }, (_, step) => `${first + step * Math.sign(last - first)}`);
}

export function readPlan({ rows, attributes }: TypedPlan): SeatPlanInput {
  return {
    rows: rows.map(({ names, benches }) => ({
      names: words(names).flatMap(expand),
      benches: benches.split('|').map(words),
    })),
    attributes: attributes.map(({ name, seats }) => ({ name, seats: words(seats) })),
  };
}

export function writePlan({ rows, attributes }: SeatPlanInput): TypedPlan {
  const shorten = (names: string[]) => {
    const range = `${names[0]}-${names.at(-1)}`;
    return names.length > 2 && expand(range).join() === names.join() ? range : names.join(' ');
  };
  return {
    rows: rows.map(({ names, benches }) => ({
      names: shorten(names),
      benches: benches.map((bench) => bench.join(' ')).join(' | '),
    })),
    attributes: (attributes ?? []).map(({ name, seats }) => ({ name, seats: seats.join(' ') })),
  };
}

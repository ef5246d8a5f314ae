import { groupBy, range } from '#libs/common/arrays';
import type { Allocation, CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { Move, Need, Placement } from '#libs/inventory/need';
import { type Entry, Programme, type SearchLimits } from '#libs/solver/programme';

/**
 * The exact check behind strict first come, first served: can the parties already accepted and this one all be given
 * a section? (Cardonha and Raghunathan 2024, Algorithm 3.) Parties with the same trip and size are interchangeable,
 * so the programme counts them by section. Running out of time gives `unsettled`, never `full`. Changes nothing.
 */
export function arrange(matrix: CapacityMatrix, need: Need, limits: SearchLimits = {}): Placement {
  const { layout } = matrix;
  const sections = layout.sectionsOf(need.pool);
  const movable = [...matrix.allocations].filter(([, a]) => a.movable && layout.poolOf(a.section) === need.pool);
  const newcomer: Move = ['', { from: need.from, to: need.to, size: need.size, section: -1, movable: true }];
  const kinds = [...groupBy([...movable, newcomer], ([, { from, to, size }]) => `${from} ${to} ${size}`).values()];

  using programme = new Programme('minimise');
  const capacityRows = new Map<string, number>();
  const columns = matrix.trial(() => {
    for (const [id] of movable) matrix.release(id);
    const capacityRow = (section: number, segment: number) => {
      const key = `${section} ${segment}`;
      const upper = matrix.freeInSection(section, { from: segment, to: segment + 1 });
      if (!capacityRows.has(key)) capacityRows.set(key, programme.addRow({ upper }));
      return capacityRows.get(key) as number;
    };
    return kinds.map((parties) => {
      const { from, to, size } = parties[0][1];
      const everyone = programme.addRow({ lower: parties.length, upper: parties.length });
      return sections.map((section) => {
        const load = range(from, to).map((segment): Entry => [capacityRow(section, segment), size]);
        return programme.addColumn({ integer: true, upper: parties.length, entries: [[everyone, 1], ...load] });
      });
    });
  });

  const { status, best } = programme.search(limits);
  if (!best) return { outcome: status === 'infeasible' ? 'full' : 'unsettled' };
  const moves = kinds.flatMap((parties, kind) =>
    distribute(parties, new Map(sections.map((section, at) => [section, Math.round(best.values[columns[kind][at]])]))),
  );
  const [, allocation] = moves.find(([id]) => id === newcomer[0]) as Move;
  return { outcome: 'placed', allocation, moves: moves.filter(([id]) => id !== newcomer[0]) };
}

/** Meets the count for each section while leaving as many parties as possible where they are. */
function distribute(parties: readonly Move[], vacancies: Map<number, number>): Move[] {
  const claim = (section: number) => {
    const left = vacancies.get(section) ?? 0;
    if (left > 0) vacancies.set(section, left - 1);
    return left > 0;
  };
  return parties
    .filter(([, { section }]) => !claim(section))
    .map(([id, party]): [string, Allocation] => [
      id,
      { ...party, section: [...vacancies.keys()].find(claim) as number },
    ]);
}

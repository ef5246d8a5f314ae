import { range, sumBy } from '#libs/common/arrays';
import { type Party, partyKey, type Space } from '#libs/inventory/space';
import { type Entry, Programme, type SearchLimits, type SearchResult } from '#libs/solver/programme';
import { BinRows } from './bin-rows.js';

export interface Applicant extends Party {
  readonly fare: number;
}

/** The bin of each applicant; undefined for those refused. */
export type Seating = (number | undefined)[];

/**
 * The offline first-come-first-served programme (Cardonha and Raghunathan 2024, section 5.1 and Appendix B). It starts
 * without the rows that make a refusal fair, which `explainRefusal` adds where they turn out to be needed.
 */
export class FairProgramme implements Disposable {
  private readonly programme = new Programme('maximise');
  private readonly accepted: number[];
  /** By applicant and bin. */
  private readonly placed: number[][];

  /** `cuts` adds the valid inequalities 13 and 14, which tighten the bound and leave the optimum as it is. */
  constructor(
    private readonly space: Space,
    private readonly applicants: readonly Applicant[],
    private readonly cuts: boolean,
    integer: boolean,
  ) {
    const { programme } = this;
    const rows = new BinRows(programme, space);
    this.accepted = applicants.map(({ fare }) => programme.addColumn({ cost: fare, upper: 1, integer }));
    this.placed = applicants.map((party, index) =>
      rows.addParties(party, programme.addRow({ lower: 0, upper: 0, entries: [[this.accepted[index], -1]] }), integer),
    );
    this.addPrecedence();
  }

  search(limits: SearchLimits): SearchResult & { seating?: Seating } {
    const result = this.programme.search(limits);
    const values = result.best?.values;
    if (!values) return result;
    const seating = this.placed.map((bins) => bins.findIndex((column) => values[column] > 0.5));
    return { ...result, seating: seating.map((bin) => (bin < 0 ? undefined : bin)) };
  }

  /** If the applicant is refused, earlier ones must have left some segment of the bin too full (eqs. 11 and 12). */
  explainRefusal(index: number, bin: number): void {
    const { programme, space } = this;
    const { from, to, size } = this.applicants[index];
    const someReason = programme.addRow({ lower: 1, upper: 1, entries: [[this.accepted[index], 1]] });
    for (const segment of range(from, to)) {
      const room = space.free(bin, segment);
      const blocked = programme.addColumn({ upper: 1, integer: true, entries: [[someReason, 1]] });
      const before = this.load(range(0, index), bin, segment);
      programme.addRow({ lower: 0, entries: [...before, [blocked, -(room - size + 1)]] });
      if (!this.cuts) continue;
      const after = this.load(range(index + 1, this.applicants.length), bin, segment);
      programme.addRow({ upper: room, entries: [...after, [blocked, room - size + 1]] });
    }
  }

  [Symbol.dispose](): void {
    this.programme[Symbol.dispose]();
  }

  private load(indices: readonly number[], bin: number, segment: number): Entry[] {
    return indices
      .filter((index) => this.applicants[index].from <= segment && segment < this.applicants[index].to)
      .map((index) => [this.placed[index][bin], this.applicants[index].size]);
  }

  /**
   * Room only shrinks, so an applicant is accepted only if every earlier one that needs no more was. Eq. 14 sums these
   * rows; one for the latest of each kind, where it is not implied already, is both sparser and tighter.
   */
  private addPrecedence(): void {
    const latest = new Map<string, number>();
    this.applicants.forEach((party, index) => {
      const previous = latest.get(partyKey(party)) ?? -1;
      for (const earlier of latest.values()) {
        const { from, to, size } = this.applicants[earlier];
        const needsNoMore = from >= party.from && to <= party.to && size <= party.size;
        if (earlier !== previous && !(this.cuts && earlier > previous && needsNoMore)) continue;
        this.programme.addRow({
          lower: 0,
          entries: [
            [this.accepted[earlier], 1],
            [this.accepted[index], -1],
          ],
        });
      }
      latest.set(partyKey(party), index);
    });
  }
}

export function revenueOf(applicants: readonly Applicant[], seating: Seating): number {
  return sumBy(applicants.keys(), (index) => (seating[index] === undefined ? 0 : applicants[index].fare));
}

import { range } from '#libs/common/arrays';
import type { Party, Space } from '#libs/inventory/space';
import type { Entry, Programme } from '#libs/solver/programme';

/** The capacity rows of a space in an integer programme, made as parties come to need them. */
export class BinRows {
  private readonly rows: Map<number, number>[];

  constructor(
    private readonly programme: Programme,
    private readonly space: Space,
  ) {
    this.rows = range(0, space.binCount).map(() => new Map());
  }

  /** Returns a function that gives each space its one set of rows. */
  static shared(programme: Programme): (space: Space) => BinRows {
    const made = new Map<Space, BinRows>();
    return (space) => {
      const rows = made.get(space) ?? new BinRows(programme, space);
      made.set(space, rows);
      return rows;
    };
  }

  /** Adds a column for each bin, counting the parties of one kind in it, and enters each in the row `total`. */
  addParties(party: Party, total: number, integer = true): number[] {
    return this.rows.map((_, bin) => {
      const upper = this.space.holdsIn(bin, party);
      const load = range(party.from, party.to).map((segment): Entry => [this.row(bin, segment), party.size]);
      return this.programme.addColumn({ integer, upper, entries: [[total, 1], ...load] });
    });
  }

  private row(bin: number, segment: number): number {
    const row = this.rows[bin].get(segment) ?? this.programme.addRow({ upper: this.space.free(bin, segment) });
    this.rows[bin].set(segment, row);
    return row;
  }
}

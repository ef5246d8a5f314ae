import { groupBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { fold, quote } from '../tables/sheet.js';
import type { Station } from '../timetable/timetable.js';
import type { Warnings } from '../warnings.js';

/** Feeds wrap a station's UIC code in a longer id. Fewer digits than this would match by accident. */
const trailingNumber = (id: string) => /[1-9]\d{5,}$/.exec(id)?.[0];

/** A spreadsheet may have taken a code for a number, and written it `87,111,849` or `87111849.0`. */
const codeKey = (text: string) => fold(text.replace(/^(\d+)[.,]0$/, '$1')).replace(/^0+(?=\d+$)/, '');

/** Finds the stations that a table names: by id or code, then by the number that ends an id, then by name. */
export class StationFinder {
  private readonly indexes: readonly [Map<string, number[]>, (text: string) => string][];
  private readonly known = new Map<string, readonly number[]>();
  private readonly strangers = new Map<string, { row: number; times: number }>();

  constructor(private readonly stations: readonly Station[]) {
    const index = (keysOf: (station: Station) => (string | undefined)[]) => {
      const pairs = stations.flatMap((station, at) => [...new Set(keysOf(station))].map((key) => ({ key, at })));
      const groups = groupBy(
        pairs.filter(({ key }) => key),
        ({ key }) => key!,
      );
      return new Map([...groups].map(([key, group]) => [key, group.map(({ at }) => at)]));
    };
    this.indexes = [
      [index(({ code }) => [code]), (text) => text],
      [index(({ aliases }) => [...aliases]), (text) => text],
      [index(({ aliases }) => aliases.map(codeKey)), codeKey],
      [index(({ aliases }) => aliases.map(trailingNumber)), codeKey],
      [index(({ name }) => [fold(name)]), fold],
    ];
  }

  /** Both ends of a row's journey, unless the timetable lacks one. Tables often cover more than a timetable does. */
  journey({ from, to }: { from: string; to: string }, row: number): { from: number; to: number } | undefined {
    const [origin, destination] = [this.find(from, 'from', row), this.find(to, 'to', row)];
    if (origin === undefined || destination === undefined) return undefined;
    if (origin === destination) throw new InputError('', 'the journey ends where it starts');
    return { from: origin, to: destination };
  }

  reportStrangers(file: string, warnings: Warnings): void {
    for (const [name, { row, times }] of this.strangers) {
      const others = times > 1 ? `, so this row and ${times - 1} more are not used` : '';
      warnings.aboutRow(file, row, `the timetable has no station ${quote(name)}${others}`);
    }
  }

  private find(name: string, field: string, row: number): number | undefined {
    const found = this.known.get(name) ?? this.search(name);
    this.known.set(name, found);
    if (found.length > 1) {
      const codes = found.map((at) => quote(this.stations[at].code)).join(' or ');
      throw new InputError(field, `${quote(name)} could be ${codes}; give the code`);
    }
    if (!found.length) {
      const { row: first, times } = this.strangers.get(name) ?? { row, times: 0 };
      this.strangers.set(name, { row: first, times: times + 1 });
    }
    return found[0];
  }

  private search(name: string): readonly number[] {
    return this.indexes.map(([index, keyOf]) => index.get(keyOf(name))).find(Boolean) ?? [];
  }
}

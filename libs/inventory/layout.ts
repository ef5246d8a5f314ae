import { range } from '#libs/common/arrays';

export type InventoryKind = 'departure' | 'property' | 'show';

/** When a party learns where it sits: the place at once, the section at once, or both just before the service. */
export type AssignmentMode = 'SEAT_AT_BOOKING' | 'COACH_AT_BOOKING' | 'DEFERRED';

/** Consecutive segments (legs or nights) from `from` up to, but not including, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A coach, a room type or a block of a hall. A party is never split between sections. */
export interface Section {
  readonly code: string;
  /** The travel class, room type or price zone. Places of one pool are sold at the same fares. */
  readonly pool: string;
  readonly size: number;
  /** Without a plan, places are numbered from 1 along a single bench. */
  readonly plan?: SeatPlan;
}

export interface SeatPlan {
  readonly rows: readonly RowGroup[];
  /** For each attribute, the places that have it: a number (`12A`), a row (`12*`), a seat of each row (`*A`) or `*`. */
  readonly attributes?: Readonly<Record<string, readonly string[]>>;
}

/** Rows of one shape. A place's number is its row's name followed by its seat's. */
export interface RowGroup {
  readonly names: readonly string[];
  /** Seats side by side, with an aisle between one bench and the next: `[['A', 'B'], ['C', 'D']]`. */
  readonly benches: readonly (readonly string[])[];
}

export interface Place {
  readonly section: number;
  readonly number: string;
  /** Counted from 0 within the section. An aisle takes up a column. */
  readonly row: number;
  readonly column: number;
  readonly attributes: readonly string[];
}

/** The places of an inventory. Sections, pools and places are known by their index in the lists here. */
export class Layout {
  readonly pools: readonly string[];
  readonly placeCount: number;
  private readonly firstPlaces: number[] = [];
  private readonly sectionPools: number[];
  private readonly poolSections: number[][];
  private readonly poolSizes: number[];
  private expanded?: readonly Place[];

  constructor(readonly sections: readonly Section[]) {
    this.pools = [...new Set(sections.map((section) => section.pool))];
    this.sectionPools = sections.map((section) => this.pools.indexOf(section.pool));
    this.poolSections = this.pools.map(() => []);
    this.poolSizes = this.pools.map(() => 0);
    let count = 0;
    sections.forEach(({ size }, section) => {
      this.firstPlaces.push(count);
      this.poolSections[this.poolOf(section)].push(section);
      this.poolSizes[this.poolOf(section)] += size;
      count += size;
    });
    this.placeCount = count;
  }

  /** Section by section, row by row. Built on first use: most inventories in memory never name a place. */
  get places(): readonly Place[] {
    return (this.expanded ??= this.sections.flatMap(expand));
  }

  poolOf(section: number): number {
    return this.sectionPools[section];
  }

  sectionsOf(pool: number): readonly number[] {
    return this.poolSections[pool];
  }

  poolSize(pool: number): number {
    return this.poolSizes[pool];
  }

  /** A section's places are consecutive from this one. */
  firstPlaceOf(section: number): number {
    return this.firstPlaces[section];
  }

  sectionOf(place: number): number {
    return this.firstPlaces.findLastIndex((first) => first <= place);
  }
}

function expand({ size, plan }: Section, section: number): Place[] {
  if (!plan)
    return range(0, size).map((column) => ({ section, number: `${column + 1}`, row: 0, column, attributes: [] }));
  const marks = Object.entries(plan.attributes ?? {});
  const rows = plan.rows.flatMap(({ names, benches }) => names.map((name) => ({ name, benches })));
  return rows.flatMap(({ name, benches }, row) =>
    benches
      .flatMap((bench, aisles) => bench.map((seat) => ({ seat, aisles })))
      .map(({ seat, aisles }, position) => {
        const selectors = new Set([name + seat, `${name}*`, `*${seat}`, '*']);
        const attributes = marks.filter(([, marked]) => marked.some((m) => selectors.has(m))).map(([mark]) => mark);
        return { section, number: name + seat, row, column: position + aisles, attributes };
      }),
  );
}

export function overlap(a: Span, b: Span): boolean {
  return a.from < b.to && b.from < a.to;
}

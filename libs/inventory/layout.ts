import { countUpTo, range } from '#libs/common/arrays';
import { PlaceSet } from './place-set.js';
import { type PlannedSeat, type SeatPlan, seatsOf } from './seat-plan.js';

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
  /**
   * If set, a party sits side by side on one bench, with at least this many empty seats between it and the next.
   * The sections of a pool agree on it.
   */
  readonly spacing?: number;
  readonly overbooking?: Overbooking;
  /** Each party must be able to keep the same places throughout, even before they are named. It is a pool on its own. */
  readonly unbroken?: boolean;
  readonly pricing?: Pricing;
}

/** The last `places` of a section's size do not exist. Each that is still sold at the service costs `cost` a segment. */
export interface Overbooking {
  readonly places: number;
  readonly cost: number;
}

/** What a pricing policy may charge for one place on one segment, and how demand answers. */
interface Pricing {
  readonly floor?: number;
  readonly ceiling?: number;
  readonly step?: number;
  /** The share of demand that is lost for each share by which a price exceeds the listed fare. By default, 1. */
  readonly elasticity?: number;
}

export interface Place extends PlannedSeat {
  readonly section: number;
}

/** Wider than any row, so that two places in one row are always nearer than two in different rows. */
const ROW_APART = 10_000;

/** The places of an inventory. Sections, pools and places are known by their index in the lists here. */
export class Layout {
  readonly pools: readonly string[];
  readonly placeCount: number;
  private readonly firstPlaces: number[] = [];
  private readonly sectionPools: number[];
  private readonly poolSections: number[][];
  private readonly poolSizes: number[];
  private readonly planned: boolean;
  private expanded?: readonly Place[];
  private onBench?: PlaceSet;
  private inRow?: PlaceSet;
  private readonly numbered: Map<string, number>[] = [];
  private marked?: Map<string, PlaceSet>;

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
    this.planned = sections.some(({ plan }) => plan);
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

  /** Undefined where parties need not sit side by side. */
  spacingOf(pool: number): number | undefined {
    return this.sections[this.poolSections[pool][0]].spacing;
  }

  /** Whether these places, in any order, are one unbroken stretch of a bench. */
  sideBySide(places: readonly number[]): boolean {
    const sorted = places.toSorted((a, b) => a - b);
    return sorted.slice(1).every((place, at) => place === sorted[at] + 1 && this.benchLinks.has(sorted[at]));
  }

  /** A section's places are consecutive from this one. */
  firstPlaceOf(section: number): number {
    return this.firstPlaces[section];
  }

  /** The place after a section's last. */
  endOf(section: number): number {
    return this.firstPlaces[section] + this.sections[section].size;
  }

  sectionOf(place: number): number {
    return countUpTo(this.firstPlaces, place) - 1;
  }

  placeNumbered(section: number, number: string): number | undefined {
    this.numbered[section] ??= new Map(
      range(this.firstPlaceOf(section), this.endOf(section)).map((place) => [this.places[place].number, place]),
    );
    return this.numbered[section].get(number);
  }

  setOf(places: readonly number[]): PlaceSet {
    const set = PlaceSet.empty(this.placeCount);
    for (const place of places) set.add(place);
    return set;
  }

  /** Undefined if no place has the attribute. Do not change the set. */
  placesWith(attribute: string): PlaceSet | undefined {
    return this.planned ? (this.marked ??= this.markPlaces()).get(attribute) : undefined;
  }

  /** How far apart two places of one section are, the lower first: along a row if they share one, else by rows. */
  distance(first: number, last: number): number {
    if (!this.planned) return last - first;
    const a = this.places[first];
    const b = this.places[last];
    return a.row === b.row ? b.column - a.column : (b.row - a.row) * ROW_APART + last - first;
  }

  /** The places that have the next place beside them on one bench. Do not change the set. */
  get benchLinks(): PlaceSet {
    return (this.onBench ??= this.linkWithin(1));
  }

  /** The places that have the next place in their row, perhaps across an aisle. Do not change the set. */
  get rowLinks(): PlaceSet {
    return (this.inRow ??= this.linkWithin(2));
  }

  private linkWithin(distance: number): PlaceSet {
    const links = PlaceSet.empty(this.placeCount);
    this.firstPlaces.forEach((first, section) => {
      for (let place = first; place + 1 < this.endOf(section); place++) {
        if (this.distance(place, place + 1) <= distance) links.add(place);
      }
    });
    return links;
  }

  private markPlaces(): Map<string, PlaceSet> {
    const marked = new Map<string, PlaceSet>();
    this.places.forEach(({ attributes }, place) => {
      for (const attribute of attributes) {
        if (!marked.has(attribute)) marked.set(attribute, PlaceSet.empty(this.placeCount));
        marked.get(attribute)?.add(place);
      }
    });
    return marked;
  }
}

function expand({ size, plan }: Section, section: number): Place[] {
  const seats = plan
    ? seatsOf(plan)
    : range(0, size).map((column) => ({ number: `${column + 1}`, row: 0, column, attributes: [] }));
  return seats.map(({ number, row, column, attributes }) => ({ section, number, row, column, attributes }));
}

export function overlap(a: Span, b: Span): boolean {
  return a.from < b.to && b.from < a.to;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.from <= inner.from && inner.to <= outer.to;
}

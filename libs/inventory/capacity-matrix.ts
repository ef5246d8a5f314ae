import { Layout, type Section, type Span } from './layout.js';
import { PlaceSet } from './place-set.js';

/** Where a party is, over its span. */
export interface Allocation extends Span {
  readonly size: number;
  readonly section: number;
  /** One place for each member, once they are named. */
  readonly places?: readonly number[];
  /** The section is a working choice that nobody has been told, so the party may be moved to make room. */
  readonly movable?: boolean;
  /** The places are out of use. Nobody sits there, so they need no spacing and count as empty seats for others'. */
  readonly blocked?: boolean;
}

/** A matrix as plain data, to cross a thread or be stored. */
export interface MatrixData {
  readonly sections: readonly Section[];
  readonly extent: Span;
  readonly allocations: readonly (readonly [id: string, Allocation])[];
}

interface Segment {
  readonly taken: PlaceSet;
  /** The taken places that are blocked. Made on first use. */
  blocked?: PlaceSet;
  readonly sectionLoad: Int32Array;
  readonly poolLoad: Int32Array;
}

/**
 * Places x segments: who holds what on one inventory. It knows no fares and no policy, and it throws rather than
 * hold more than there is, so nothing built on it can oversell.
 */
export class CapacityMatrix {
  private readonly held = new Map<string, Allocation>();
  private readonly segments = new Map<number, Segment>();
  private readonly sectionPlaces: PlaceSet[] = [];
  private readonly poolPlaces: PlaceSet[] = [];
  private undo?: [id: string, previous: Allocation | undefined][];

  /** `extent` is the segments that exist. Only those in use take memory. */
  constructor(
    readonly layout: Layout,
    readonly extent: Span,
  ) {}

  static from({ sections, extent, allocations }: MatrixData): CapacityMatrix {
    const matrix = new CapacityMatrix(new Layout(sections), extent);
    for (const [id, allocation] of allocations) matrix.take(id, allocation);
    return matrix;
  }

  toData(): MatrixData {
    return { sections: this.layout.sections, extent: this.extent, allocations: [...this.held] };
  }

  get allocations(): ReadonlyMap<string, Allocation> {
    return this.held;
  }

  take(id: string, allocation: Allocation): void {
    if (this.held.has(id)) throw new Error(`${id} already holds places`);
    if (!this.admits(allocation)) throw new Error(`No room for ${id}: ${JSON.stringify(allocation)}`);
    this.put(id, allocation);
  }

  release(id: string): void {
    if (!this.held.has(id)) throw new Error(`${id} holds no places`);
    this.put(id, undefined);
  }

  /** Moves several parties at once, so that they may swap. */
  move(moves: readonly (readonly [id: string, Allocation])[]): void {
    for (const [id] of moves) this.release(id);
    for (const [id, allocation] of moves) this.take(id, allocation);
  }

  /** Runs `attempt` and then puts back everything it took, released or moved. Trials nest. */
  trial<T>(attempt: () => T): T {
    const outer = this.undo;
    const changes = (this.undo = []) as NonNullable<typeof outer>;
    try {
      return attempt();
    } finally {
      this.undo = undefined;
      for (const [id, previous] of changes.reverse()) this.put(id, previous);
      this.undo = outer;
    }
  }

  admits(allocation: Allocation): boolean {
    const { from, to, size, section, places } = allocation;
    if (from < this.extent.from || to > this.extent.to || from >= to) return false;
    if (this.freeInSection(section, allocation) < size) return false;
    if (!places) return true;
    const first = this.layout.firstPlaceOf(section);
    const end = this.layout.endOf(section);
    const usable = (place: number) => place >= first && place < end && this.isFree(place, allocation);
    if (places.length !== size || new Set(places).size !== size || !places.every(usable)) return false;
    if (allocation.blocked || this.layout.sections[section].spacing === undefined) return true;
    return this.layout.sideBySide(places) && places.every((place) => this.tooNear(place, allocation) === undefined);
  }

  /** A seat on the same bench, within the section's spacing of `place`, in which somebody sits. */
  tooNear(place: number, span: Span): number | undefined {
    const { benchLinks, sections } = this.layout;
    const spacing = sections[this.layout.sectionOf(place)].spacing ?? 0;
    for (let seat = place - 1; seat >= Math.max(0, place - spacing) && benchLinks.has(seat); seat--) {
      if (this.isSatIn(seat, span)) return seat;
    }
    for (let seat = place + 1; seat <= place + spacing && benchLinks.has(seat - 1); seat++) {
      if (this.isSatIn(seat, span)) return seat;
    }
    return undefined;
  }

  sectionLoad(section: number, segment: number): number {
    return this.segments.get(segment)?.sectionLoad[section] ?? 0;
  }

  poolLoad(pool: number, segment: number): number {
    return this.segments.get(segment)?.poolLoad[pool] ?? 0;
  }

  /** By head count, on the fullest segment of the span. */
  freeInSection(section: number, { from, to }: Span): number {
    let peak = 0;
    for (let segment = from; segment < to; segment++) peak = Math.max(peak, this.sectionLoad(section, segment));
    return this.layout.sections[section].size - peak;
  }

  /** By head count, on the fullest segment of the span. */
  freeInPool(pool: number, { from, to }: Span): number {
    let peak = 0;
    for (let segment = from; segment < to; segment++) peak = Math.max(peak, this.poolLoad(pool, segment));
    return this.layout.poolSize(pool) - peak;
  }

  isFree(place: number, { from, to }: Span): boolean {
    for (let segment = from; segment < to; segment++) if (this.takenOn(segment)?.has(place)) return false;
    return true;
  }

  /** The named places on a segment; undefined if nothing was ever sold there. Do not change the set. */
  takenOn(segment: number): PlaceSet | undefined {
    return this.segments.get(segment)?.taken;
  }

  freePlacesInSection(section: number, span: Span): PlaceSet {
    return this.freeAmong((this.sectionPlaces[section] ??= this.placesOf([section])), span);
  }

  freePlacesInPool(pool: number, span: Span): PlaceSet {
    return this.freeAmong((this.poolPlaces[pool] ??= this.placesOf(this.layout.sectionsOf(pool))), span);
  }

  private isSatIn(place: number, { from, to }: Span): boolean {
    for (let index = from; index < to; index++) {
      const segment = this.segments.get(index);
      if (segment?.taken.has(place) && !segment.blocked?.has(place)) return true;
    }
    return false;
  }

  private freeAmong(places: PlaceSet, { from, to }: Span): PlaceSet {
    const free = places.copy();
    for (let segment = from; segment < to; segment++) {
      const taken = this.takenOn(segment);
      if (taken) free.drop(taken);
    }
    return free;
  }

  private placesOf(sections: readonly number[]): PlaceSet {
    const places = PlaceSet.empty(this.layout.placeCount);
    for (const section of sections) {
      const first = this.layout.firstPlaceOf(section);
      for (let offset = 0; offset < this.layout.sections[section].size; offset++) places.add(first + offset);
    }
    return places;
  }

  private put(id: string, allocation: Allocation | undefined): void {
    const previous = this.held.get(id);
    this.undo?.push([id, previous]);
    if (previous) this.count(previous, -1);
    if (allocation) {
      this.count(allocation, 1);
      this.held.set(id, allocation);
    } else {
      this.held.delete(id);
    }
  }

  private count({ from, to, size, section, places = [], blocked }: Allocation, sign: 1 | -1): void {
    for (let index = from; index < to; index++) {
      const segment = this.segments.get(index) ?? this.open(index);
      segment.sectionLoad[section] += sign * size;
      segment.poolLoad[this.layout.poolOf(section)] += sign * size;
      for (const place of places) {
        if (sign > 0) segment.taken.add(place);
        else segment.taken.delete(place);
        if (blocked && sign > 0) (segment.blocked ??= PlaceSet.empty(this.layout.placeCount)).add(place);
        else if (blocked) segment.blocked?.delete(place);
      }
    }
  }

  private open(index: number): Segment {
    const { placeCount, sections, pools } = this.layout;
    const segment = {
      taken: PlaceSet.empty(placeCount),
      sectionLoad: new Int32Array(sections.length),
      poolLoad: new Int32Array(pools.length),
    };
    this.segments.set(index, segment);
    return segment;
  }
}

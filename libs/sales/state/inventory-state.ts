import { isId } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import type { Append, View } from '#libs/event-store/command';
import { type Aggregate, type Recorded, type State, type Stream, streamOf } from '#libs/event-store/stream';
import { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { type AssignmentMode, Layout } from '#libs/inventory/layout';
import type { Move, Need } from '#libs/inventory/need';
import { placesLeft } from '#libs/inventory/place';
import { DepartureOffering } from '../departures/departure-offering.js';
import { PropertyOffering } from '../properties/property-offering.js';
import { allocationOf } from '../seating/block.js';
import { ShowOffering } from '../shows/show-offering.js';
import type { Definition, DefinitionOf, InventoryEvent } from './events.js';
import { type Item, itemId } from './item.js';
import { type ItemContext, itemsAfter } from './item-changes.js';
import { ItemRegister } from './item-register.js';
import type { Offering } from './offering.js';
import { openingTerms, type Terms, termsAfter, termsAfterRelease } from './terms.js';

/** What one event did, for the projections. */
export interface InventoryEffect {
  readonly items: readonly Item[];
  /** Allocations that were given up, and that were made. A move is one of each. */
  readonly released: readonly Move[];
  readonly taken: readonly Move[];
  /** The definition, network or status changed. */
  readonly redefined?: boolean;
  /** The sections changed, so every allocation was given up, and those made are in the new layout. */
  readonly relaid?: boolean;
}

const LISTED_TERMS = ['definition', 'networkId', 'cancelled', 'finalised'] as const;

export function offeringOf(definition: Definition): Offering {
  switch (definition.kind) {
    case 'departure':
      return new DepartureOffering(definition);
    case 'property':
      return new PropertyOffering(definition);
    case 'show':
      return new ShowOffering(definition);
  }
}

export type StateOf<Kind> = InventoryState & { readonly definition: DefinitionOf<Kind> };

/** One inventory, as its stream of events leaves it. Only `exists` may be asked before it is created. */
export class InventoryState implements State<InventoryEvent>, ItemContext {
  terms!: Terms;
  offering!: Offering;
  matrix!: CapacityMatrix;
  readonly items = new ItemRegister();
  /** Paid less refunded. */
  revenue = 0;
  /** Count changes to the matrix, and those that freed places, so that a solver's answer can be checked for age. */
  changes = 0;
  releases = 0;

  constructor(readonly id: string) {}

  static restore(id: string, { terms, items, revenue, changes, releases }: SavedInventory): InventoryState {
    const state = new InventoryState(id);
    state.open(terms);
    state.replace(items);
    state.takeBlocks();
    return Object.assign(state, { revenue, changes, releases });
  }

  get exists(): boolean {
    return this.terms !== undefined;
  }

  get definition(): Definition {
    return this.terms.definition;
  }

  get layout(): Layout {
    return this.matrix.layout;
  }

  /** How the next sale is assigned. */
  get assignment(): AssignmentMode {
    return this.terms.finalised ? 'SEAT_AT_BOOKING' : this.definition.assignment;
  }

  /** By head count on the fullest segment, without the places that are kept off sale. */
  headroom({ pool, from, to }: Omit<Need, 'size'>): number {
    let peak = 0;
    for (let segment = from; segment < to; segment++) {
      peak = Math.max(peak, this.matrix.poolLoad(pool, segment) + (this.offering.withheld?.(pool, segment) ?? 0));
    }
    return Math.max(0, this.layout.poolSize(pool) - peak);
  }

  /** How many parties of one could still be sold the span. */
  placesLeft(need: Omit<Need, 'size'>): number {
    return Math.min(this.headroom(need), placesLeft(this.matrix, this.assignment, need));
  }

  item(id: string): Item {
    const item = this.items.get(id);
    if (!item) throw new Error(`Inventory ${this.id} has no live item ${id}`);
    return item;
  }

  append(event: InventoryEvent): Append {
    return { stream: inventoryStream(this.id), event };
  }

  apply(recorded: Recorded<InventoryEvent>): InventoryEffect {
    const { event, at } = recorded;
    if (event.type === 'InventoryCreated') {
      this.open(openingTerms(this.id, event.definition));
      return { items: [], released: [], taken: [], redefined: true };
    }
    const before = this.terms;
    this.terms = termsAfter(before, event, at);
    if (this.definition !== before.definition) this.offering = offeringOf(this.definition);
    const redefined = LISTED_TERMS.some((term) => this.terms[term] !== before[term]);
    if (event.type !== 'PlacesRearranged') return { redefined, ...this.replace(itemsAfter(this, recorded)) };

    const relaid = event.sections !== undefined;
    const lifted = [...this.matrix.allocations].filter(([, { blocked }]) => relaid || blocked);
    if (relaid) this.open(this.terms);
    else for (const [id] of lifted) this.matrix.release(id);
    const { items, released, taken } = this.replace(itemsAfter(this, recorded));
    this.changes++;
    this.releases++;
    return { items, released: [...lifted, ...released], taken: [...taken, ...this.takeBlocks()], redefined, relaid };
  }

  save(): SavedInventory {
    const { terms, revenue, changes, releases } = this;
    return { terms, items: this.items.all(), revenue, changes, releases };
  }

  private open(terms: Terms): void {
    this.terms = terms;
    this.offering = offeringOf(terms.definition);
    this.matrix = new CapacityMatrix(new Layout(terms.definition.sections), this.offering.extent);
  }

  private takeBlocks(): Move[] {
    const blocks = this.terms.blocks.map((block) => allocationOf(this.layout, block));
    for (const block of blocks) this.matrix.take(...block);
    return blocks;
  }

  /** All are released before any is taken, so that parties can swap places. */
  private replace(items: readonly Item[]): InventoryEffect {
    const released: Move[] = [];
    const moved: Move[] = [];
    let freed = false;
    for (const item of items) {
      const id = itemId(item);
      const before = this.items.get(id);
      this.revenue += item.paid - item.refunded - (before ? before.paid - before.refunded : 0);
      this.items.put(item);
      const held = this.matrix.allocations.get(id);
      // An unseated party that shrinks may now fit.
      freed ||= !held && before !== undefined && item.size < before.size;
      if (item.allocation === held) continue;
      if (item.allocation) moved.push([id, item.allocation]);
      if (!held) continue;
      this.matrix.release(id);
      released.push([id, held]);
      // Shuffling parties who could be moved anyway makes no new room.
      freed ||= !(held.movable && item.allocation?.size === held.size);
    }
    for (const [id, allocation] of moved) this.matrix.take(id, allocation);
    if (moved.length + released.length > 0) this.changes++;
    if (freed) {
      this.releases++;
      this.terms = termsAfterRelease(this.terms);
      if (this.items.unseated().length > 0) this.terms = { ...this.terms, waitingListDue: true };
    }
    return { items, released, taken: moved };
  }
}

interface SavedInventory extends Pick<InventoryState, 'terms' | 'revenue' | 'changes' | 'releases'> {
  readonly items: readonly Item[];
}

export const inventories: Aggregate<InventoryState> = {
  name: 'inventory',
  initial: (id) => new InventoryState(id),
  // The places are built when the first is named, and then weigh about as much as a booking for every eight.
  weight: (state) => state.items.size + (state.items.size > 0 ? state.layout.placeCount >> 3 : 0),
  snapshot: {
    format: 2,
    save: (state) => state.save(),
    restore: (id, saved) => InventoryState.restore(id, saved as SavedInventory),
  },
};

/** A sale names its inventory several times over, and checking and hashing a new name each time adds up. */
const named = new Map<string, Stream<InventoryState>>();
const MOST_NAMED = 10_000;

/** Text that is not an id names one stream that never has events, and so does not reach the database. */
export function inventoryStream(id: string): Stream<InventoryState> {
  let stream = named.get(id);
  if (stream) return stream;
  if (!isId(id)) return streamOf(inventories, 'none');
  if (named.size === MOST_NAMED) named.clear();
  named.set(id, (stream = streamOf(inventories, id)));
  return stream;
}

/** The inventory that a caller named in `field`, which must exist and, if `kind` is given, be of that kind. */
export function inventoryNamed<Kind extends Definition['kind']>(
  view: View,
  id: string,
  field: string,
  kind?: Kind,
): StateOf<Kind> {
  const state = view.state(inventoryStream(id));
  if (state.exists && (!kind || state.definition.kind === kind)) return state as StateOf<Kind>;
  throw new InputError(field, `there is no ${kind ?? 'inventory'} with the id ${JSON.stringify(id.slice(0, 60))}`);
}

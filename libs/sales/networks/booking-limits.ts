import { sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { isId } from '#libs/common/fields';
import type { View } from '#libs/event-store/command';
import type { Span } from '#libs/inventory/layout';
import { type Nest, type NestedLimits, roomLeft } from '#libs/policies/controls/nested-limits';
import { covers, replaces, roomUnder, staffLimitsOn } from '../overrides/booking-limit.js';
import type { BookingLimit, Scope } from '../overrides/override.js';
import type { InventoryState } from '../state/inventory-state.js';
import { type FaredTrip, fareName, fareOf } from './forecast.js';
import { LiveStock } from './live-stock.js';
import { networkStream } from './network-state.js';
import type { Plan, Plans } from './plans.js';

/** A plan's nested limits as staff see them: by leg, night or trip, in places held rather than sold since the plan. */
export class BookingLimits {
  readonly stock: LiveStock;

  private constructor(
    readonly plan: Plan,
    private readonly controls: NestedLimits,
    private readonly view: View,
  ) {
    this.stock = new LiveStock(plan.basis, view);
  }

  /** Undefined unless nested limits govern the network's sales. */
  static inForce(view: View, plans: Pick<Plans, 'need'>, networkId: string): BookingLimits | undefined {
    const { controls } = view.state(networkStream(networkId));
    return BookingLimits.of(view, controls && plans.need(controls.planId));
  }

  private static of(view: View, plan: Plan | undefined): BookingLimits | undefined {
    if (plan?.controls.kind !== 'nested-limits') return undefined;
    const limits = new BookingLimits(plan, plan.controls, view);
    return limits.stock.matchesPlan ? limits : undefined;
  }

  /**
   * What an override of the limit with this id is about. The id names its plan, so that staff get the class that they
   * saw, even if a newer plan has ranked the fares otherwise.
   */
  static named(view: View, plans: Pick<Plans, 'need'>, state: InventoryState, id: string) {
    const [, planId = '', index, rank] = /^(.+)\/(\d+)\/(\d+)$/.exec(id) ?? [];
    const limits = BookingLimits.of(view, isId(planId) ? plans.need(planId) : undefined);
    const nest = limits?.controls.nests[Number(index)];
    const place = nest?.classes[Number(rank)] && limits?.placeOf(nest, state);
    if (!limits || !nest || !place)
      throw new InputError('bookingLimitId', 'is not one of the booking limits of this inventory');
    const [fares, ...cheaper] = nest.classes
      .slice(Number(rank))
      .map((products) => limits.faresOf(products).map(({ trips }) => trips));
    const { pool, span } = place;
    const scope: Scope = { pool, [nest.resource === undefined ? 'trip' : 'segments']: span };
    const ruling = { nesting: limits.controls.nesting, fares, cheaperFares: cheaper.flat() };
    return { scope, ...(ruling satisfies Omit<BookingLimit, 'kind' | 'limit'>) };
  }

  /** The nests of the legs or nights within `within`, and of the trips that start there. */
  on(state: InventoryState, within: Span, pools: readonly string[]) {
    const nests = this.controls.nests.flatMap((nest, index) => {
      const place = nest.classes.length > 0 && this.placeOf(nest, state);
      const shown =
        place && pools.includes(place.pool) && within.from <= place.span.from && place.span.from < within.to;
      return shown ? { ...place, ...this.read(nest, index) } : [];
    });
    return nests.sort((a, b) => a.span.from - b.span.from || a.span.to - b.span.to);
  }

  /** The limits as if they were planned now for the room that they have left, with those of staff among them. */
  fromNow(): NestedLimits {
    const { controls, stock, plan } = this;
    const { products } = stock.problem;
    const staffLimits = this.staffLimits();
    const planned = controls.nests.map((nest) => ({
      ...nest,
      limits: roomLeft(controls, nest, stock).map((room, rank) =>
        staffLimits.some((own) => replaces(own, plan.basis, nest, rank)) ? Infinity : room,
      ),
    }));
    const imposed = staffLimits.map((own) => ({
      classes: [[...products.keys()].filter((product) => covers(own, products[product].name))],
      limits: [roomUnder(own, this.view)],
    }));
    return {
      ...controls,
      nests: [...planned, ...imposed],
      headsAtPlan: Float64Array.from(products.keys(), (product) => stock.heads(product)),
      remainingAtPlan: Float64Array.from(stock.problem.resources.keys(), (resource) => stock.remaining(resource)),
    };
  }

  private read(nest: Nest, index: number) {
    const { controls, stock, plan, view } = this;
    const { resource, classes } = nest;
    const { products, resources } = stock.problem;
    const legs = resource === undefined ? products[classes[0][0]].uses.map((use) => use.resource) : [resource];
    const free = Math.min(...legs.map((leg) => stock.remaining(leg)));
    const rooms = roomLeft(controls, nest, stock).map((room, rank) =>
      rank === 0 && resource !== undefined ? free : room,
    );
    const staffLimits = this.staffLimits();
    const overriding = classes.map((_, rank) => staffLimits.filter((own) => replaces(own, plan.basis, nest, rank)));

    const limits = classes.map((members, rank) => {
      const sold =
        controls.nesting === 'theft' && resource !== undefined
          ? resources[resource].capacity - free
          : sumBy(classes.slice(rank).flat(), (product) => stock.heads(product));
      const availableTo = (product: number) => {
        const binding = overriding.flat().filter((own) => covers(own, products[product].name));
        const planned = rooms.filter(
          (_, level) => level <= rank && !overriding[level].some((own) => binding.includes(own)),
        );
        return Math.min(free, ...planned, ...binding.map((own) => roomUnder(own, view)));
      };
      return {
        id: `${plan.id}/${index}/${rank}`,
        fares: this.faresOf(members),
        limit: Math.max(0, Math.floor(sold + rooms[rank])),
        sold,
        available: Math.max(0, Math.floor(availableTo(members[0]))),
        overrides: overriding[rank].map(({ override }) => override),
      };
    });
    return { byTrip: resource === undefined, nesting: controls.nesting, free, limits };
  }

  private staffLimits() {
    return this.stock.members.flatMap((member) => staffLimitsOn(member, this.view.now));
  }

  /** Undefined if the nest is another inventory's. A connection belongs to its first train. */
  private placeOf({ resource, classes }: Nest, state: InventoryState): { pool: string; span: Span } | undefined {
    const { problem, members } = this.stock;
    const { inventory, pool, from, to } =
      resource === undefined ? (problem.products[classes[0][0]].needs ?? [])[0] : this.stock.segmentOf(resource);
    return members[inventory].id === state.id ? { pool: state.layout.pools[pool], span: { from, to } } : undefined;
  }

  /** Each once, though it has a product for each size of party. */
  private faresOf(products: readonly number[]) {
    const { problem, members } = this.stock;
    const distinct = new Map(products.map((product) => [fareOf(problem.products[product].name), product]));
    return Array.from(distinct, ([name, product]) => {
      const { fare, needs = [] } = problem.products[product];
      // A product keeps its fare families in its name alone.
      const parts = name.split(/ \+ (?=[0-9a-f-]{36} )/);
      const trips = needs.map(({ inventory, from, to, pool }, at): FaredTrip => {
        const { id, layout } = members[inventory];
        const trip = { inventoryId: id, from, to, pool: layout.pools[pool], family: '' };
        return { ...trip, family: parts[at].slice(fareName([trip]).length) };
      });
      return { trips, price: fare / needs[0].size };
    });
  }
}

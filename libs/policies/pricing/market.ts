import { countUpTo, range, sum, sumBy } from '#libs/common/arrays';
import { Layout, type Span } from '#libs/inventory/layout';
import type { Demand, InventoryShape, Problem, Product } from '../problem.js';
import { resourceOf } from '../resources.js';

/** While it lasts, stay c books at the rate `base[c] - slope[c] * P`, where P is the sum of its nights' prices. */
export interface Spell {
  readonly end: number;
  readonly base: Float64Array;
  readonly slope: Float64Array;
  /** The P at which nobody books, which prices may not pass. Infinite for a stay that may be priced out. */
  readonly caps: Float64Array;
}

/** One room type's nights and the demand for them, as in Nadarajah, Lim and Ding, section 3.1. Plain data. */
export interface Market {
  /** Nights are counted from 0. Their resources are consecutive from this one. */
  readonly firstResource: number;
  readonly nights: number;
  /** The first `nights` of them are the single nights, in order. */
  readonly stays: readonly Span[];
  readonly arrivals: Demand['arrivals'];
  readonly spells: readonly Spell[];
  readonly floor: number;
  readonly ceiling: number;
  readonly step?: number;
  readonly elasticity: number;
}

export interface MarketOptions {
  readonly nights: number;
  readonly minorShare: number;
}

/** A night that nobody is expected to book alone gets a trace of demand, so that the prices of its neighbours are unique. */
const TRACE = 1e-7;

/** One for each room type that has demand within the nights that are priced. */
export function marketsOf(problem: Problem, options: MarketOptions, time = 0): Market[] {
  const phases = problem.demand.phases.filter(({ end }) => end > time);
  const wanted = (product: number) =>
    problem.products[product].fare > 0 && phases.some(({ rates }) => rates[product] > 0);
  const all = range(0, problem.products.length).filter(wanted);
  return (problem.inventories ?? []).flatMap((shape, inventory) =>
    new Layout(shape.sections).pools.flatMap((_, pool) => {
      const own = all.filter(
        (product) =>
          needOf(problem.products[product]).inventory === inventory && needOf(problem.products[product]).pool === pool,
      );
      return own.length > 0
        ? marketOf({ ...problem, demand: { ...problem.demand, phases } }, shape, pool, own, options)
        : [];
    }),
  );
}

export function spellAt({ spells }: Market, time: number): number {
  return Math.min(
    spells.length - 1,
    countUpTo(
      spells.map(({ end }) => end),
      time,
    ),
  );
}

/** What one room costs at the listed rates, of which a product pays its own share. */
export function listedPrice({ resources }: Problem, { fare, uses }: Pick<Product, 'fare' | 'uses'>): number[] {
  return uses.map(({ resource, units }) => resources[resource].rate ?? fare / units / uses.length);
}

function needOf({ needs = [] }: Product) {
  return needs[0];
}

/**
 * A forecast gives the demand at the listed price, and the elasticity e there gives the straight line through it: at a
 * price of zero it is 1 + e times as much. A party counts as that many guests.
 */
function marketOf(
  problem: Problem,
  shape: InventoryShape,
  pool: number,
  products: readonly number[],
  options: MarketOptions,
): Market {
  const needs = products.map((product) => needOf(problem.products[product]));
  const first = needs.reduce((earliest, { from }) => Math.min(earliest, from), Infinity);
  const last = needs.reduce((latest, { to }) => Math.max(latest, to), 0);
  const nights = Math.min(last, shape.extent.to, first + options.nights) - first;
  const {
    floor = 0,
    ceiling = Infinity,
    step,
    elasticity = 1,
  } = shape.sections[new Layout(shape.sections).sectionsOf(pool)[0]].pricing ?? {};
  const firstResource = resourceOf(shape, pool, first);

  const stays = range(0, nights).map((from) => ({ from, to: from + 1 }));
  const known = new Map(stays.map(({ from, to }, stay) => [`${from} ${to}`, stay]));
  const lines = products.flatMap((product, at) => {
    const span = { from: needs[at].from - first, to: Math.min(nights, needs[at].to - first) };
    const listed = listedPrice(problem, problem.products[product]).slice(0, span.to - span.from);
    if (span.from >= nights || sum(listed) <= 0) return [];
    const key = `${span.from} ${span.to}`;
    if (!known.has(key)) known.set(key, stays.push(span) - 1);
    return { product, stay: known.get(key) as number, rooms: needs[at].size, listed: sum(listed) };
  });
  const usual =
    sumBy(lines, ({ listed }) => listed) / sumBy(lines, ({ stay }) => stays[stay].to - stays[stay].from) || 1;

  const spells = problem.demand.phases.map(({ end, rates }) => {
    const [base, slope] = [new Float64Array(stays.length), new Float64Array(stays.length)];
    for (const { product, stay, rooms, listed } of lines) {
      base[stay] += rates[product] * rooms * (1 + elasticity);
      slope[stay] += (rates[product] * rooms * elasticity) / listed;
    }
    const caps = capsOf(stays, nights, base, slope, options.minorShare);
    const trace = TRACE * (sum(base) / nights || 1);
    for (const night of range(0, nights).filter((single) => base[single] === 0)) {
      base[night] = trace * (1 + elasticity);
      slope[night] = (trace * elasticity) / (problem.resources[firstResource + night].rate || usual);
    }
    return { end, base, slope, caps };
  });
  return { firstResource, nights, stays, arrivals: problem.demand.arrivals, spells, floor, ceiling, step, elasticity };
}

function capsOf(stays: readonly Span[], nights: number, base: Float64Array, slope: Float64Array, minorShare: number) {
  const onNight = new Float64Array(nights);
  stays.forEach(({ from, to }, stay) => {
    for (let night = from; night < to; night++) onNight[night] += base[stay];
  });
  return Float64Array.from(stays, ({ from, to }, stay) =>
    base[stay] > minorShare * Math.min(...onNight.subarray(from, to)) ? base[stay] / slope[stay] : Infinity,
  );
}

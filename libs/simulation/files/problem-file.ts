import { sum, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { Layout } from '#libs/inventory/layout';
import { seatCount } from '#libs/inventory/seat-plan';
import type { Demand, InventoryNeed, Problem, Sale } from '#libs/policies/problem';
import { layOut, usesOf } from '#libs/policies/resources';
import { indexNames } from './index-names.js';
import { checkSize, MOST, parseFile } from './problem-limits.js';
import { type InventoryEntry, type ProblemFile, problemFileSchema, type ProductEntry } from './problem-schema.js';

/** What is for sale, and how a product's entry draws on it. */
interface Supply extends Pick<Problem, 'resources' | 'inventories'> {
  takenBy(product: ProductEntry, field: string): Omit<Sale, 'fare'>;
}

/** Reads Berth's own JSON format, in which everything is known by its name. */
export function parseProblemFile(json: unknown): Problem {
  const file = parseFile(problemFileSchema, json);
  const supply = supplyOf(file);
  indexNames(file.products, (product) => product.name, 'products');
  let uses = 0;
  const products = file.products.map((product, at) => {
    const { name, fare, cancellation, range } = product;
    const taken = supply.takenBy(product, `products[${at}]`);
    checkSize((uses += taken.uses.length), MOST.uses, `products[${at}]`, 'legs or nights in all the products');
    return { name, fare, cancellation, range, ...taken };
  });
  return { resources: supply.resources, inventories: supply.inventories, products, demand: demandOf(file) };
}

function supplyOf({ resources, inventories }: ProblemFile): Supply {
  if (resources && !inventories) return countedSupply(resources);
  if (inventories && !resources) return placedSupply(inventories);
  throw new InputError('resources', 'give either "resources" or "inventories"');
}

function countedSupply(resources: Problem['resources']): Supply {
  const find = indexNames(resources, ({ name }) => name, 'resources');
  return {
    resources,
    takenBy({ uses, trips, party }, field) {
      if (!uses || trips) throw new InputError(field, 'needs "uses" and no "trips", as the problem has resources');
      const named = uses.map((use) => (typeof use === 'string' ? { resource: use, units: party } : use));
      indexNames(named, ({ resource }) => resource, `${field}.uses`);
      return {
        uses: named.map(({ resource, units }, at) => ({ resource: find(resource, `${field}.uses[${at}]`), units })),
      };
    },
  };
}

function placedSupply(entries: readonly InventoryEntry[]): Supply {
  const find = indexNames(entries, ({ name }) => name, 'inventories');
  const directories = entries.map((entry, at) => directoryOf(entry, `inventories[${at}]`));
  const total = (count: 'resources' | 'places' | 'cells') => sumBy(directories, (directory) => directory[count]);
  checkSize(total('resources'), MOST.resources, 'inventories', 'legs or nights in all their pools');
  checkSize(total('places'), MOST.places, 'inventories', 'places');
  checkSize(total('cells'), MOST.cells, 'inventories', 'places times legs or nights');
  const { inventories, resources } = layOut(
    entries.map(({ stops, ...entry }) => ({ ...entry, extent: { from: 0, to: stops.length - 1 } })),
  );
  return {
    resources,
    inventories,
    takenBy({ uses, trips, party: size }, field) {
      if (!trips || uses) throw new InputError(field, 'needs "trips" and no "uses", as the problem has inventories');
      const needs = trips.map((trip, at): InventoryNeed => {
        const place = `${field}.trips[${at}]`;
        const inventory = find(trip.inventory, `${place}.inventory`);
        const { findStop, findPool } = directories[inventory];
        const from = trip.from ? findStop(trip.from, `${place}.from`) : 0;
        const to = trip.to ? findStop(trip.to, `${place}.to`) : inventories[inventory].extent.to;
        if (to <= from) throw new InputError(`${place}.to`, `must come after "${entries[inventory].stops[from]}"`);
        return { inventory, pool: trip.pool ? findPool(trip.pool, `${place}.pool`) : 0, from, to, size };
      });
      return { needs, uses: usesOf(inventories, needs) };
    },
  };
}

function directoryOf({ stops, sections, assignment }: InventoryEntry, field: string) {
  indexNames(sections, ({ code }) => code, `${field}.sections`);
  const layout = new Layout(sections);
  sections.forEach(({ size, plan, spacing, overbooking }, at) => {
    const fault = (key: string, reason: string) => new InputError(`${field}.sections[${at}].${key}`, reason);
    if (plan && seatCount(plan) !== size) throw fault('size', `is ${size}, but the plan has ${seatCount(plan)} seats`);
    if (overbooking && overbooking.places > size) throw fault('overbooking.places', `is more than the size, ${size}`);
    if (spacing !== layout.spacingOf(layout.poolOf(at))) throw fault('spacing', 'must be the same throughout a pool');
    if (spacing !== undefined && assignment !== 'SEAT_AT_BOOKING') throw fault('spacing', 'needs SEAT_AT_BOOKING');
  });
  return {
    findStop: indexNames(stops, String, `${field}.stops`),
    findPool: indexNames(layout.pools, String, `the pools of ${field}`),
    resources: layout.pools.length * (stops.length - 1),
    places: layout.placeCount,
    cells: layout.placeCount * (stops.length - 1),
  };
}

function demandOf({ arrivals, phases: ends, products }: ProblemFile): Demand {
  checkSize(ends.length * products.length, MOST.rates, 'phases', 'phases times products');
  const uneven = products.findIndex(({ demand }) => Array.isArray(demand) && demand.length !== ends.length);
  if (uneven >= 0)
    throw new InputError(`products[${uneven}].demand`, `must have ${ends.length} numbers, one for each phase`);

  const horizon = ends[ends.length - 1];
  const phases = ends.map((end, phase) => {
    const fault = (reason: string) => new InputError(`phases[${phase}]`, reason);
    const length = end - (ends[phase - 1] ?? 0);
    if (length < 1e-9) throw fault(`must come after ${ends[phase - 1] ?? 0}`);
    const rates = products.map(({ demand }) => (Array.isArray(demand) ? demand[phase] / length : demand / horizon));
    if (arrivals === 'periods' && !Number.isInteger(end)) throw fault('must be a whole number of periods');
    if (arrivals === 'periods' && sum(rates) > 1 + 1e-9) {
      throw fault(
        `expects ${Number((sum(rates) * length).toPrecision(6))} requests in ${length} periods, but a period holds one at most`,
      );
    }
    return { end, rates };
  });
  return { arrivals, phases };
}

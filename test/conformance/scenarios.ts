import { range, sum } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { Layout } from '#libs/inventory/layout';
import { withChoice } from '#libs/policies/choice/model';
import { choosePolicy } from '#libs/policies/registry';
import { layOut, usesOf } from '#libs/policies/resources';

const section = (code, pool, size) => ({ code, pool, size });
const oneClass = [section('1', 'standard', 3), section('2', 'standard', 2)];
const twoClasses = [...oneClass, section('3', 'first', 2)];
const rows = (names, spacing) => ({
  ...section('stalls', 'stalls', 5 * names.length),
  plan: { rows: [{ names, benches: [['1', '2', '3', '4', '5']] }] },
  spacing,
});
const legs = (count) => ({ from: 0, to: count });
const nights = { from: 20_500, to: 20_503 };
const busy = { sizes: [1, 2, 3], cancellation: 0.2 };

/**
 * Small networks of the shape that live sales give a planner, for each kind the most demanding first. A policy meets
 * the first that its `check` accepts, and the first with `choice`. If it accepts none, add one that it does.
 */
export const scenarios = {
  departure: [
    { name: 'connecting trains', inventories: [twoClasses, oneClass], extent: legs(2), ...busy },
    { name: 'a train of two classes', inventories: [twoClasses], extent: legs(3), ...busy },
    { name: 'a train of one class', inventories: [oneClass], extent: legs(3), ...busy },
    { name: 'a train with no parties', inventories: [oneClass], extent: legs(3), sizes: [1] },
    { name: 'a shuttle', inventories: [oneClass], extent: legs(1), sizes: [1] },
    { name: 'choosing passengers', inventories: [twoClasses], extent: legs(2), ...busy, sizes: [1, 2], choice: true },
    { name: 'choosing lone passengers', inventories: [oneClass], extent: legs(2), sizes: [1], choice: true },
  ],
  property: [
    {
      name: 'two room types',
      inventories: [[section('double', 'double', 3), section('suite', 'suite', 2)]],
      extent: nights,
      ...busy,
      sizes: [1, 2],
    },
    { name: 'one room type', inventories: [[section('double', 'double', 4)]], extent: nights, sizes: [1] },
    { name: 'one night', inventories: [[section('double', 'double', 4)]], extent: { from: 9, to: 10 }, sizes: [1] },
    {
      name: 'choosing guests',
      inventories: [[section('double', 'double', 4)]],
      extent: nights,
      sizes: [1],
      choice: true,
    },
  ],
  show: [
    { name: 'a spaced hall', inventories: [[rows(['A', 'B'], 1)]], extent: legs(1), ...busy, only: 'SEAT_AT_BOOKING' },
    { name: 'a hall', inventories: [[rows(['A']), section('circle', 'circle', 4)]], extent: legs(1), ...busy },
    { name: 'a hall with no parties', inventories: [[rows(['A'])]], extent: legs(1), sizes: [1] },
    { name: 'choosing spectators', inventories: [[rows(['A'])]], extent: legs(1), sizes: [1], choice: true },
  ],
};

/** Small values for the options that set how hard a method works, by the option's name, so that the suite is quick. */
const LIGHT_WORK = {
  rounds: 4,
  samples: 3,

  iterations: 5,
  paths: 5,
  runs: 5,
  optimisations: 2,
  stages: 3,
};

/** These accept more than they can work through quickly, so they meet only the scenarios with a single pool. */
const EXHAUSTIVE = ['exact-dp'];

export function lightOptions(method) {
  const defaults = method.options.parse({});
  const lighter = Object.entries(LIGHT_WORK).filter(
    ([name, value]) => defaults[name] > value && method.options.safeParse({ [name]: value }).success,
  );
  return Object.fromEntries(lighter);
}

/** The policy and the first of the scenarios that it accepts, if any. */
export function firstAccepted(method, kind, assignment, candidates) {
  for (const scenario of candidates.filter(({ only = assignment }) => only === assignment)) {
    if (EXHAUSTIVE.includes(method.name) && new Layout(scenario.inventories[0]).pools.length > 1) continue;
    const problem = problemOf(scenario, kind, assignment);
    const chosen = chooseIfFit(method, problem);
    if (chosen) return { scenario, problem, chosen };
  }
  return undefined;
}

export function chooseIfFit(method, problem) {
  try {
    return choosePolicy({ name: method.name, options: lightOptions(method) }, problem);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const PHASE_ENDS = [1.5, 2.25, 3];
/** In minor units for one person and segment, with the share of requests in each phase. Cheap fares book first. */
const FARES = [
  { name: 'saver', price: 1900, curve: [0.4, 0.2, 0] },
  { name: 'flexible', price: 4550, curve: [0.1, 0.1, 0.2] },
];

export function problemOf(scenario, kind, assignment, requests = 14) {
  const { extent, sizes, cancellation, choice } = scenario;
  const { inventories, resources } = layOut(
    scenario.inventories.map((sections, index) => ({ name: `${index}`, kind, assignment, sections, extent })),
  );
  const offers = journeysOf(inventories).flatMap((journey) =>
    sizes.flatMap((size) => FARES.map((fare) => ({ journey, size, fare }))),
  );
  const products = offers.map(({ journey, size, fare }, index) => {
    const needs = journey.map((trip) => ({ ...trip, size }));
    const segments = sum(journey.map(({ from, to, pool }) => (to - from) * (1 + pool)));
    const price = size * Math.round(fare.price * segments ** 0.8);
    return { name: `${fare.name} ${index}`, fare: price, needs, uses: usesOf(inventories, needs), cancellation };
  });
  const weights = offers.map(({ journey: [{ from }], size, fare }, index) =>
    fare.curve.map((share, phase) => {
      const arrived = kind === 'property' && phase > from - extent.from + 1;
      const unwanted = size > 1 && index % 5 === 0;
      return arrived || unwanted ? 0 : share / size;
    }),
  );
  const scale = requests / sum(weights.flat());
  const phases = PHASE_ENDS.map((end, phase) => ({
    end,
    rates: weights.map((weight) => (scale * weight[phase]) / (end - (PHASE_ENDS[phase - 1] ?? 0))),
  }));
  const problem = { inventories, resources, products, demand: { arrivals: 'poisson', phases } };
  return choice ? withChoice(problem, choiceBetweenFares(problem)) : problem;
}

/** Every trip in every pool, and from the first inventory into the second. */
function journeysOf(inventories) {
  const trips = inventories.flatMap(({ sections, extent }, inventory) =>
    new Layout(sections).pools.flatMap((_, pool) =>
      range(extent.from, extent.to).flatMap((from) =>
        range(from + 1, extent.to + 1).map((to) => ({ inventory, pool, from, to })),
      ),
    ),
  );
  const inbound = trips.filter(({ inventory, pool, to }) => !inventory && !pool && to === inventories[0].extent.to);
  const onward = trips.filter(({ inventory, from }) => inventory === 1 && from === 0);
  return [...trips.map((trip) => [trip]), ...inbound.flatMap((first) => onward.map((second) => [first, second]))];
}

function choiceBetweenFares({ products, demand }) {
  const savers = range(0, products.length / 2).map((pair) => 2 * pair);
  const segments = savers.map((saver) => ({
    name: `shoppers ${saver}`,
    model: 'logit',
    products: [saver, saver + 1],
    weights: [3, 2],
    noPurchase: 1,
  }));
  const phases = demand.phases.map(({ end, rates }) => ({
    end,
    rates: savers.map((saver) => rates[saver] + rates[saver + 1]),
  }));
  return { segments, demand: { arrivals: 'poisson', phases } };
}

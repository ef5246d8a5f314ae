import { describe, expect, it } from 'vitest';
import { range, sumBy } from '#libs/common/arrays';
import { decodeControls, encodeControls } from '#libs/policies/controls/codec';
import { decide } from '#libs/policies/controls/decide';
import { horizonOf } from '#libs/policies/demand';
import { describeMethod } from '#libs/policies/describe-method';
import { methods } from '#libs/policies/registry';
import { usesOf } from '#libs/policies/resources';
import { hindsightBound } from '#libs/simulation/hindsight';
import { pathSampler } from '#libs/simulation/sample-paths';
import { Seller } from '#libs/simulation/seller';
import { SimulatedStock } from '#libs/simulation/simulated-stock';
import { chooseIfFit, firstAccepted, problemOf, scenarios } from './scenarios.js';

const MODES = ['SEAT_AT_BOOKING', 'COACH_AT_BOOKING', 'DEFERRED'];
const context = { seed: 7 };

it('gives every method a name of its own', () => {
  expect(new Set(methods.map(({ name }) => name)).size).toBe(methods.length);
});

describe.each(methods.map((method) => [method.name, method]))('%s', (name, method) => {
  it('describes itself and every option', () => {
    const { options, simulates, solves, title, summary, source, appliesTo } = describeMethod(method);
    expect(name).toMatch(/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/);
    expect([simulates || solves, title, summary, source, appliesTo[0]].every(Boolean)).toBe(true);
    expect(options.filter((option) => !option.description || option.default === undefined)).toEqual([]);
    expect(method.options.safeParse({ misspelt: 1 }).success).toBe(false);
  });

  describe.each(method.policy ? method.appliesTo : [])('on a %s', (kind) => {
    const accepted = (candidates) => MODES.flatMap((mode) => firstAccepted(method, kind, mode, candidates) ?? []);
    const cases = accepted(scenarios[kind]);
    const [main] = cases;
    const choosing = accepted(scenarios[kind].filter(({ choice }) => choice)).filter(
      ({ scenario }) => scenario !== main?.scenario,
    );
    // One kind is enough to show how a policy that knows nothing of choice copes with it.
    if (method.purpose === 'choice' || kind === method.appliesTo[0]) cases.push(...choosing.slice(0, 1));

    it('accepts one of the scenarios', () => {
      expect(main, 'add one that suits it to scenarios.ts').toBeDefined();
    });
    if (!main) return;

    it.each(cases.map((each) => [each.scenario.name, each.problem.inventories[0].assignment, each]))(
      'sells within capacity, from stored controls: %s, %s',
      (_name, _mode, { problem, chosen }) => {
        const path = pathWithSurprises(problem);
        const run = sell(problem, asLive(chosen), path);
        expect(peakExcess(problem, run)).toBeLessThanOrEqual(0);
        expect(run.revenue).toBeLessThanOrEqual(hindsightBound(problem, path) + 1e-6);
        expect(run.outcomes).toContain('placed');
      },
    );

    it('decides alike for one seed', () => {
      const path = pathSampler(main.problem, 2)(0);
      const [first, second] = [0, 1].map(() => sell(main.problem, withFewPlans(main.chosen), path));
      expect(second.outcomes).toEqual(first.outcomes);
      expect(second.stock.matrices.map((m) => m.toData())).toEqual(first.stock.matrices.map((m) => m.toData()));
    });

    it('copes with no demand, and with no products', () => {
      const idle = problemOf(main.scenario, kind, main.problem.inventories[0].assignment, 0);
      expect(verdictsAt(idle, method, new SimulatedStock(idle), [0])).not.toHaveLength(0);
      const unforecast = { ...idle, choice: undefined, products: [], demand: { arrivals: 'poisson', phases: [] } };
      if (method.policy.needsNoForecast) {
        const arrivals = [{ time: 0, product: undefined, sale: idle.products[1] }];
        expect(sell(unforecast, asLive(main.chosen), { arrivals, seed: 1 }).outcomes).toHaveLength(1);
      }
    });

    it('copes with no capacity, and with the end of sales', () => {
      const { scenario, problem } = main;
      const soldOut = new SimulatedStock(problem);
      for (const id of range(0, 10 * problem.products.length)) {
        const product = id % problem.products.length;
        soldOut.sell(id, { time: 0, product, sale: problem.products[product] });
      }
      const horizon = horizonOf(problem.demand);
      verdictsAt(problem, method, soldOut, [1]);
      expect(verdictsAt(problem, method, new SimulatedStock(problem), [horizon, horizon + 1])).not.toHaveLength(0);

      const inventories = scenario.inventories.map((all) => all.map((one) => ({ ...one, size: 0, plan: undefined })));
      const empty = problemOf({ ...scenario, inventories }, kind, problem.inventories[0].assignment);
      const chosen = chooseIfFit(method, empty);
      if (chosen) expect(sell(empty, withFewPlans(chosen), pathSampler(empty, 1)(0)).revenue).toBe(0);
    });
  });
});

function sell(problem, chosen, path) {
  using seller = new Seller(problem, chosen, context);
  return seller.sell(path);
}

/** Checks the schedule, and keeps only its first and last plans. */
function withFewPlans(chosen) {
  const schedule = (problem, options) => {
    const times = [...(chosen.policy.schedule?.(problem, options) ?? [])];
    expect(times.filter((time, at) => !(time > (times[at - 1] ?? 0) && time < Infinity))).toEqual([]);
    return times.filter((_, at) => at === 0 || at === times.length - 1);
  };
  return { ...chosen, policy: { ...chosen.policy, schedule } };
}

/** As live sales run a policy: a plan may fall at any time, has a fresh planner, and is stored before it is used. */
function asLive(chosen) {
  const { policy } = withFewPlans(chosen);
  const schedule = (problem, options) => [...policy.schedule(problem, options).slice(-1), 1.3].sort((a, b) => a - b);
  const planner = (problem, options) => {
    let current;
    return {
      plan(situation) {
        if (!situation.request) {
          current?.[Symbol.dispose]?.();
          current = policy.planner(problem, options, context);
        }
        return planAndStore(current, situation);
      },
      [Symbol.dispose]: () => current?.[Symbol.dispose]?.(),
    };
  };
  return { ...chosen, policy: { ...policy, schedule, planner } };
}

function planAndStore(planner, situation) {
  const state = () => {
    const held = situation.matrices.map(({ allocations }) => [...allocations].map((one) => JSON.stringify(one)).sort());
    return JSON.stringify([[...situation.remaining], [...situation.sold], held]);
  };
  const before = state();
  const controls = planner.plan(situation);
  expect(state(), 'the situation after a plan').toBe(before);
  const stored = decodeControls(encodeControls(controls));
  expect(flatten(stored)).toBe(flatten(controls));
  expect(flatten(controls)).not.toContain('NaN');
  return stored;
}

/** Shows what JSON would hide: the class of each object, and numbers that are not finite. */
function flatten(controls) {
  return JSON.stringify(controls, (_, value) => {
    if (typeof value === 'number' || typeof value === 'function') return String(value);
    if (ArrayBuffer.isView(value)) return `${value.constructor.name} ${value.join()}`;
    return value && typeof value === 'object' ? { ...value, constructor: value.constructor.name } : value;
  });
}

/** What published controls say of each product that has room, planned at each of the times. */
function verdictsAt(problem, method, stock, times) {
  const { policy, options } = chooseIfFit(method, problem);
  return times.flatMap((time) => {
    const planner = policy.planner(problem, options, context);
    const controls = planAndStore(planner, stock.situation(time));
    planner[Symbol.dispose]?.();
    const verdicts = problem.products.flatMap((sale, product) =>
      stock.hasRoom(sale) ? [decide(controls, { ...sale, time, product, draw: () => 0.5 }, stock)] : [],
    );
    const isSound = ({ accept, bidPrice = 0, probability = 0 }) =>
      typeof accept === 'boolean' && !Number.isNaN(bidPrice) && probability >= 0 && probability <= 1;
    expect(verdicts.filter((verdict) => !isSound(verdict))).toEqual([]);
    return verdicts;
  });
}

/** A sampled path, with a party that is not among the products and a product that was forecast no demand. */
function pathWithSurprises(problem) {
  const { inventories, products, demand } = problem;
  const { arrivals, seed } = pathSampler(problem, 1)(0);
  const needs = [{ ...products[0].needs[0], size: 2 }];
  const stranger = { fare: 99_999, needs, uses: usesOf(inventories, needs) };
  const unforeseen = demand.phases[2].rates.indexOf(0);
  const surprises = [
    { time: 0.01, product: undefined, sale: stranger, cancellation: { time: 1.4, refund: 50_000 } },
    ...(unforeseen < 0 ? [] : [{ time: 2.5, product: unforeseen, sale: products[unforeseen] }]),
  ];
  return { arrivals: [...arrivals, ...surprises].sort((a, b) => a.time - b.time), seed };
}

/** The most by which any resource was ever oversold, counted from the sales alone. */
function peakExcess({ resources }, { purchases }) {
  const sales = purchases.filter(Boolean);
  const held = (time) => sales.filter((sale) => sale.time <= time && !(sale.cancellation?.time <= time));
  const load = (time, resource) =>
    sumBy(held(time), ({ sale }) => sale.uses.find((use) => use.resource === resource)?.units ?? 0);
  return Math.max(...sales.flatMap(({ time }) => resources.map(({ capacity }, at) => load(time, at) - capacity)));
}

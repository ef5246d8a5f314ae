import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as library from './index.js';

const { decide, InputError, listMethods, parseProblem, plan, readProblem, registerPolicy, simulate, solve } = library;

/** Ten seats. Twenty savers come first, and then six who pay five times as much. */
const problem = parseProblem({
  phases: [5, 10],
  resources: [{ name: 'A-B', capacity: 10 }],
  products: [
    { name: 'saver', fare: 20, uses: ['A-B'], demand: [20, 0] },
    { name: 'flexible', fare: 100, uses: ['A-B'], demand: [0, 6] },
  ],
});
const outcomes = (controls, state) => [0, 1].map((product) => decide(controls, { product, shopper: 1 }, state).outcome);

let registered = 0;
function custom(parts) {
  const name = `custom-test-${++registered}`;
  registerPolicy({ name, title: 'Test', summary: 'A test.', plan: () => ({ bidPrices: [0] }), ...parts });
  return name;
}

it('exports these names, each of which is a promise', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'InputError decide listMethods parseProblem plan readProblem registerPolicy simulate solve',
  );
  const types = [...readFileSync('apps/library/index.ts', 'utf8').matchAll(/^export (?:type|interface) ([^;]+)/gm)];
  expect(types.flatMap(([, names]) => names.match(/\w+/g)).join(' ')).toBe(
    'Controls CustomPolicy Decision Method MethodChoice Problem SalesState Simulation Solution',
  );
  expect(Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports)).toEqual(['.']);
});

it('reads a file and its text alike', async () => {
  const read = await readProblem('examples/two-legs.json');
  expect(parseProblem(readFileSync('examples/two-legs.json', 'utf8'))).toEqual(read);
  expect([read.horizon, read.products[4].uses[1]]).toEqual([30, { resource: 1, units: 3 }]);
});

it('bounds revenue, and simulates below the bound', () => {
  expect(solve(problem, 'dlp').bound).toBeCloseTo(6 * 100 + 4 * 20);
  const best = solve(problem, 'exact-dp').bound;
  const [firstCome, { meanRevenue, standardError, gain }] = simulate(problem, ['first-come', 'exact-dp'], {
    runs: 300,
  }).results;
  expect(firstCome.meanRevenue).toBeLessThan(210);
  expect(Math.abs(meanRevenue - best)).toBeLessThan(4 * standardError + 0.02 * best);
  expect(gain.mean).toBeCloseTo(meanRevenue - firstCome.meanRevenue);
});

describe('plan and decide', () => {
  it('close the saver as seats go, and never sell what is gone', () => {
    const controls = plan(problem, 'lagrangian');
    // Littlewood: the chance of selling an eighth seat at 100 is 0.26, and a ninth 0.15.
    expect(outcomes(controls, { time: 2, sold: [1, 0] })).toEqual(['accepted', 'accepted']);
    expect(outcomes(controls, { time: 2, sold: [2, 0] })).toEqual(['closed', 'accepted']);
    expect(outcomes(controls, { time: 9, sold: [5, 5] })).toEqual(['sold-out', 'sold-out']);
  });

  it('plan from the state given, and say when to plan again', () => {
    const state = { time: 3, sold: [5, 0] };
    const controls = plan(problem, { name: 'dlp', options: { solves: 5 } }, state);
    expect({ ...controls }).toEqual({ policy: 'dlp', replanAt: 4 });
    expect(decide(controls, { product: 0, shopper: 1 }, state)).toEqual({ outcome: 'closed', bidPrice: 100 });
  });

  it('take every policy, or say why not', () => {
    const state = { time: 1, sold: [2, 0] };
    const usable = listMethods().flatMap(({ name }) => {
      let controls;
      try {
        controls = plan(problem, name, state);
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
      expect(outcomes(controls, { time: 6, sold: [2, 0] })[1], name).toBe('accepted');
      return name;
    });
    expect(usable).toEqual(expect.arrayContaining(['auto', 'irt', 'emsr-b', 'lagrangian']));
  });
});

describe('a custom policy', () => {
  it('is told the state, the demand to come and its options', () => {
    const told = [];
    const name = custom({
      options: { floor: { description: 'The least fare', default: 10 } },
      schedule: () => [99, 8, 0, 6],
      plan: (outlook, options) => (told.push(outlook), { bidPrices: [options.floor] }),
    });
    const state = { time: 4, sold: [3, 0] };
    const controls = plan(problem, { name, options: { floor: 50 } }, state, { seed: 7 });
    expect(told).toEqual([{ problem, ...state, remaining: [7], demand: [4, 6], seed: 7 }]);
    expect([controls.replanAt, outcomes(controls, state)]).toEqual([6, ['closed', 'accepted']]);
    expect(listMethods().at(-1)).toMatchObject({ name, live: true, options: [{ name: 'floor', default: 10 }] });
  });

  it('may accept a share of requests, with one answer for each shopper', () => {
    const controls = plan(problem, custom({ plan: () => ({ bidPrices: [0], acceptance: [0.25, 1] }) }));
    const ask = () =>
      Array.from({ length: 1000 }, (_, shopper) =>
        decide(controls, { product: 0, shopper }, { time: 0, sold: [0, 0] }),
      );
    expect(ask()).toEqual(ask());
    expect(ask().filter(({ outcome }) => outcome === 'accepted').length / 1000).toBeCloseTo(0.25, 1);
  });
});

const open = { time: 0, sold: [0, 0] };
const planning = (answer) => () => plan(problem, custom({ plan: () => answer }));
it.each([
  [/^problem: must come from/, () => solve({ ...problem }, 'dlp')],
  [
    /^problem: needs "resources"/,
    () => plan(parseProblem(readFileSync('examples/connecting-trains.json', 'utf8')), 'dlp'),
  ],
  [/^policies\[1\]: there is no method/, () => simulate(problem, ['dlp', 'custom-absent'])],
  [/^state.sold: needs a count/, () => plan(problem, 'dlp', { time: 0, sold: [0] })],
  [/^state.sold: takes more of "A-B"/, () => plan(problem, 'dlp', { time: 0, sold: [6, 5] })],
  [/^state.time: is after/, () => plan(problem, 'dlp', { ...open, time: 11 })],
  [/^request.product: must be below 2/, () => decide(plan(problem, 'dlp'), { product: 2, shopper: 1 }, open)],
  [/^controls: must come from/, () => decide({ policy: 'dlp' }, { product: 0, shopper: 1 }, open)],
  [/^policy.name: must be "custom-"/, () => custom({ name: 'mine' })],
  [/^policy.name: .* is taken/, () => custom({ name: custom({}) })],
  [/^policy.options.x.default/, () => custom({ options: { x: { description: 'X', default: 2, maximum: 1 } } })],
  [/plan.bidPrices: needs a number for each of the 1 resources, and has 2/, planning({ bidPrices: [1, 2] })],
  [/plan.bidPrices\[0\]/, planning({ bidPrices: [NaN] })],
  [/plan.acceptance\[1\]/, planning({ bidPrices: [0], acceptance: [1, 2] })],
])('refuses bad input with %s', (message, act) => {
  expect(act).toThrow(expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }));
});

import { describe, expect, it } from 'vitest';
import { decide } from '#libs/policies/controls/decide';
import { spanNumber } from '#libs/policies/controls/run-prices';
import { expectedDemand } from '#libs/policies/demand';
import { choosePolicy } from '#libs/policies/registry';
import { RunNetwork } from '#libs/policies/runs/run-network';
import { StartLp } from '#libs/policies/runs/start-lp';
import { hindsightBound } from '#libs/simulation/hindsight';
import { solve } from '#libs/simulation/reproduce/trial';
import { g315, oneCoach, partlySold, syntheticTrain } from '#libs/simulation/reproduce/zhu-problems';
import { Seller } from '#libs/simulation/seller';
import { referenceJson } from '../support/reference-data.js';

function train(free, trips, demand) {
  const spans = trips.map(([first, last, fare]) => [first - 1, last, fare]);
  const problem = oneCoach(free.length, spans, demand, 'SEAT_AT_BOOKING', free[0].length);
  return { problem, stock: partlySold(problem, free) };
}

const known = (requests) => ({
  arrivals: 'poisson',
  phases: [{ end: 1, rates: requests.map((request) => request[3]) }],
});
const statics = referenceJson('002/static-small.json').instances;

it.each(statics)('solves the static problem $name', ({ free, requests, expected }) => {
  const { problem, stock } = train(free, requests, known(requests));
  const { bound, details } = solve(problem, 'seat-optimum', {}, stock.situation(0));
  expect(bound).toBeCloseTo(expected.ip, 6);
  expect(details.revenue).toBe(expected.ip);
  expect(details.lpBound).toBeCloseTo(expected.lp, 6);
  expect(details.headCountBound).toBeCloseTo(expected.aggregate, 6);
  expect(details.structures).toEqual([expected.stronglyNse ? 'strongly-nse' : expected.nse ? 'nse' : 'general']);
});

it.each(statics.filter(({ probe }) => probe))('decides $name by its printed prices', (instance) => {
  const { free, requests, givenBeta, probe } = instance;
  const { problem, stock } = train(free, [[...probe.request, 1], ...requests], known([]));
  const { lines, spans } = new RunNetwork(problem);
  const prices = new Float64Array(spans.length);
  for (const [first, last, price] of givenBeta) prices[spanNumber(lines[0], first - 1, last)] = price;
  const verdict = decide({ kind: 'run-prices', lines, prices }, { ...problem.products[0], time: 0, product: 0 }, stock);
  const margin = Math.max(...probe.margins.map((entry) => entry[2]));
  expect(verdict).toMatchObject({ accept: margin >= 0, bidPrice: probe.request[2] - margin });
  expect(free[verdict.hints[0].places[0]]).toBe('0111');
});

it.each(referenceJson('002/dynamic-small.json').instances)('solves the dynamic problem $name', (instance) => {
  const { free, itineraries, prob, expected } = instance;
  const phases = prob.map((rates, period) => ({ end: period + 1, rates }));
  const { problem, stock } = train(free, itineraries, { arrivals: 'periods', phases });
  const { bound, details } = solve(problem, 'seat-dp', {}, stock.situation(0));
  expect(bound).toBeCloseTo(expected.dp, 5);
  expect(details.firstCome).toBeCloseTo(expected.myopic, 5);
  expect(solve(problem, 'bpc-m', {}, stock.situation(0)).bound).toBeCloseTo(expected.fluidLp, 5);
});

it.each(referenceJson('002/synthetic-m6.json').results)('bounds case $case with $N seats', (result) => {
  const problem = syntheticTrain(result.case, result.N);
  expect(solve(problem, 'bpc-m').bound).toBeCloseTo(result.fluidLp, 2);
  const network = new RunNetwork(problem);
  using lp = new StartLp(network);
  const whole = expectedDemand(problem.demand, 0).map((requests) => Math.floor(requests + 1e-6));
  expect(lp.solve(network.count(partlySold(problem, []).matrices), whole).revenue).toBeCloseTo(result.flooredLp, 2);
});

describe.each([800, 600, 400])('G315 with %i seats', (seats) => {
  const data = { ...referenceJson('002/g315-fares.json'), ...referenceJson('002/g315-standin.json') };
  const { problem, path } = g315(data, seats);
  const expected = data.expected[seats];
  const revenue = (name) => {
    using seller = new Seller(problem, choosePolicy({ name }, problem), { seed: 1 });
    return seller.sell(path).revenue;
  };

  it('has the bounds, and the revenue of the tie rule, to the cent', () => {
    expect(solve(problem, 'bpc-m').bound).toBeCloseTo(expected.fluidLp, 2);
    expect(hindsightBound(problem, path)).toBeCloseTo(expected.oracle, 2);
    expect(revenue('first-come')).toBe(expected.MP);
  });

  // The study has every size.
  it.each(seats === 400 ? ['bpc-m', 'rdp'] : [])('earns 98 in 100 of hindsight under %s', (name) => {
    expect(revenue(name) / expected.oracle).toBeGreaterThan(0.98);
  });
});

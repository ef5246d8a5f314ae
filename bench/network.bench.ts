import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { range } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { encodeControls } from '#libs/policies/controls/codec';
import { type Controls, decide } from '#libs/policies/controls/decide';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy } from '#libs/policies/registry';
import { shinkansenProblem } from '#libs/simulation/reproduce/shinkansen';
import { pathSampler } from '#libs/simulation/sample-paths';
import { SimulatedStock } from '#libs/simulation/simulated-stock';
import { type Benchmark, cpuSeconds, type Measurement } from './benchmark.js';
import { longTrain } from './long-train.js';

export const measure: Benchmark = function* ({ dataDirectory }) {
  if (dataDirectory) {
    yield solveCommand(dataDirectory, 'rm_200_4_1.0_4.0', 1);
    yield solveCommand(dataDirectory, 'rm_600_8_1.0_4.0', 5);
  }
  const train = longTrain(1300, 14);
  const { controls, seconds } = plan(train);
  yield { name: 'Plan 1,300 seats, 14 legs, 1,890 products', measured: seconds, unit: 's CPU', atMost: 10 };
  // Areas that ran earlier in this process count too, so this can only overstate.
  yield { name: 'Its peak memory', measured: process.resourceUsage().maxRSS / 1024, unit: 'MB', atMost: 500 };
  yield { name: 'Its stored tables', measured: encodeControls(controls).length / 1e6, unit: 'MB' };
  yield { name: 'Its table decisions', measured: decisionRate(train, controls), unit: 'a second', atLeast: 1e6 };
  yield { name: 'Plan the Shinkansen', measured: plan(shinkansenProblem()).seconds, unit: 's CPU' };
};

/** The whole command, from starting Node to its exit: the best of three, since the clock also counts other load. */
function solveCommand(dataDirectory: string, instance: string, atMost: number): Measurement {
  const main = join(import.meta.dirname, '../apps/cli/main.js');
  const command = [main, 'solve', join(dataDirectory, '010', `${instance}.txt`), '--method', 'lagrangian'];
  const times = range(0, 3).map(() => {
    const start = performance.now();
    execFileSync(process.execPath, command, { stdio: 'pipe' });
    return (performance.now() - start) / 1000;
  });
  return { name: `berth solve ${instance}`, measured: Math.min(...times), unit: 's', atMost };
}

function plan(problem: Problem): { controls: Controls; seconds: number } {
  const { policy, options } = choosePolicy({ name: 'lagrangian' }, problem);
  let controls: Controls = { kind: 'open' };
  const seconds = cpuSeconds(() => {
    controls = policy.planner(problem, options, { seed: 1 }).plan(new SimulatedStock(problem).situation(0));
  });
  return { controls, seconds };
}

/** Sampled requests against random numbers of seats left, so that look-ups range over the whole of the tables. */
function decisionRate(problem: Problem, controls: Controls): number {
  const random = new Random(1);
  const requests = pathSampler(
    problem,
    1,
  )(0).arrivals.map(({ time, product, sale: { fare, uses } }) => ({
    time,
    product,
    fare,
    uses,
    draw: random.uniform,
  }));
  const stocks = range(0, 500).map(() => {
    const left = problem.resources.map(({ capacity }) => 6 + random.below(capacity - 6));
    return { problem, matrices: [], remaining: (resource: number) => left[resource], sold: () => 0 };
  });
  let accepted = 0;
  const seconds = cpuSeconds(() => {
    for (const stock of stocks) for (const request of requests) if (decide(controls, request, stock).accept) accepted++;
  });
  if (accepted === 0) throw new Error('The tables refused every request');
  return (stocks.length * requests.length) / seconds;
}

import { z } from 'zod';
import { range, sum, sumBy } from '#libs/common/arrays';
import { InputError, parseInput } from '#libs/common/input-error';
import { type Interval, intervalOf } from '#libs/common/statistics';
import { capacitiesOf } from '#libs/policies/capacity';
import { shoppersToCome } from '#libs/policies/demand';
import type { Context, PolicyPick } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { pickOnForecast } from './backtest.js';
import { type Batch, type BatchResult, runBatch } from './batch.js';

export interface Experiment {
  readonly policies: readonly MethodChoice[];
  readonly runs: number;
  readonly seed: number;
  /** Also solve each path with hindsight, and report each policy's regret. */
  readonly hindsight?: boolean;
  /** For each policy that picks another, what it picked. Filled in by `withPicks`. */
  readonly picks?: readonly (PolicyPick | undefined)[];
}

export interface PolicyResult {
  readonly policy: string;
  readonly options: unknown;
  /** What `auto` sold with, and why. */
  readonly pick?: PolicyPick;
  readonly meanRevenue: number;
  readonly standardError: number;
  readonly low: number;
  readonly high: number;
  /** The share of all units that was sold at the close. */
  readonly loadFactor: number;
  /** Over the first policy. It is taken path by path, so it is far more precise than either revenue. */
  readonly gain?: Interval;
  /** Hindsight less revenue, path by path. */
  readonly regret?: Interval;
}

export interface Simulation extends Pick<Experiment, 'runs' | 'seed'> {
  readonly results: readonly PolicyResult[];
  readonly hindsight?: Interval;
}

const experimentLimits = z.object({
  policies: z.array(z.unknown()).min(1, 'name a policy').max(100),
  runs: z.int().min(1).max(1_000_000),
  seed: z
    .int()
    .min(0)
    .max(2 ** 31 - 1),
});
const MOST_REQUESTS = 1e6;
const MOST_BATCHES = 8;
const LEAST_BATCH = 25;

/** Runs every policy on the same sampled paths, in this thread. */
export function simulate(problem: Problem, given: Experiment, progress?: Context['progress']): Simulation {
  const experiment = withPicks(problem, given, progress);
  const batches = batchesOf(problem, experiment, 1);
  const total = sumBy(batches.flat(), ({ runs }) => runs);
  let done = 0;
  const results = batches.map((ofPolicy) =>
    ofPolicy.map((batch) => runBatch(problem, batch, () => progress?.(++done / total, batch.policy?.name))),
  );
  return summarise(problem, experiment, results);
}

/** Checks an experiment, and lets each policy that picks another do so, on paths other than those it is judged on. */
export function withPicks(problem: Problem, experiment: Experiment, progress?: Context['progress']): Experiment {
  const { seed } = parseInput(experimentLimits, experiment);
  const requests = shoppersToCome(problem);
  if (requests > MOST_REQUESTS) {
    throw new InputError('demand', `a run would have ${Math.round(requests)} requests, and the limit is a million`);
  }
  const chosen = experiment.policies.map((choice, at) => choosePolicy(choice, problem, `policies[${at}]`));
  const picks = experiment.picks ?? chosen.map((policy) => pickOnForecast(problem, policy, { seed, progress }));
  return { ...experiment, picks };
}

/**
 * Cuts an experiment up: a list of batches for each policy, and then one for hindsight.
 * A warm solver's choice among equal optima depends on the runs before, so the runs of a policy that plans again are
 * cut the same way for any number of threads. That keeps results the same on every machine.
 */
export function batchesOf(problem: Problem, experiment: Experiment, threads: number): Batch[][] {
  const { runs, seed, picks } = experiment;
  const cut = (most: number, policy?: MethodChoice) => {
    const count = Math.min(most, Math.ceil(runs / LEAST_BATCH));
    const start = (batch: number) => Math.floor((batch * runs) / count);
    return range(0, count).map((at) => ({ policy, seed, firstRun: start(at), runs: start(at + 1) - start(at) }));
  };
  const ofPolicies = experiment.policies.map((asked, at) => {
    const choice = picks?.[at]?.policy ?? asked;
    const { policy, options } = choosePolicy(choice, problem);
    return cut(policy.perRequest || policy.schedule?.(problem, options).length ? MOST_BATCHES : threads, choice);
  });
  return experiment.hindsight ? [...ofPolicies, cut(MOST_BATCHES)] : ofPolicies;
}

export function summarise(problem: Problem, experiment: Experiment, batches: readonly BatchResult[][]): Simulation {
  const { policies, runs, seed } = experiment;
  const revenues = batches.map((ofPolicy) => ofPolicy.flatMap((batch) => [...batch.revenues]));
  const hindsight = revenues.at(policies.length);
  const difference = (a: number[], b: number[]) => intervalOf(a.map((revenue, run) => revenue - b[run]));
  const results = policies.map((choice, at): PolicyResult => {
    const { mean, ...spread } = intervalOf(revenues[at]);
    return {
      policy: choice.name,
      options: choosePolicy(choice).options,
      pick: experiment.picks?.[at],
      meanRevenue: mean,
      ...spread,
      loadFactor: sumBy(batches[at], ({ unitsSold }) => unitsSold) / (runs * sum(capacitiesOf(problem)) || 1),
      gain: at > 0 ? difference(revenues[at], revenues[0]) : undefined,
      regret: hindsight && difference(hindsight, revenues[at]),
    };
  });
  return { runs, seed, results, hindsight: hindsight && intervalOf(hindsight) };
}

import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import type { Interval } from '#libs/common/statistics';
import type { MethodChoice } from '#libs/policies/registry';
import { readProblem } from '#libs/simulation/files/read-problem';
import type { Simulation } from '#libs/simulation/simulate';
import { simulateInThreads } from '#libs/simulation/simulate-in-threads';
import { methodChoices, wholeNumber } from '../arguments.js';
import { formatNumber, jsonOption, type OutputOptions, print, showProgress, table } from '../output.js';

interface Options extends OutputOptions {
  readonly policy: readonly MethodChoice[];
  readonly runs: number;
  readonly seed: number;
  readonly hindsight?: boolean;
  readonly threads: number;
}

export function define(command: Command): void {
  command
    .argument('<file>', "a JSON problem, or an instance in Topaloglu's text format")
    .requiredOption(
      '--policy <name>',
      'a policy, with any options as in dlp:solves=20; repeat to compare',
      methodChoices,
    )
    .option('--runs <number>', 'how many paths of demand to sample', wholeNumber(1, 1_000_000), 1000)
    .option('--seed <number>', 'the same seed gives the same results', wholeNumber(0), 1)
    .option('--hindsight', 'also solve each path with hindsight, and show the regret')
    .option('--threads <number>', 'how many cores to use', wholeNumber(1, 256), availableParallelism())
    .addOption(jsonOption())
    .action(async (file: string, options: Options) => {
      const { policy: policies, runs, seed, hindsight, threads } = options;
      const experiment = { policies, runs, seed, hindsight };
      const simulation = await simulateInThreads(await readProblem(file), experiment, threads, showProgress);
      print(options, simulation, () => report(simulation, policies));
    });
}

function report({ results, hindsight, runs, seed }: Simulation, policies: readonly MethodChoice[]): string {
  const withMargin = (interval?: Pick<Interval, 'mean' | 'high'>) =>
    interval ? [interval.mean, `± ${formatNumber(interval.high - interval.mean)}`] : ['', ''];
  const head = [
    'Policy',
    'Load %',
    'Revenue',
    '',
    results.length > 1 ? 'Gain over first' : '',
    '',
    hindsight ? 'Regret' : '',
    '',
  ];
  const rows = results.map(({ policy, meanRevenue, high, loadFactor, gain, regret }, at) => [
    [policy, ...Object.entries(policies[at].options ?? {}).map((option) => option.join('='))].join(' '),
    100 * loadFactor,
    ...withMargin({ mean: meanRevenue, high }),
    ...withMargin(gain),
    ...withMargin(regret),
  ]);
  if (hindsight) rows.push(['hindsight', '', ...withMargin(hindsight), ...withMargin(), ...withMargin()]);
  return [
    table(head, rows),
    `Means of ${runs} runs with seed ${seed}, and their 95% confidence intervals.`,
    ...results.flatMap(({ policy, pick }) => (pick ? `${policy}: ${pick.explanation}` : [])),
  ].join('\n\n');
}

import type { Command } from 'commander';
import type { MethodChoice } from '#libs/policies/registry';
import { readProblem } from '#libs/simulation/files/read-problem';
import { chooseSolver, type Solved } from '#libs/simulation/solve';
import { methodChoice, wholeNumber } from '../arguments.js';
import { formatNumber, jsonOption, type OutputOptions, print, showProgress } from '../output.js';

interface Options extends OutputOptions {
  readonly method: MethodChoice;
  readonly seed: number;
}

const LONGEST_DETAIL = 200;

export function define(command: Command): void {
  command
    .argument('<file>', "a JSON problem, or an instance in Topaloglu's text format")
    .requiredOption('--method <name>', 'a method, with any options as in lagrangian:rounds=100', methodChoice)
    .option('--seed <number>', 'for methods that sample', wholeNumber(0), 1)
    .addOption(jsonOption())
    .action(async (file: string, options: Options) => {
      const solve = chooseSolver(options.method, await readProblem(file));
      print(options, solve({ seed: options.seed, progress: showProgress }), report);
    });
}

function report({ method, bound, details = {} }: Solved): string {
  const lines = Object.entries(details).map(([name, value]) => {
    const text = show(value);
    return `${name}: ${text.length > LONGEST_DETAIL ? `${text.slice(0, LONGEST_DETAIL)}... (all in --json)` : text}`;
  });
  return [`method: ${method}`, `bound: ${formatNumber(bound)}`, ...lines].join('\n');
}

function show(value: unknown): string {
  if (typeof value === 'number') return formatNumber(value);
  if (Array.isArray(value)) return `[${value.map(show).join('  ')}]`;
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

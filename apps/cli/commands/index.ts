import type { Command } from 'commander';

/** A command's module adds its arguments, options, subcommands and action. */
type Load = () => Promise<{ define(command: Command): void }>;

export const commands: readonly (readonly [name: string, summary: string, load: Load])[] = [
  ['methods', 'List the policies and analyses', () => import('./methods.js')],
  ['solve', 'Bound the revenue of a problem file, or analyse it', () => import('./solve.js')],
  ['simulate', 'Compare policies on sampled demand', () => import('./simulate.js')],
  ['reproduce', "Recompute the papers' figures", () => import('./reproduce.js')],
];

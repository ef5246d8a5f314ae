import type { Command } from 'commander';

/** A command's module adds its arguments, options, subcommands and action. */
type Load = () => Promise<{ define(command: Command): void }>;

export const commands: readonly (readonly [name: string, summary: string, load: Load])[] = [
  ['demo', 'Serve sample inventories with simulated sales', () => import('./demo.js')],
  ['serve', 'Serve the API and the console, and run a worker', () => import('./serve.js')],
  ['worker', 'Run jobs', () => import('./worker.js')],
  ['import', 'Import timetables, fares, demand, bookings and venues', () => import('./import.js')],
  ['verify', 'Check the projections against the event log', () => import('./verify.js')],
  ['rebuild', 'Make the projections again from the event log', () => import('./rebuild.js')],
  ['export', 'Write the whole store to an archive', () => import('./export.js')],
  ['restore', 'Load an archive into an empty database', () => import('./restore.js')],
  ['admin', 'Create an administrator, or reset their password', () => import('./admin.js')],
  ['methods', 'List the policies and analyses', () => import('./methods.js')],
  ['solve', 'Bound the revenue of a problem file, or analyse it', () => import('./solve.js')],
  ['simulate', 'Compare policies on sampled demand', () => import('./simulate.js')],
  ['what-if', "Replay a hotel's booking history under other policies", () => import('./what-if.js')],
  ['reproduce', "Recompute the papers' figures", () => import('./reproduce.js')],
];

#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { InputError } from '#libs/common/input-error';
import { packagePath } from '#libs/common/package-root';
import { commands } from './commands/index.js';
import { printFailure } from './output.js';

// Without it, the GraphQL library makes costly checks that are meant for developing with it.
process.env.NODE_ENV ??= 'production';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
const program = new Command('berth')
  .description('Reservations and revenue management for railways, hotels and venues')
  .version(version)
  .showHelpAfterError('Add --help for usage.');

// Only the command in hand is loaded: the server alone takes longer to import than most problems take to solve.
const [first, second] = process.argv.slice(2);
const wanted = first === 'help' ? second : first;
for (const [name, summary, load] of commands) {
  const command = program.command(name).description(summary);
  if (name === wanted) (await load()).define(command);
}

// A reader that stops early, such as `head`, is not a fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  if (process.env.BERTH_CUSTOM_POLICIES)
    await (await import('#libs/policies/custom/load-policies')).loadCustomPolicies();
  await program.parseAsync();
} catch (error) {
  // By name, so that commands that solve nothing need not load the solver.
  if (!(error instanceof InputError || (error instanceof Error && error.name === 'SolverError'))) throw error;
  printFailure(error);
  process.exitCode = 1;
}

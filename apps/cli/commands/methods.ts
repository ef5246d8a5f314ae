import type { Command } from 'commander';
import { describeMethod, type MethodDescription } from '#libs/policies/describe-method';
import { findMethod, methods } from '#libs/policies/registry';
import { jsonOption, type OutputOptions, print, table } from '../output.js';

export function define(command: Command): void {
  command
    .argument('[name]', 'show one method in full, with its options')
    .addOption(jsonOption())
    .action((name: string | undefined, options: OutputOptions) => {
      const described = (name === undefined ? methods : [findMethod(name)]).map(describeMethod);
      print(options, { methods: described }, () => (name === undefined ? list(described) : detail(described[0])));
    });
}

function list(described: readonly MethodDescription[]): string {
  return table(
    ['Name', 'Purpose', 'Use', 'Title'],
    described.map((method) => [method.name, method.purpose, usesOf(method), method.title]),
  );
}

function detail(method: MethodDescription): string {
  const { name, title, summary, source, appliesTo, options } = method;
  const facts = [`Source: ${source}`, `Applies to: ${appliesTo.join(', ')}`, `Use: ${usesOf(method)}`].join('\n');
  const rows = options.map((option) => [
    option.name,
    JSON.stringify(option.default),
    option.choices ? `${option.description} (${option.choices.join(', ')})` : option.description,
  ]);
  const optionTable = rows.length ? [table(['Option', 'Default', 'Meaning'], rows)] : [];
  return [`${name}: ${title}`, summary, facts, ...optionTable].join('\n\n');
}

function usesOf({ live, simulates, solves }: MethodDescription): string {
  return [live && 'live', simulates && 'simulate', solves && 'solve'].filter(Boolean).join(', ');
}

import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { buildSchema, getDirectiveValues } from 'graphql';
import { readSchemaSource } from '#apps/api/graphql/graphql-options';
import { startApi } from '#apps/api/server';
import { commands } from '#apps/cli/commands/index';
import * as library from '#apps/library/index';
import { readSettings } from '#apps/runtime/settings';
import { PERMISSIONS } from '#libs/access/roles';
import { CHANGE_TYPES } from '#libs/channels/changes';
import { packagePath } from '#libs/common/package-root';
import { describeMethod } from '#libs/policies/describe-method';
import { methods } from '#libs/policies/registry';
import { berthJson } from '../support/berth-cli.js';
import { namesInSource } from './source-scan.js';

/** A line that starts so is a demand on the caller. Any other is a promise to the caller. */
const DEMAND = 'demand ';

/** One line for each thing outside the schema's own text that a program may rely on. */
export async function describeInterfaces(runtime): Promise<string[]> {
  const lines: string[] = [
    ...exportLines(),
    ...(await commandLines()),
    ...(await outputLines()),
    ...(await routeLines(runtime)),
    ...settingLines(),
    ...permissionLines(),
    ...methodLines(),
    ...CHANGE_TYPES.map((type) => `change ${type}`),
    ...namesInSource('apps/api/http', /\bmetric\('(\w+)'/g).map((name) => `metric berth_${name}`),
  ];
  return [...new Set(lines)].sort();
}

/** Promises that are no longer kept, and new demands of a command that was already there. */
export function breakingChanges(released: readonly string[], current: readonly string[]): string[] {
  const isDemand = (line: string) => line.startsWith(DEMAND);
  const commandOf = (line: string) => `command ${line.slice(DEMAND.length, line.indexOf(':'))}`;
  const lost = released.filter((line) => !isDemand(line) && !current.includes(line));
  const added = current.filter(
    (line) => isDemand(line) && !released.includes(line) && released.includes(commandOf(line)),
  );
  return [...lost.map((line) => `lost: ${line}`), ...added.map((line) => `new: ${line}`)];
}

function exportLines() {
  const source = readFileSync(packagePath('apps/library/index.ts'), 'utf8');
  const types = [...source.matchAll(/export type \{([^}]*)\}/g)].flatMap(([, names]) => names.match(/\w+/g));
  return [...Object.keys(library).map((name) => `export ${name}`), ...types.map((name) => `export type ${name}`)];
}

async function commandLines() {
  const program = new Command('berth');
  for (const [name, , load] of commands) (await load()).define(program.command(name));
  return linesOfCommand(program);
}

export function linesOfCommand(command: Command, path = command.name()): string[] {
  return [
    `command ${path}`,
    ...command.registeredArguments.flatMap(({ required }, at) => [
      `argument ${path}: ${at + 1}`,
      ...(required ? [`${DEMAND}${path}: argument ${at + 1}`] : []),
    ]),
    ...command.options.flatMap(({ long, required, mandatory, argChoices = [] }) => [
      `option ${path}: ${long}${required ? ' VALUE' : ''}`,
      ...argChoices.map((choice) => `option ${path}: ${long} ${choice}`),
      ...(mandatory ? [`${DEMAND}${path}: ${long}`] : []),
    ]),
    ...command.commands.flatMap((inner) => linesOfCommand(inner, `${path} ${inner.name()}`)),
  ];
}

/** The fields of `--json`, for the commands that need no database. */
async function outputLines() {
  const input = (file: string) => `${import.meta.dirname}/inputs/${file}`;
  const runs = [
    ['methods', 'dlp'],
    ['solve', input('problem.json'), '--method', 'dlp'],
    [
      'simulate',
      input('problem.json'),
      ...'--policy first-come --policy dlp --runs 5 --hindsight --threads 1'.split(' '),
    ],
    ['what-if', '--bookings', input('bookings.csv'), ...'--rooms 1 --from 2025-03-01 --policy first-come'.split(' ')],
  ];
  const printed = await Promise.all(runs.map((run) => berthJson(run)));
  return runs.flatMap(([name], at) => fieldsOf(printed[at]).map((field) => `output berth ${name}: ${field}`));
}

function fieldsOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((member) => fieldsOf(member, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [`${path} ${typeof value}`];
  // What is inside these is each method's own.
  if (/\.(details|options)$/.test(path)) return [`${path} object`];
  return Object.entries(value).flatMap(([name, member]) => fieldsOf(member, `${path}.${name}`));
}

async function routeLines(runtime) {
  const lines: string[] = [];
  const watch = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) =>
      lines.push(...[method].flat().map((verb) => `route ${verb} ${url}`)),
    );
  subscribe('fastify.initialization', watch);
  await startApi(runtime).finally(() => unsubscribe('fastify.initialization', watch));
  return lines.filter((line) => !/^route HEAD|\*$/.test(line));
}

function settingLines() {
  const defaults = Object.entries(readSettings({}));
  return [
    ...['apps', 'libs']
      .flatMap((folder) => namesInSource(folder, /\b(BERTH_[A-Z_]+|DATABASE_URL)\b/g))
      .map((name) => `setting ${name}`),
    ...defaults.map(([name, value]) => `setting ${name} is by default ${JSON.stringify(value)}`),
  ];
}

function permissionLines() {
  const schema = buildSchema(readSchemaSource());
  const guarded = Object.values(schema.getTypeMap()).flatMap((type) =>
    Object.values(type.getFields?.() ?? {}).flatMap(({ name, astNode }) => {
      const requires = astNode && getDirectiveValues(schema.getDirective('requires'), astNode);
      return requires ? `permission ${type.name}.${name} takes ${requires.permission}` : [];
    }),
  );
  const held = Object.entries(PERMISSIONS).flatMap(([role, all]) => all.map((one) => `role ${role} has ${one}`));
  return [...guarded, ...held];
}

/** Stored policies name these too. */
function methodLines() {
  return methods
    .map(describeMethod)
    .flatMap(({ name, options, appliesTo, ...uses }) => [
      ...['live', 'simulates', 'solves'].filter((use) => uses[use]).map((use) => `method ${name}: ${use}`),
      ...appliesTo.map((kind) => `method ${name}: for a ${kind}`),
      ...options.flatMap((option) =>
        (option.choices ?? [option.type]).map((value) => `method ${name}: option ${option.name}=${value}`),
      ),
    ]);
}

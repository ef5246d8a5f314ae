import { Command } from 'commander';
import { buildSchema, findBreakingChanges, findDangerousChanges } from 'graphql';
import { describe, expect, it } from 'vitest';
import { readSchemaSource } from '#apps/api/graphql/graphql-options';
import { startBerth } from '../support/server.js';
import { breakingChanges, describeInterfaces, linesOfCommand } from './interfaces.js';
import { readReleases } from './releases.js';

const { runtime } = await startBerth({ worker: false });
const interfaces = await describeInterfaces(runtime);

function schemaBreaks(released: string, current: string) {
  const [before, after] = [buildSchema(released), buildSchema(current)];
  return [
    ...findBreakingChanges(before, after),
    ...findDangerousChanges(before, after).filter(({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE'),
  ].map(({ description }) => description);
}

describe.each(readReleases())('a program written for $version', (release) => {
  it('still finds its schema', () => {
    expect(schemaBreaks(release.schema, readSchemaSource())).toEqual([]);
  });

  it('still finds its exports, commands, settings, routes, permissions and methods', () => {
    expect(breakingChanges(release.interfaces, interfaces)).toEqual([]);
  });
});

describe('the check', () => {
  const schema = readSchemaSource();

  it.each([
    ['  placesLeft: Int!', '  seatsLeft: Int!', 'placesLeft was removed'],
    ['  heldUntil: DateTime', '  heldUntil: Date', 'heldUntil changed type'],
    ['input BookInput {', 'input BookInput { agent: String!', 'required field agent'],
    ['days: Int = 28', 'days: Int = 7', 'days has changed defaultValue'],
  ])('notices when "%s" becomes "%s"', (before, after, complaint) => {
    expect(schemaBreaks(schema, schema.replace(before, after))).toEqual([expect.stringContaining(complaint)]);
  });

  it('lets the schema grow', () => {
    expect(
      schemaBreaks(schema, `${schema} extend input BookInput { agent: String } extend enum Role { GUEST }`),
    ).toEqual([]);
  });

  it('notices a renamed flag and a new required one, and lets an optional flag or a command be added', () => {
    const berth = () => new Command('berth');
    const breaks = (command: Command) =>
      breakingChanges(linesOfCommand(berth().option('--runs <number>')), linesOfCommand(command));
    expect(breaks(berth().option('--paths <number>'))).toEqual(['lost: option berth: --runs VALUE']);
    expect(breaks(berth().requiredOption('--runs <number>'))).toEqual(['new: demand berth: --runs']);
    const grown = berth().option('--runs <count>').option('--quiet');
    expect(breaks(grown.addCommand(new Command('ping').argument('<host>')))).toEqual([]);
  });
});

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { expect, it, onTestFinished, vi } from 'vitest';
import { InputError } from '#libs/common/input-error';
import { exportStore, restoreStore } from '#libs/event-store/archive';
import { startBerth } from '../support/server.js';
import { awkwardText, BOTH_OUTCOMES, fuzz, mutatedBytes, mutatedJson, mutatedText, TIME_LIMIT } from './fuzz.js';

vi.setConfig({ testTimeout: TIME_LIMIT });

const { api, services, sql } = await startBerth({ worker: false });
const id = await api.createDeparture();
await api.book(id, 'A', 'C', 2, { contact: { name: 'Passenger' } });

it('reads or refuses any cursor, in every list', async () => {
  const queries = buildClientSchema((await api.send(getIntrospectionQuery())).data)
    .getQueryType()
    .getFields();
  const lists = Object.values(queries)
    .filter(({ args }) => args.some(({ name }) => name === 'after'))
    .map(({ name, args }) => {
      const ids = args.filter(({ type }) => String(type) === 'ID!').map((arg) => `${arg.name}: "${id}"`);
      return (cursor: string) => `{ ${name}(after: ${JSON.stringify(cursor)} ${ids.join(' ')}) { __typename } }`;
    });
  const instants = ['2030-01-31T10:00:00.000Z', '0000-01-01T00:00:00Z', `2030-01-31T10:00:00.${'1'.repeat(200)}Z`];
  const keys = [id, 2, 2 ** 31, 2 ** 53 - 1, 'A', ...instants.map((instant) => [instant, id])];
  const encoded = fc
    .oneof(fc.constantFrom(...keys.map((key) => JSON.stringify(key))), ...keys.map(mutatedJson))
    .map((json) => Buffer.from(json).toString('base64url'));
  const read = async (cursor: string) => {
    const answers = await Promise.all(lists.map((list) => api.send(list(cursor.toWellFormed()))));
    const codes = answers.map(({ errors }, at) => [lists[at](cursor), errors?.[0].extensions.code]);
    expect(codes.filter(([, code]) => code && code !== 'BAD_USER_INPUT')).toEqual([]);
    if (answers.every(({ errors }) => errors)) throw new InputError('after', 'is a cursor of no list');
  };
  expect(await fuzz(fc.oneof({ arbitrary: encoded, weight: 5 }, awkwardText), 50, read)).toEqual(BOTH_OUTCOMES);
});

it('restores the whole of an archive or none of it', async () => {
  const directory = mkdtempSync(join(tmpdir(), 'berth-fuzz-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const file = join(directory, 'store.gz');
  await exportStore(services.database, file);
  const bytes = readFileSync(file);
  const lines = gunzipSync(bytes).toString().trimEnd().split('\n');
  const withOneLineChanged = fc
    .nat(lines.length - 1)
    .chain((at) => mutatedJson(JSON.parse(lines[at])).map((line) => lines.with(at, line).join('\n')));
  const edited = fc.oneof(mutatedText(lines.join('\n')), withOneLineChanged).map((text) => gzipSync(text));

  const restore = async (archive: Buffer) => {
    await sql('SET LOCAL session_replication_role = replica; DELETE FROM log_event; UPDATE log_head SET position = 0');
    writeFileSync(file, archive);
    const restored = await restoreStore(services.database, file).catch(async (error) => {
      expect(await sql('SELECT FROM log_event')).toEqual([]);
      throw error;
    });
    expect(await sql('SELECT FROM log_event')).toHaveLength(restored.events);
  };
  expect(await fuzz(fc.oneof(mutatedBytes(bytes), edited, edited), 50, restore)).toEqual(BOTH_OUTCOMES);
});

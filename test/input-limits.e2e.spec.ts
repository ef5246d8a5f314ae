import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { afterAll, afterEach, describe, expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { Client } from './support/client.js';
import { createDatabase } from './support/database.js';
import { runImport, upload } from './support/imports.js';
import { launch } from './support/process.js';
import { SAMPLE_FEED, sampleFeed } from './support/sample-feed.js';
import { textFile, workbook, workbookParts, zipFile } from './support/sample-files.js';

const database = await createDatabase();
afterAll(database.drop);
const server = await launch(
  ['serve'],
  { DATABASE_URL: database.url, NODE_OPTIONS: '--max-old-space-size=256' },
  afterAll,
);
const api = new Client(server.url);
const departureId = await api.createDeparture({ seats: [100] });

// After each refusal the process still sells, or this throws.
afterEach(async () => api.cancel((await api.book(departureId, 'A', 'B')).id));

const repeat = (count: number, write: (at: number) => string) => range(0, count).map(write).join('');

describe('a request', () => {
  const fragments = repeat(60, (at) => `fragment F${at} on Query { ...F${at + 1} ...F${at + 1} } `);

  it.each([
    ['a long body', '{ __typename }', { padding: 'x'.repeat(2 ** 20) }, /too large/],
    [
      'deep fields',
      `{ departure(id: "x") ${'{ network { inventories { ... on Departure '.repeat(300)} { id } ${'}}}'.repeat(300)} }`,
      {},
      /602 fields deep/,
    ],
    ['deep brackets', `{ booking(id: ${'['.repeat(4900)}${']'.repeat(4900)}) { id } }`, {}, /nested too deeply/],
    [
      'deep variables',
      'mutation ($input: BookInput!) { book(input: $input) { __typename } }',
      { input: JSON.parse(`${'['.repeat(2000)}${']'.repeat(2000)}`) },
      /input/,
    ],
    ['many aliases', `{ ${repeat(3000, (at) => `a${at}: __typename `)} }`, {}, /3000 aliases/],
    ['one field many times', `{ ${'viewer { role } '.repeat(2400)} }`, {}, /repeats its fields/],
    ['fragments that double', `{ ...F0 } ${fragments} fragment F60 on Query { viewer { role } }`, {}, /may return/],
  ])('is refused for %s', async (_, query, variables, message) => {
    const { status, errors } = await api.send(query, variables);
    expect([status < 500, errors?.[0].message]).toEqual([true, expect.stringMatching(message)]);
  });

  it('to upload is refused by its stated length, before any of it is sent', async () => {
    const headers = { authorization: `Bearer ${api.key}`, 'content-type': 'text/csv', 'content-length': 2 ** 26 + 1 };
    const sending = request(`${api.url}/uploads`, { method: 'POST', headers });
    const response = await new Promise((resolve) =>
      sending.on('response', resolve).on('error', resolve).flushHeaders(),
    );
    sending.destroy();
    expect(response).toMatchObject({ statusCode: 413 });
  });

  it('for a forecast is refused if the problem would be too large to plan', async () => {
    const stops = range(0, 200).map(String);
    const fares = stops.slice(0, 20).flatMap((from) => stops.slice(-20).map((to) => ({ from, to, price: '1' })));
    const networkId = await api.createDeparture({ stops, fares });
    const entries = fares.map(({ from, to }) => ({ from, to, requests: 1, partySizes: Array(50).fill(1) }));
    await expect(api.mutate('setForecast', { networkId, entries }, 'id')).rejects.toThrow(
      /^entries: .*at most 2,000,000/,
    );
  });
});

describe('an import', () => {
  /** Rewrites the unpacked size that the archive's directory gives for one of its files. */
  const claiming = (size: number, name: string, file) => {
    file.bytes.writeUInt32LE(size, file.bytes.lastIndexOf(name) - 22);
    return file;
  };
  const stopsWith = (more: string) => sampleFeed({ 'stops.txt': `${SAMPLE_FEED['stops.txt']}\n${more}` });
  const importFeed = async (file) => runImport(api, 'importGtfs', { feed: await upload(api, file), dryRun: true });

  it.each([
    [
      'unpacks to too much',
      () => claiming(2 ** 30 + 1, 'stops.txt', sampleFeed()),
      'stops.txt unpacks to more than 1024 MiB',
    ],
    ['unpacks to more than it says', () => claiming(1000, 'stops.txt', stopsWith(' '.repeat(1e6))), 'too many bytes'],
    [
      'has too many files',
      () => zipFile(Object.fromEntries(range(0, 10_001).map((at) => [at, '']))),
      'more than 10000 files',
    ],
    ['has too many lines', () => stopsWith('\n'.repeat(1e7)), 'stops.txt: has more than 10000000 lines'],
    ['has a row of endless separators', () => stopsWith(','.repeat(3e6)), 'row 8: is longer than 1 MiB'],
    ['has too many columns', () => stopsWith(','.repeat(20_000)), 'row 8: has more than 16384 cells'],
    [
      'would fill the memory',
      () => sampleFeed({ 'stops.txt': `stop_id\n${repeat(1_200_000, (at) => `${at}\n`)}` }),
      'too large for a process with',
    ],
  ])('of a feed that %s is refused', async (_, file, message) => {
    await expect(importFeed(file())).rejects.toThrow(message);
  });

  it('leaves out an overlong cell, and a trip that is repeated too often', async () => {
    const { warnings } = await importFeed(
      sampleFeed({
        'calendar_dates.txt': `service_id,date,exception_type\nweek,1${' '.repeat(500_000)}1,2\nweek,20400103,2`,
        'frequencies.txt': 'trip_id,start_time,end_time,headway_secs\nt1,0:00:00,999:00:00,1',
      }),
    );
    expect(warnings.join()).toMatch(/row 2: date: is longer than 1000 characters.*makes over 1000000 calls/);
  });

  const seats = { Seats: [['row', 'seat']] };
  const withPart = (name: string, xml: string) => zipFile({ ...workbookParts(seats), [`xl/${name}.xml`]: xml });

  it.each([
    [
      'too much text',
      () => claiming(2 ** 27 + 1, 'xl/sharedStrings.xml', workbook(seats)),
      'more than 128 MiB of text',
    ],
    [
      'too many rows',
      () => withPart('worksheets/sheet0', '<sheetData><row r="1048577"/></sheetData>'),
      'more than 1048576 rows',
    ],
    [
      'too many sheets',
      () => withPart('workbook', `<sheets>${'<sheet/>'.repeat(1001)}</sheets>`),
      'more than 1000 sheets',
    ],
    ['endless nesting', () => withPart('worksheets/sheet0', '<a>'.repeat(1e6)), 'nested too deeply'],
  ])('of a workbook with %s is refused', async (_, file, message) => {
    const input = { code: 'HALL', seats: { file: await upload(api, file()) } };
    await expect(runImport(api, 'importVenue', input)).rejects.toThrow(message);
  });
});

describe('a problem', () => {
  const example = JSON.parse(readFileSync('examples/two-legs.json', 'utf8'));
  const json = (changes: object) => JSON.stringify({ ...example, ...changes });
  const products = (count: number, more: object) =>
    range(0, count).map((at) => ({ name: `${at}`, fare: 1, demand: 1, ...more }));
  const line = (stops: number, coaches: number, count = 1) => {
    const sections = range(0, coaches).map((at) => ({ code: `${at}`, size: 5000 }));
    const inventories = [{ name: 'line', stops: range(0, stops).map(String), sections }];
    return json({ resources: undefined, inventories, products: products(count, { trips: [{ inventory: 'line' }] }) });
  };
  const table = { id: 1, choiceModel: 'table', weights: Object.fromEntries(range(0, 1000).map((at) => [at, 1])) };
  const choiceTable = Array(5001).fill({ offer: [], probabilities: {} });

  it.each([
    ['values', () => `[${'{},'.repeat(3e6)}{}]`, 'at most 2,000,000 values'],
    ['faults', () => `{"products": [${'{},'.repeat(900_000)}{}]}`, 'products[0].name'],
    ['faults of syntax', () => `{${' x'.repeat(5e6)}`, 'line 1: this is not valid JSON'],
    [
      'phases',
      () => json({ phases: range(1, 10_001), products: products(501, { uses: ['Avon-Brook'] }) }),
      'at most 5,000,000 phases times products',
    ],
    ['places', () => line(2, 101), 'at most 500,000 places'],
    ['seats and legs', () => line(1000, 5), 'at most 20,000,000 places times legs'],
    ['long trips', () => line(1000, 1, 20_000), 'at most 2,000,000 legs or nights in all the products'],
    [
      'rows of choices',
      () =>
        JSON.stringify({
          periods: 1,
          resources: [{ id: 1, capacity: 1 }],
          products: [{ id: 1, fare: 1, resources: [1] }],
          segments: [{ ...table, choiceTable }],
        }),
      'at most 5,000,000 rows times products',
    ],
    ['flights', () => '1\n20001\n', 'line 2: there can be at most 20,000 flights'],
    ['requests', () => json({ products: products(1, { uses: ['Avon-Brook'], demand: 1e9 }) }), /requests/],
  ])('is refused for its %s', async (_, text, message) => {
    const uploadId = await upload(api, textFile(text()));
    const { id } = await api.mutate('startSimulation', { uploadId, policies: [{ name: 'first-come' }], runs: 1 }, 'id');
    await expect(api.result(id, '__typename')).rejects.toThrow(message);
  });
});

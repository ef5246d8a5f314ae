import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { SYSTEM } from '#libs/event-store/stream';
import { rollForward } from '#libs/importers/schedules/roll-forward-job';
import { networkStream } from '#libs/sales/networks/network-state';
import { berth, berthJson } from './support/berth-cli.js';
import { runImport, upload } from './support/imports.js';
import { SAMPLE_FEED, sampleFeed } from './support/sample-feed.js';
import { textFile, workbook } from './support/sample-files.js';
import { startBerth } from './support/server.js';

const { api, sql, services, databaseUrl } = await startBerth();
const folder = await mkdtemp(join(tmpdir(), 'berth-imports-'));
afterAll(() => rm(folder, { recursive: true }));

const eventCount = async () => (await sql('SELECT position FROM log_head'))[0].position;
const coaches = [{ code: '1', seats: 4 }];

/** Each test has an agency of its own, and so its own schedule and departures. */
const feedOf = (agency, changes = {}) =>
  sampleFeed({ 'agency.txt': `agency_name,agency_timezone\n${agency},Europe/Paris`, ...changes });
const importFeed = async (feed, input) =>
  runImport(api, 'importGtfs', { feed: await upload(api, feed), coaches, ...input });
const on = (date) => ({ from: date, through: date });

async function trainsOn(date, selection = 'id') {
  const query = `query ($from: DateTime, $to: DateTime) { departures(from: $from, to: $to) { nodes { ${selection} } } }`;
  return (await api.run(query, { from: `${date}T00:00:00Z`, to: `${date}T23:59:59Z` })).nodes;
}

async function faresOn(date) {
  const [{ fares }] = await trainsOn(date, 'fares { from to class family price { amount } }');
  return fares.map((fare) => `${fare.from}-${fare.to} ${fare.class} ${fare.family} ${fare.price.amount}`);
}

async function forecastOf(id) {
  const { entries } = await services.store.read([networkStream(id)], (view) => view.state(networkStream(id)).forecast);
  return entries.map(({ trips: [{ from, to }], requests }) => [from, to, requests]);
}

describe('a GTFS feed', () => {
  it('is previewed, put on sale and sold, and importing it again changes nothing', async () => {
    const [feed, week] = [feedOf('Once'), { from: '2040-01-02', through: '2040-01-08' }];
    const before = await eventCount();
    expect(await importFeed(feed, { ...week, dryRun: true })).toMatchObject({
      dryRun: true,
      trips: 2,
      created: 10,
      warnings: [],
    });
    expect(await eventCount()).toBe(before);

    const both = await Promise.all([importFeed(feed, week), importFeed(feed, { ...week, name: 'Overlap' })]);
    expect(both[0].created + both[1].created).toBe(10);
    expect(await importFeed(feed, week)).toMatchObject({ created: 0, existing: 10, warnings: [] });
    expect(await eventCount()).toBe(before + 10);

    const [{ id }] = await trainsOn('2040-01-02');
    expect((await api.book(id, 'A', 'B')).total).toEqual({ amount: '12.50', currency: 'EUR' });
    await expect(api.book(id, 'B', 'C')).rejects.toThrow('passengers may not board at "B"');
    expect(await api.free(id)).toEqual([3, 4]);
  });

  it('keeps times from noon minus twelve hours in the zone of the agency, on the day that it is shifted to', async () => {
    // The clocks go forward in the night after Saturday 24 March 2040.
    const { warnings } = await importFeed(feedOf('Shifted'), { ...on('2040-01-06'), shiftDays: 78, routes: ['N'] });
    expect(warnings).toEqual(['A shift of 78 days moves the trains to other days of the week']);
    expect(await trainsOn('2040-03-24', 'code line timeZone stops { code timeZone departsAt }')).toEqual([
      {
        code: '902',
        line: 'Sleeper',
        timeZone: 'Europe/Paris',
        stops: [
          { code: 'C', timeZone: 'Europe/Lisbon', departsAt: '2040-03-24T22:30:00.000Z' },
          { code: 'A', timeZone: null, departsAt: '2040-03-25T05:15:00.000Z' },
        ],
      },
    ]);
  });

  it('says what a new edition has changed or dropped, and leaves those departures on sale', async () => {
    await importFeed(feedOf('Revised'), on('2040-02-01'));
    const revised = feedOf('Revised', {
      'trips.txt': 'route_id,service_id,trip_id,trip_short_name\nday,week,new,101',
      'stop_times.txt':
        'trip_id,arrival_time,departure_time,stop_id,stop_sequence\nnew,8:10:00,,A1,1\nnew,9:00:00,,B,2',
    });
    expect(await importFeed(revised, on('2040-02-01'))).toMatchObject({
      created: 0,
      warnings: [
        expect.stringMatching(/^Train "902" of 2040-02-01 is no longer in the feed/),
        expect.stringMatching(/^Train "101" of 2040-02-01 is on sale with other stops or times and fares/),
      ],
    });
    expect(await trainsOn('2040-02-01')).toHaveLength(2);
  });

  it('rolls forward day by day with its latest fares, forecast and policy, until it is removed', async () => {
    const demand = { file: await upload(api, textFile('origin,destination,requests\nAlder,Cedar,9')) };
    const input = {
      from: '2040-05-01',
      daysAhead: 1,
      routes: ['day'],
      name: 'Rolling',
      demand,
      policy: { name: 'dlp' },
    };
    expect(await importFeed(feedOf('Rolling'), input)).toMatchObject({ created: 0, departures: 175 });
    await runImport(api, 'importFares', {
      schedule: 'Rolling',
      fares: { file: await upload(api, textFile('from,to,price\nA,C,44')) },
    });

    const roll = (time) =>
      rollForward({ sql: services.database.pool, store: services.store, origin: SYSTEM }, Date.parse(time));
    expect(await roll('2040-04-30T12:00:00+02:00')).toBe(1);
    expect(await roll('2040-04-30T23:59:00+02:00')).toBe(0);
    expect(await roll('2040-05-01T00:01:00+02:00')).toBe(1);
    expect(await faresOn('2040-05-02')).toEqual(['A-B STANDARD STANDARD 12.50', 'A-C STANDARD STANDARD 44.00']);
    const [{ id }] = await trainsOn('2040-05-02');
    expect(await forecastOf(id)).toEqual([[0, 2, 9]]);
    await expect.poll(async () => (await api.network(id)).controls?.kind).toBe('bid-prices');

    expect(await api.run('{ schedules { name openedThrough } }')).toContainEqual({
      name: 'Rolling',
      openedThrough: '2040-05-02',
    });
    expect(await api.run('mutation { deleteSchedule(name: "Rolling") }')).toBe(true);
    expect(await roll('2040-05-03T00:01:00+02:00')).toBe(0);
  });

  it.each([
    [{ coaches: null }, {}, /^coaches: are needed/],
    [{ policy: { name: 'hindsight' } }, {}, /^policy.name: .* is an analysis/],
    [{ from: '2041-01-01', through: null }, {}, /the feed runs from 2040-01-02 to 2040-12-31/],
    [{ feed: 'feed.zip' }, {}, /^feed: is not the id of an upload/],
    [{}, { 'fare_attributes.txt': undefined, 'fare_rules.txt': undefined }, /nothing to sell. There are no fares/],
    [
      { from: null, through: null },
      { 'calendar.txt': SAMPLE_FEED['calendar.txt'].replaceAll('2040', '2012') },
      /is past. --shift-days \d+/,
    ],
  ])('opens nothing when it cannot be used (%#)', async (input, changes, message) => {
    const failure = await importFeed(feedOf('Faulty', changes), { ...on('2040-06-01'), ...input }).catch(
      (error) => error,
    );
    expect(failure.message.replace('The job ended FAILED: ', '')).toMatch(message);
    expect(await trainsOn('2040-06-01')).toEqual([]);
    expect(await services.schedules.find('Faulty')).toBeUndefined();
  });
});

describe('tables', () => {
  it('price a schedule by class, family and step, in either direction, and report the rows that they cannot use', async () => {
    const train = [
      { code: '1', seats: 2, class: 'FIRST' },
      { code: '2', seats: 4, class: 'STANDARD' },
    ];
    const fareFamilies = [{ code: 'saver', refundPercent: 0 }];
    await importFeed(feedOf('Priced'), { ...on('2040-07-02'), routes: ['day'], name: 'Priced', coaches: train });
    const table = workbook({
      Fares: [
        ['Origin', 'Destination', 'Class', 'Fare family', 'Price', 'Maximum price'],
        ['cedar', 'A1', 1, 'Flex', 90],
        ['A', 'C', 2, 'Saver', 19.9, 49],
        ['C', 'A', 2, 'SAVER', 1],
        ['A', 'Dale', 2, 'Saver', 5],
        ['A', 'B', 2, 'Saver', 1.005],
      ],
    });
    const input = { schedule: 'Priced', fares: { file: await upload(api, table) }, fareFamilies };
    expect(await runImport(api, 'importFares', { ...input, dryRun: true })).toMatchObject({ changed: 1 });
    expect(await runImport(api, 'importFares', input)).toMatchObject({
      changed: 1,
      warnings: [
        'table.xlsx, row 6: Price: EUR has 2 decimals, so 1.005 cannot be charged',
        'table.xlsx, row 5: the timetable has no station "Dale"',
      ],
    });
    expect(await runImport(api, 'importFares', { ...input, fareFamilies: null })).toMatchObject({
      changed: 0,
      unchanged: 1,
    });
    expect(await faresOn('2040-07-02')).toEqual([
      'A-B FIRST STANDARD 12.50',
      'A-B STANDARD STANDARD 12.50',
      'A-C FIRST Flex 90.00',
      'A-C STANDARD Saver 49.00',
      'A-C STANDARD Saver-2 19.90',
    ]);
    const [{ fareFamilies: rules }] = await trainsOn('2040-07-02', 'fareFamilies { code refundPercent }');
    expect(rules.filter(({ refundPercent }) => refundPercent === 0).map(({ code }) => code)).toEqual([
      'Saver',
      'Saver-2',
    ]);
  });

  it("share a day's demand between the departures that sell the journey", async () => {
    const saturday = Date.parse('2040-08-04T08:00:00Z');
    const departureIds = [
      await api.createDeparture({ stops: ['A', 'B', 'C'], leaves: saturday }),
      await api.createDeparture({ stops: ['A', 'C'], leaves: saturday + 3_600_000 }),
    ];
    const table = textFile(
      'origin;destination;avg_weekday;avg_saturday;avg_sunday\nA;C;100;15,5;1\nB;C;9;4;1\nB;C;9;5;1',
    );
    const input = { departureIds, demand: { file: await upload(api, table) } };
    expect(await runImport(api, 'importDemand', input)).toMatchObject({
      changed: 2,
      warnings: ['table.csv, row 4: row 3 is for the same journey, class, fare and route'],
    });
    expect(await Promise.all(departureIds.map(forecastOf))).toEqual([
      [
        [0, 2, 7.75],
        [1, 2, 4],
      ],
      [[0, 1, 7.75]],
    ]);
    expect(await runImport(api, 'importDemand', input)).toMatchObject({ changed: 0, unchanged: 2 });
  });
});

it('takes uploads only from those who may import', async () => {
  await expect(upload(await api.as('CHANNEL'), sampleFeed())).rejects.toThrow(/^403/);
  await expect(upload({ url: api.url, key: 'wrong' }, sampleFeed())).rejects.toThrow(/^401/);
  await expect(upload(api, textFile(''))).rejects.toThrow(/^400 body: must be the file itself/);
});

describe('berth import gtfs', () => {
  const path = join(folder, 'feed.zip');

  it('does a dry run with no database', async () => {
    await writeFile(path, feedOf('Command line').bytes);
    const report = await berthJson(['import', 'gtfs', path, '--dry-run'], { DATABASE_URL: 'not a database' });
    expect(report).toMatchObject({ trips: 2, departures: 522, warnings: [] });
  });

  it('puts trains on sale in a running system', async () => {
    const plan = { rows: [{ names: ['1', '2'], benches: [['A'], ['B', 'C']] }] };
    await api.mutate('saveCoachType', { code: 'Salon', plan }, 'code');
    const args = [
      'import',
      'gtfs',
      path,
      '--from',
      '2040-09-03',
      '--through',
      '2040-09-03',
      '--coach',
      '1-2:Salon:FIRST',
      '--coach',
      'B:8',
    ];
    const { stdout } = await berth(args, { DATABASE_URL: databaseUrl });
    expect(stdout).toContain('2 departures were put on sale.');
    expect((await trainsOn('2040-09-03', 'coaches { code class seats }'))[0].coaches).toEqual([
      { code: '1', class: 'FIRST', seats: 6 },
      { code: '2', class: 'FIRST', seats: 6 },
      { code: 'B', class: 'STANDARD', seats: 8 },
    ]);
  });
});

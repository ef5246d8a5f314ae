import { describe, expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { dateOfDay, dayNumber } from '#libs/common/calendar';
import { FREQUENCIES_AND_FARES_V2, SAMPLE_FEED, sampleFeed } from '../../../test/support/sample-feed.js';
import { textFile, zipFile } from '../../../test/support/sample-files.js';
import { runsOn } from '../timetable/service.js';
import { journeysOf } from '../timetable/timetable.js';
import { ZoneTariff } from '../timetable/zone-fares.js';
import { Warnings } from '../warnings.js';
import { readGtfs } from './read-gtfs.js';

async function read(file, options = {}) {
  const warnings = new Warnings();
  const content = await readGtfs('bytes' in file ? file : sampleFeed(file), options, warnings);
  return { ...content, ...content.timetable, warnings: warnings.list() };
}

const HOUR = 3600;
const withCalls = (...rows) => ({
  'trips.txt': 'route_id,service_id,trip_id\nday,week,t1',
  'stop_times.txt': [
    'trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled',
    ...rows.map((row) => `t1,${row}`),
  ].join('\n'),
});
const firstWeek = (service) =>
  range(0, 7)
    .map((day) => dayNumber('2040-01-02') + day)
    .filter((day) => runsOn(service, day))
    .map(dateOfDay);

it('puts calls in sequence, platforms under their station, and times in the zone of the agency', async () => {
  const { trips, stations, timeZone, warnings, tripsRead } = await read({});
  expect([timeZone, tripsRead, warnings]).toEqual(['Europe/Paris', 2, []]);
  expect(stations).toEqual([
    { code: 'A', name: 'Alder', aliases: ['A1', 'A2', 'A'] },
    { code: 'B', name: 'Birch', aliases: ['B'] },
    { code: 'C', name: 'Cedar', aliases: ['C'], timeZone: 'Europe/Lisbon' },
  ]);
  expect(
    trips.map(({ code, calls }) => [code, ...calls.map(({ station, arrival }) => [station, arrival / HOUR])]),
  ).toEqual([
    ['101', [0, 8], [1, 9], [2, 11]],
    ['902', [2, 23.5], [0, 30.25]],
  ]);
});

it('makes no journey from a call where boarding is forbidden', async () => {
  expect([...journeysOf((await read({})).trips[0])]).toEqual([
    [0, 1],
    [0, 2],
  ]);
});

it.each(
  Object.entries({
    'byte order marks': sampleFeed(
      Object.fromEntries(Object.entries(SAMPLE_FEED).map(([name, text]) => [name, `\ufeff${text}`])),
    ),
    'empty optional files': sampleFeed({
      'calendar_dates.txt': '',
      'frequencies.txt': '\ufeff\r\n',
      'transfers.txt': 'from_stop_id',
    }),
    'its files in a folder': sampleFeed({}, 'export/gtfs/'),
  }),
)('reads a feed with %s', async (_, file) => {
  expect(await read(file)).toEqual(await read({}));
});

describe('service days', () => {
  const exceptions = 'service_id,date,exception_type\nweek,20400103,2\nweek,20400107,1\nweek,20400104,1';

  it('applies exceptions to the weekly pattern', async () => {
    const { services } = await read({ 'calendar_dates.txt': exceptions });
    expect(firstWeek(services[0])).toEqual(['2040-01-02', '2040-01-04', '2040-01-05', '2040-01-06', '2040-01-07']);
  });

  it('needs no weekly pattern', async () => {
    const { services } = await read({ 'calendar_dates.txt': exceptions, 'calendar.txt': undefined });
    expect(firstWeek(services[0])).toEqual(['2040-01-04', '2040-01-07']);
  });
});

it.each([
  ['evenly', ['8:00:00,,A1,1,', ',,B,2,', ',12:00:00,C,3,'], 10],
  ['by distance', ['8:00:00,,A1,1,0', ',,B,2,25', ',12:00:00,C,3,100'], 9],
])('fills in blank times %s', async (_, rows, hour) => {
  const { trips } = await read(withCalls(...rows));
  expect(trips[0].calls[1]).toMatchObject({ arrival: hour * HOUR, departure: hour * HOUR });
});

it('counts a move between platforms as one call', async () => {
  const { trips } = await read(withCalls('7:00:00,,B,0', '8:00:00,,A1,1', '8:10:00,8:15:00,A2,2', '9:00:00,,C,3'));
  expect(trips[0].calls).toMatchObject([{}, { arrival: 8 * HOUR, departure: 8.25 * HOUR }, {}]);
});

it('repeats a trip at each headway, up to but not including the end', async () => {
  const { trips, tripsRead } = await read({
    'frequencies.txt': 'trip_id,start_time,end_time,headway_secs,exact_times\nt1,6:00:00,7:00:00,1800,1',
  });
  expect(trips.map(({ code, calls }) => [code, calls.at(-1).arrival / HOUR])).toEqual([
    ['101-0600', 9],
    ['101-0630', 9.5],
    ['902', 30.25],
  ]);
  expect(tripsRead).toBe(2);
});

it('tells apart trains that share a number on one day, whichever routes are chosen', async () => {
  const feed = { 'trips.txt': SAMPLE_FEED['trips.txt'].replace('902', '101') };
  expect((await read(feed)).trips.map(({ code }) => code)).toEqual(['101-0800', '101-2330']);
  expect((await read(feed, { routes: ['coast express'] })).trips.map(({ code }) => code)).toEqual(['101-0800']);
});

it.each([
  [['8:00:00,,A1,1', '9:00:00,,X,2', '10:00:00,,C,3'], 'row 3 of stop_times.txt, stop_id: "X" is not in stops.txt'],
  [['8:00:00,,A1,1', '9h,,C,2'], 'row 3 of stop_times.txt, arrival_time: "9h" is not a time'],
  [['23:00:00,,A1,1', '0:30:00,,C,2'], 'row 3 of stop_times.txt goes back in time'],
  [['8:00:00,,A1,1', '9:00:00,,C,1'], 'row 3 of stop_times.txt repeats stop_sequence 1'],
  [['8:00:00,,A1,1', ',,C,2'], 'row 3 of stop_times.txt has no time'],
  [['8:00:00,,A1,1'], 'it calls at fewer than two stations'],
])('leaves out a whole trip for one bad call (%#)', async (rows, reason) => {
  const { trips, warnings } = await read(withCalls(...rows));
  expect(trips).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining(`trips.txt, row 2: trip "t1" is left out: ${reason}`)]);
});

it('prices a ride at the cheapest fare whose rules hold', async () => {
  const { zoneFares, routes, trips } = await read({
    'fare_attributes.txt': 'fare_id,price,currency_type\nany,30,EUR\nnight,5,EUR\ninner,8,EUR\nouter,9,EUR',
    'fare_rules.txt': 'fare_id,route_id,origin_id,contains_id\nnight,night,,\ninner,,,1\ninner,,,2\nouter,day,2,',
  });
  const price = (from, to) => new ZoneTariff(zoneFares).priceOf(routes[0], trips[0].calls.slice(from, to + 1)).minor;
  expect([price(0, 1), price(1, 2), price(0, 2)]).toEqual([800, 900, 3000]);
});

describe('a slip in frequencies or Fares v2', () => {
  const withSlip = (name, right, wrong) =>
    read({ ...FREQUENCIES_AND_FARES_V2, [name]: FREQUENCIES_AND_FARES_V2[name].replace(right, wrong) });

  it.each([
    ['frequencies.txt', '1800', '"1,800"'],
    ['frequencies.txt', '6:00:00', '６:００:００'],
    ['rider_categories.txt', 'adult,1', 'adult,1.00E+00'],
  ])('changes nothing if it is only spelling: %s, %s as %s', async (name, right, wrong) => {
    expect(await withSlip(name, right, wrong)).toEqual(await read(FREQUENCIES_AND_FARES_V2));
  });

  it.each([
    ['frequencies.txt', '1800,1', '1800,?', '1 headways have no exact times'],
    ['fare_leg_rules.txt', 'town,town', 'town,Town', 'row 2: no stop is in the area "Town"'],
    ['fare_leg_rules.txt', 'long,fast', 'long,quick', 'row 3: no route is in the network "quick"'],
    ['stop_areas.txt', 'town,B', 'town,b', 'row 3: stop_id: "b" is not in the feed'],
    ['fare_products.txt', 'adult', 'adult.', 'row 2: rider_category_id: "adult." is not in rider_categories.txt'],
    ['rider_categories.txt', 'adult,1', 'adult,', 'no category is the default'],
  ])('is reported: %s, %s as %s', async (name, right, wrong, warning) => {
    expect((await withSlip(name, right, wrong)).warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe('Fares v2', () => {
  const heading = 'fare_product_id,network_id,from_area_id,to_area_id';

  it.each([
    [
      'an empty field stands for what no rule names',
      `${heading}\nlocal,fast,town,town\nlong,fast,town,\nbase,,,`,
      [450, 125_000, undefined],
    ],
    [
      'the highest priority wins',
      `${heading},rule_priority\nlocal,fast,town,town,2\nlong,fast,town,,1\nbase,,,,`,
      [450, 125_000, 100],
    ],
  ])('price the default rider, and outrank v1: %s', async (_, rules, expected) => {
    const { zoneFares, routes, trips } = await read({
      ...FREQUENCIES_AND_FARES_V2,
      'frequencies.txt': undefined,
      'fare_leg_rules.txt': rules,
    });
    const price = ({ route, calls }, stops) =>
      new ZoneTariff(zoneFares).priceOf(routes[route], calls.slice(0, stops))?.minor;
    expect([price(trips[0], 2), price(trips[0], 3), price(trips[1], 2)]).toEqual(expected);
  });
});

it.each([
  [textFile('stop_id', 'feed.zip'), {}, /feed.zip: is not a zip archive/],
  [sampleFeed({ 'trips.txt': undefined }), {}, /it has no trips.txt/],
  [sampleFeed({ 'calendar.txt': '' }), {}, /has no service days/],
  [
    sampleFeed({ 'calendar_dates.txt': 'service_id,date,exception_type\nweek,2.04E+07,2' }),
    {},
    /no row that can be read \(row 2: date/,
  ],
  [sampleFeed({ 'stops.txt': 'stop_id' }), {}, /stops.txt: has no rows/],
  [sampleFeed({ 'routes.txt': 'name\nx' }), {}, /routes.txt, row 1: has no column "route_id"/],
  [sampleFeed({ 'agency.txt': 'agency_name,agency_timezone\nX,Paris' }), {}, /"Paris" is not an IANA zone/],
  [zipFile({ 'a/stop_times.txt': '', 'b/stop_times.txt': '' }), {}, /holds several feeds/],
  [sampleFeed(), { routes: ['X'] }, /no route "X". It has "Coast Express", "Sleeper"/],
])('refuses a feed that cannot be used (%#)', async (file, options, message) => {
  await expect(read(file, options)).rejects.toThrow(message);
});

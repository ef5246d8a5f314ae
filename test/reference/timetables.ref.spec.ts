import { expect, it } from 'vitest';
import { addDays, weekdayOf } from '#libs/common/calendar';
import { readDemandTable } from '#libs/importers/journey-tables/demand-table';
import { readFareTable } from '#libs/importers/journey-tables/fare-table';
import { text } from '#libs/importers/tables/columns';
import { loadFile } from '#libs/importers/tables/input-file';
import { readTable } from '#libs/importers/tables/read-table';
import { Warnings } from '#libs/importers/warnings';
import { runImport, upload } from '../support/imports.js';
import { referencePath } from '../support/reference-data.js';
import { startBerth } from '../support/server.js';

const { api } = await startBerth();
const uploaded = async (name) => upload(api, await loadFile(referencePath(name)));

/** Thirty years on, to the same weekday. */
const shiftDays = 1565 * 7;

async function itineraries(from, to, date) {
  const selection =
    'outward { rides { departureId departureCode from { departsAt } } offers { class family { code } total { amount currency } } }';
  return (
    await api.run(`query ($input: OffersInput!) { offers(input: $input) { ${selection} } }`, {
      input: { from, to, date },
    })
  ).outward;
}

it('sells Caltrain between stations, at the fares of its zones, and by its Sunday timetable on a holiday', async () => {
  const feed = await uploaded('gtfs/caltrain-2016-04.zip');
  const input = { feed, from: '2016-05-30', through: '2016-05-31', shiftDays, coaches: [{ code: '1', seats: 140 }] };
  expect(await runImport(api, 'importGtfs', input)).toMatchObject({
    trips: 218,
    stations: 31,
    created: 61 + 92,
    warnings: [],
  });

  const [holiday, tuesday] = [addDays(input.from, shiftDays), addDays(input.through, shiftDays)];
  expect(weekdayOf(holiday)).toBe(0);
  expect((await itineraries('ctsf', 'ctsj', holiday))[0].rides[0].departureCode).toBe('422');
  const [
    {
      rides: [first],
    },
  ] = await itineraries('ctsf', 'ctsj', tuesday);
  expect(first).toMatchObject({ departureCode: '102', from: { departsAt: `${tuesday}T11:55:00.000Z` } });
  expect((await api.book(first.departureId, 'ctsf', 'ctsj', 2)).total).toEqual({ amount: '19.50', currency: 'USD' });
});

it("sells SNCF's trains at the fares of their own brand, from the published table as it is", async () => {
  const report = await runImport(api, 'importGtfs', {
    feed: await uploaded('gtfs/sncf-tgv-2024-12.zip'),
    fares: { file: await uploaded('rail-od/sncf-tgv-fares.csv') },
    currency: 'EUR',
    from: '2025-01-14',
    through: '2025-01-14',
    shiftDays,
    coaches: [
      { code: '1', seats: 110, class: 'FIRST' },
      { code: '2', seats: 400, class: 'STANDARD' },
    ],
  });
  expect(report).toMatchObject({ trips: 5932, routes: 79, stations: 217, departures: 615, created: 556 });
  expect(report.warnings).toContain('Route "Paris - Genève": 14 of 14 trips have no fare, and are not put on sale');
  expect(
    report.warnings.filter((warning) => / rows? \d/.test(warning) && !/has no station|is free/.test(warning)),
  ).toEqual([]);

  const [paris, bordeaux] = ['StopArea:OCE87391003', 'StopArea:OCE87581009'];
  const found = await itineraries(paris, bordeaux, addDays('2025-01-14', shiftDays));
  const train = (code) => found.find(({ rides }) => rides[0].departureCode === code);
  const normalFares = ({ offers }) =>
    offers
      .filter(({ family }) => family.code.startsWith('Tarif Normal'))
      .map((offer) => `${offer.class} ${offer.total.amount}`);
  // The table has the TGV INOUI fares in the other direction only.
  expect(normalFares(train('8501'))).toEqual(['STANDARD 25.00', 'FIRST 31.00', 'STANDARD 123.00', 'FIRST 189.00']);
  expect(normalFares(train('7671'))).toEqual(['STANDARD 19.00', 'STANDARD 99.00']);
  expect((await api.book(train('7671').rides[0].departureId, paris, bordeaux)).total.amount).toBe('19.00');
});

it("reads BART's ridership as demand, and its fares as fares", async () => {
  const file = await loadFile(referencePath('rail-od/bart-od-2018-06.csv'));
  const codes = new Set<string>();
  await readTable(file, { columns: { origin: text() } }, {}, ({ origin }) => codes.add(origin));
  const stations = [...codes].map((code) => ({ code, name: code, aliases: [code] }));
  const warnings = new Warnings();
  const demand = await readDemandTable(file, stations, {}, warnings);
  expect(demand).toHaveLength(48 * 47);
  expect(warnings.list()).toEqual([expect.stringMatching(/rows (\d+, ){47}\d+: the journey ends where it starts$/)]);
  expect(demand[0]).toMatchObject({ daily: true, requests: [122.48, 122.48, 122.48, 122.48, 122.48, 56.6, 42.75] });
  expect((await readFareTable(file, stations, { currency: 'USD' }, warnings))[0].prices).toEqual([250]);
});

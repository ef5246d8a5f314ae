import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { InputError, parseInput } from '#libs/common/input-error';
import { formatMoney, parseMoney } from '#libs/common/money';
import { readBookingHistory } from '#libs/importers/history/booking-history';
import { importGtfs } from '#libs/importers/schedules/import-gtfs';
import { gtfsInput } from '#libs/importers/schedules/read-schedule';
import { readDate } from '#libs/importers/tables/dates';
import { readNumber } from '#libs/importers/tables/numbers';
import { Ambiguity, CellError } from '#libs/importers/tables/spelling';
import { readSeatTable } from '#libs/importers/venues/seat-table';
import { seatCount, seatsOf } from '#libs/inventory/seat-plan';
import { emptyMatrices } from '#libs/policies/resources';
import { readSeatPlan, seatPlanInput } from '#libs/sales/seating/seat-plan-input';
import { parseProblem } from '#libs/simulation/files/read-problem';
import { readPlan, writePlan } from '../../apps/console/seating/plan-notation.js';
import { FREQUENCIES_AND_FARES_V2, SAMPLE_FEED, sampleFeed } from '../support/sample-feed.js';
import { textFile, workbook, workbookParts, zipFile } from '../support/sample-files.js';
import {
  BOTH_OUTCOMES,
  expectSoundNumbers,
  fuzz,
  mutatedBytes,
  mutatedFiles,
  mutatedJson,
  mutatedText,
  TIME_LIMIT,
} from './fuzz.js';

vi.setConfig({ testTimeout: TIME_LIMIT });

const oneOf = (samples: string[]) => fc.oneof(...samples.map(mutatedText));

describe('problem files', () => {
  const example = (name: string) => readFileSync(`examples/${name}.json`, 'utf8');
  const choice = {
    periods: 10,
    resources: [{ id: 1, capacity: 4 }],
    products: ['a', 'b'].map((id) => ({ id, fare: 30, resources: [1] })),
    segments: [
      { noPurchaseWeight: 1, weights: { a: 3, b: 1 } },
      { choiceModel: 'exponomial', noPurchaseWeight: 1, weights: { a: 3, b: 1 } },
      { preferenceList: ['a', 'b'], transitions: [0.8] },
      { choiceModel: 'table', weights: { a: 1 }, choiceTable: [{ offer: ['a'], probabilities: { a: 0.5 } }] },
    ].map((segment, id) => ({ id, arrivalProbability: 0.2, ...segment })),
  };
  const topaloglu =
    '# periods\n2\n2\n1 0 3\n0 2 4\n2\n1 0 0 24.0\n1 2 1 96.0\n0 [ 1 0 0 ] 0.5 [ 1 2 1 ] 5.0E-1\n1 [ 1 2 1 ] 0.25 [ 1 0 0 ] 0.0\n';

  it.each([
    ["Topaloglu's text", mutatedText(topaloglu)],
    ['the syntax of JSON', mutatedText(example('two-legs'))],
    ['resources', mutatedJson(JSON.parse(example('two-legs')))],
    ['inventories', mutatedJson(JSON.parse(example('connecting-trains')))],
    ['customers who choose', mutatedJson(choice)],
  ])('%s', async (_, texts) => {
    const read = (text: string) => {
      const problem = parseProblem(text);
      const { resources, products, demand } = problem;
      expectSoundNumbers({ resources, products, demand });
      for (const { rates } of demand.phases) expect(rates).toHaveLength(products.length);
      for (const { uses } of products) expect(uses.every(({ resource }) => resource in resources)).toBe(true);
      emptyMatrices(problem);
    };
    expect(await fuzz(texts, 500, read)).toEqual(BOTH_OUTCOMES);
  });
});

describe('booking history', () => {
  const rows = [
    ['Arrival', 'Departure', 'Booked on', 'Rooms', 'Total (EUR)', 'Status', 'Cancelled on', 'Reference'],
    ['28.03.2025', '31.03.2025', '02.01.2025', 2, '1.601,50', 'Cancelled', '15.03.2025', 'A 1'],
    [45_800, '27 May 2025', '2025-01-02', 1, 99.5, 'Confirmed', '', 7],
  ];
  const byParts =
    'arrival_date_year,arrival_date_month,arrival_date_day_of_month,nights,lead_time,adr\n2017,July,1,2,30,75.5\n';
  const csv = rows.map((cells) => cells.join(';')).join('\n');

  it.each([
    ['as CSV', oneOf([csv, byParts]), textFile],
    ['as UTF-16', mutatedBytes(Buffer.from(`\ufeff${csv}`, 'utf16le')), textFile],
    ['as the XML of a workbook', mutatedFiles(workbookParts({ Stays: rows })), zipFile],
    ['as the bytes of a workbook', mutatedBytes(workbook({ Stays: rows }).bytes), textFile],
  ])('%s', async (_, files, save) => {
    const read = async (content) => {
      const { bookings, skipped, rows: count } = await readBookingHistory(save(content));
      expect(bookings.length + skipped.length).toBe(count);
      expectSoundNumbers(bookings);
      for (const { arrival, bookedOn } of bookings)
        expect(`${arrival} ${bookedOn}`).toMatch(/^(\d{4}-\d\d-\d\d ?){2}$/);
    };
    expect(await fuzz(files, 150, read)).toEqual(BOTH_OUTCOMES);
  });
});

describe('a timetable', () => {
  const tables = {
    fares: 'from,to,class,family,price,maximum price\nA,Birch,2,Flex,"12,50",20\nA,C,1,Saver,€30,\n',
    demand: 'from,to,class,requests,per day\nA,B,2,12.5,\nA,C,,,40\n',
  };
  const input = parseInput(gtfsInput, {
    feed: 'feed',
    fares: { file: 'fares' },
    demand: { file: 'demand' },
    dryRun: true,
  });
  const withTables = (feed, { fares, demand } = tables) => ({ feed, fares: textFile(fares), demand: textFile(demand) });
  const modern = { ...SAMPLE_FEED, ...FREQUENCIES_AND_FARES_V2 };

  it.each([
    ['in GTFS', mutatedFiles(SAMPLE_FEED), (files) => withTables(zipFile(files))],
    ['with frequencies and Fares v2', mutatedFiles(modern), (files) => withTables(zipFile(files))],
    ['as the bytes of an archive', mutatedBytes(sampleFeed().bytes), (bytes) => withTables(textFile(bytes))],
    ['with tables of fares and demand', mutatedFiles(tables), (texts) => withTables(sampleFeed(), texts)],
  ])('%s', async (_, inputs, save) => {
    const read = async (content) => {
      const files = save(content);
      const context = {
        now: Date.parse('2040-01-01'),
        live: undefined,
        load: async (name) => files[name],
        progress() {},
      };
      expectSoundNumbers((await importGtfs({ ...input, currency: 'EUR', daysAhead: 3 }, context)).counts);
    };
    expect(await fuzz(inputs, 50, read)).toEqual(BOTH_OUTCOMES);
  });
});

describe('seats', () => {
  const expectDistinctSeats = (typed) => {
    const plan = readSeatPlan(parseInput(seatPlanInput, typed), 'plan');
    expect(new Set(seatsOf(plan).map(({ number }) => number)).size).toBe(seatCount(plan));
  };

  it('in the notation of the console', async () => {
    const read = ({ names, benches, seats }) => {
      const plan = readPlan({ rows: [{ names, benches }], attributes: [{ name: 'window', seats }] });
      expect(readPlan(writePlan(plan))).toEqual(plan);
      expectDistinctSeats(plan);
    };
    const typed = mutatedFiles({ names: '1-12, 14', benches: 'A B | C D', seats: '1A 12* *D' });
    expect(await fuzz(typed, 500, read)).toEqual(BOTH_OUTCOMES);
  });

  it('in the table of a venue', async () => {
    const table =
      'section,row,seat,last seat,zone,aisle,attributes\nStalls,A,1,6,Gold,yes,\nStalls,A,7,9,Gold,,wheelchair\nBox,1,5,1,Blue,,\n';
    const read = async (text: string) => {
      for (const { plan } of (await readSeatTable(textFile(text), {})).sections) expectDistinctSeats(plan);
    };
    expect(await fuzz(mutatedText(table), 200, read)).toEqual(BOTH_OUTCOMES);
  });
});

describe('one value', () => {
  /** The reader of a table turns these two into a skipped row, or a question. */
  const inCell = (check) => (text: string) => {
    try {
      check(text);
    } catch (error) {
      throw error instanceof CellError || error instanceof Ambiguity ? new InputError('cell', error.message) : error;
    }
  };

  it('of a date is a day that exists', async () => {
    const texts = oneOf([
      '2025-01-31T10:00:00Z',
      '31 / 01 / 25',
      'March 3rd, 2025',
      '1er févr. 2025',
      '2025年1月31日',
      '45800',
    ]);
    const check = (text: string) => {
      const date = readDate(text, {});
      expect(new Date(date).toISOString().slice(0, 10)).toBe(date);
    };
    expect(await fuzz(texts, 2000, inCell(check))).toEqual(BOTH_OUTCOMES);
  });

  it.each([undefined, 'point', 'comma'] as const)(
    'of a number is finite, with the decimal mark %s',
    async (decimalMark) => {
      const texts = oneOf(['1,234.50', "1'234", '1 234,5', '-12', '1,5e-3', '1,000e+3', '12,34,567']);
      const check = (text: string) => expect(Math.abs(readNumber(text, { decimalMark }))).toBeLessThan(Infinity);
      expect(await fuzz(texts, 1000, inCell(check))).toEqual(BOTH_OUTCOMES);
    },
  );

  it.each(['EUR', 'JPY', 'KWD'])('of money in %s is read exactly', async (currency) => {
    const check = (text: string) => {
      const minor = parseMoney(text, currency, 'price');
      expect([Number.isSafeInteger(minor), Number(formatMoney(minor, currency))]).toEqual([true, Number(text)]);
    };
    expect(await fuzz(oneOf(['12.50', '0.001', '7', '9999999999']), 500, check)).toEqual(BOTH_OUTCOMES);
  });
});

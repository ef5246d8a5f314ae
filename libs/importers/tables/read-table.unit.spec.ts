import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { writeCsv } from '#libs/common/csv';
import { textFile, workbook, zipFile } from '../../../test/support/sample-files.js';
import { amount, date, optional, text } from './columns.js';
import { readTable } from './read-table.js';

const layout = {
  columns: { station: text('station name'), day: date('day'), price: amount('EUR', 'price'), note: optional(text()) },
};

async function read(file, options = {}) {
  const taken = [];
  const source = typeof file === 'string' ? textFile(file) : file;
  const report = await readTable(source, layout, options, ({ station, day, price }) =>
    taken.push([station, day, price]),
  );
  return { taken, ...report };
}

const HEADER = 'station_name,day,price\n';
const clean = `${HEADER}Besançon,2025-02-01,1234.5\nSète Ville,2025-01-31,7\n`;
const expected = [
  ['Besançon', '2025-02-01', 1234.5],
  ['Sète Ville', '2025-01-31', 7],
];
const cells = [
  ['Station name', 'Day', 'Price'],
  ['Besançon', 45689, 1234.5000000000002],
  ['Sète Ville', '31.01.2025', 7],
];
const withDays = (first, second) => clean.replace('2025-02-01', first).replace('2025-01-31', second);

describe('files as people save them', () => {
  it.each(
    Object.entries({
      'a byte order mark': `\ufeff${clean}`,
      'UTF-16 with tabs': textFile(iconv.encode(clean.replaceAll(',', '\t'), 'utf-16le', { addBOM: true })),
      'UTF-16 without a mark': textFile(iconv.encode(clean, 'utf-16be')),
      'another code page in an unused column': textFile(
        Buffer.concat([Buffer.from(`${clean.replace('price', 'price,x').trim()},`), Buffer.of(0xe9)]),
      ),
      'decomposed accents and no-break spaces': clean.normalize('NFD').replace(' ', '\u00a0'),
      'mixed line ends': clean.replace('\n', '\r').replace('\n', '\r\n').trim(),
      'semicolons and decimal commas': clean.replaceAll(',', ';').replace('1234.5', '1.234,50 €'),
      'the residue of arithmetic': clean.replace('1234.5', '1234.5000000000002'),
      'thousands and a currency': clean.replace('1234.5', '"EUR 1,234.50"'),
      'spaces and quotation marks': clean.replaceAll(',', ' , ').replace('Besançon', ' "Besançon"'),
      'a title and empty rows': `sep=,\nPrices; by day; 2025\n\n${clean.replaceAll('\n', '\n,,\n \n')}`,
      'other headings': clean.replace(HEADER, 'STATION NAME ,Day,Price (EUR)\n'),
      'trailing separators': clean.replaceAll('\n', ',\n'),
      'day first, settled by a later row': withDays('01/02/2025', '31/01/2025'),
      'month first, settled by a later row': withDays('2/1/25 2:30 PM', '1/31/25'),
      'month names': withDays('1er février 2025', '"Jan 31, 2025"'),
      'serial and compact dates': withDays('45689', '20250131.0'),
      'a workbook': workbook({ Prices: cells }),
      'a workbook with a cover sheet and a title': workbook({
        Cover: [['Prices']],
        Data: [['Title'], [], ...cells.map((row) => [null, ...row])],
      }),
      'a workbook that counts from 1904': workbook(
        { Prices: cells.with(1, ['Besançon', 44227, 1234.5]) },
        { dates1904: true },
      ),
    }),
  )('reads %s', async (_, file) => {
    expect(await read(file)).toMatchObject({ taken: expected, rows: 2, skipped: [] });
  });

  it('reads back any text that was written as CSV, across chunk boundaries', async () => {
    const name = fc.stringMatching(/^[a-zé€][a-zé€,;"|]{0,30}$/);
    const names = fc.sample(name, { seed: 1, numRuns: 5000 });
    const { taken } = await read(
      writeCsv(
        ['station name', 'day', 'price'],
        names.map((each) => [each, '2025-01-01', 1]),
      ),
    );
    expect(taken.map(([station]) => station)).toEqual(names);
  });
});

describe('a file with two readings', () => {
  it.each([
    [
      textFile(iconv.encode(clean, 'cp1252')),
      /row 2: station_name reads as .*--encoding/,
      { encoding: 'windows-1252' },
      expected[0],
    ],
    [
      `${HEADER}A,01/02/2025,1`,
      /row 2: day "01\/02\/2025" could be 2025-02-01 or 2025-01-02.*--date-order/,
      { dateOrder: 'month-first' },
      ['A', '2025-01-02', 1],
    ],
    [
      `${HEADER}A,01/02/2025,1\nB,13/01/2025,1\nC,01/13/2025,1`,
      /has both "13\/01\/2025" in row 3 and "01\/13\/2025" in row 4/,
      { dateOrder: 'day-first' },
      ['A', '2025-02-01', 1],
    ],
    [
      'station name;day;price\nA;2025-01-01;1.250',
      /could be 1.25 or 1250.*--decimal-mark/,
      { decimalMark: 'comma' },
      ['A', '2025-01-01', 1250],
    ],
    [
      workbook({ Old: cells.slice(0, 1), New: cells }),
      /"Old", "New" all hold such a table.*--sheet/,
      { sheet: 'new' },
      expected[0],
    ],
    [
      clean.replace('price', 'Tarif'),
      /no column "price". Its headings are .*"Tarif".*--column price=/,
      { columns: { price: 'tarif' } },
      expected[0],
    ],
  ])('is refused until an option settles it (%#)', async (file, message, options, first) => {
    await expect(read(file)).rejects.toThrow(message);
    expect((await read(file, options)).taken[0]).toEqual(first);
  });

  it('takes the decimal mark from the other amounts', async () => {
    const { taken } = await read('station name;day;price\nA;2025-01-01;1.250\nB;2025-01-01;9,5');
    expect(taken.map(([, , price]) => price)).toEqual([1250, 9.5]);
  });
});

it('accounts for every row, by its number in a spreadsheet', async () => {
  const rows = [
    '"two\nlines",2025-01-01,1',
    '',
    'A,2025-02-30,1',
    'A,2025-01-01,#N/A',
    'A,2025-01-01,-2',
    'A,2025-01-01,12,5',
    'A,2025-01-01,$5',
    'Total,,9',
  ];
  expect(await read(HEADER + rows.join('\n'))).toMatchObject({
    rows: 7,
    taken: [['two lines', '2025-01-01', 1]],
    skipped: [
      { row: 4, reason: 'day: "2025-02-30" is not a date, such as 2025-01-31' },
      { row: 5, reason: 'price: "#N/A" is not a number' },
      { row: 6, reason: 'price: -2 is negative' },
      { row: 7, reason: 'has 4 cells under 3 headings; a value that contains "," needs quotation marks' },
      { row: 8, reason: 'price: "$5" is not in EUR' },
      { row: 9, reason: 'day: is empty' },
    ],
  });
});

function claimingSize(file, size) {
  const bytes = Buffer.from(file.bytes);
  bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
  return { ...file, bytes };
}

it.each([
  ['', {}, /table.csv: is empty/],
  ['%PDF-1.7', {}, /neither CSV nor xlsx/],
  [textFile(Buffer.from('d0cf11e0a1b11ae1', 'hex')), {}, /old xls workbook/],
  [zipFile({ 'a.txt': '' }), {}, /not an xlsx workbook/],
  [textFile(workbook({ A: cells }).bytes.subarray(0, 200)), {}, /damaged/],
  [claimingSize(workbook({ A: cells }), 2 ** 31), {}, /unpacks to more than 1024 MiB/],
  [claimingSize(workbook({ A: cells }), 10), {}, /damaged/],
  [`${clean}"open,2025-01-01,1\nB,2025-01-01,1`, {}, /row 4: opens a quotation mark/],
  [`${clean}${'x'.repeat(2 ** 21)}`, {}, /row 4: is longer than 1 MiB/],
  [clean.replace('day', 'day,Day'), {}, /two columns headed "day"/],
  [clean, { columns: { cost: 'price' } }, /"cost" is none of station, day/],
  [clean, { columns: { note: 'Remark' } }, /no column "Remark"/],
  [clean, { encoding: 'klingon' }, /^encoding: is not a known encoding/],
])('names what is wrong with a whole file (%#)', async (file, options, message) => {
  await expect(read(file, options)).rejects.toThrow(message);
});

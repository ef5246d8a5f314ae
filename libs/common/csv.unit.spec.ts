import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { writeCsv } from './csv.js';

it('quotes separators and line breaks, and leaves missing values empty', () => {
  expect(
    writeCsv(
      ['a', 'b', 'c'],
      [
        ['x,"y"', 'one\ntwo', 'p;=q'],
        [1.5, null, false],
      ],
    ),
  ).toBe('a,b,c\r\n"x,""y""","one\ntwo","p;=q"\r\n1.5,,false\r\n');
});

it.each(['=1+1', '+33 1', '-2+3', '@SUM(A1)', '\t=1', '\r=1', '  =1', '＝1'])('writes %j as text', (text) => {
  expect(parse(writeCsv([text], [[text]]))).toEqual([[`'${text}`], [`'${text}`]]);
});

it('keeps negative amounts as numbers', () => {
  expect(writeCsv(['a', 'b'], [['-12.50', -3]])).toBe('a,b\r\n-12.50,-3\r\n');
});

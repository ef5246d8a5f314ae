import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatMoney, parseMoney, shareOf } from './money.js';

it.each([
  ['12.5', 'EUR', 1250, '12.50'],
  ['0.07', 'EUR', 7, '0.07'],
  ['3010', 'JPY', 3010, '3010'],
  ['3010.00', 'JPY', 3010, '3010'],
  ['1.234', 'KWD', 1234, '1.234'],
])('reads %s %s', (text, currency, minor, written) => {
  expect(parseMoney(text, currency, 'price')).toBe(minor);
  expect(formatMoney(minor, currency)).toBe(written);
});

it.each(['', 'abc', '-1', '1e3', '12,50', '12.505', ' 1', '1.', '9'.repeat(20)])('refuses "%s" by name', (text) => {
  expect(() => parseMoney(text, 'EUR', 'fares[0].price')).toThrow(/^fares\[0\]\.price: /);
});

it('reads back whatever it writes', () => {
  const property = fc.property(
    fc.integer({ min: 0, max: 1e12 }),
    fc.constantFrom('EUR', 'JPY', 'KWD'),
    (minor, code) => {
      expect(parseMoney(formatMoney(minor, code), code, 'price')).toBe(minor);
    },
  );
  fc.assert(property, { seed: 1 });
});

it('rounds a share to the nearest minor unit, halves up', () => {
  expect([shareOf(1001, 50, 100), shareOf(1000, 1, 3), shareOf(1000, 2, 3)]).toEqual([501, 333, 667]);
});

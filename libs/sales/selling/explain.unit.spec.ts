import { expect, it } from 'vitest';
import { explainGrounds } from './explain.js';

it.each([
  ['JPY', '1,234,567 JPY covers the 999 JPY'],
  ['EUR', '12,345.67 EUR covers the 9.99 EUR'],
  ['KWD', '1,234.567 KWD covers the 0.999 KWD'],
  ['CLF', '123.4567 CLF covers the 0.0999 CLF'],
])('groups the thousands of %s, and not its decimals', (currency, words) => {
  const grounds = { policy: 'dlp', controlsVersion: 1, fare: 1_234_567, bidPrice: 999 };
  expect(explainGrounds(grounds, true, currency)[1]).toContain(words);
});

import { expect, it } from 'vitest';
import { addUp } from './add-up';

it.each([
  [['0.10', '0.20'], 'EUR', '0.30'],
  [['0.005', '0.004'], 'KWD', '0.009'],
  [['14720', '3010'], 'JPY', '17730'],
])('adds %j %s exactly', (amounts, currency, amount) => {
  expect(addUp(amounts.map((amount) => ({ amount, currency })))).toEqual({ amount, currency });
});

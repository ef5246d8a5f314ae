import { expect, it } from 'vitest';
import { currentVersion, upcast } from './upcasters.js';

const upcasters = { Paid: [({ euros }) => ({ cents: 100 * euros }), ({ cents }) => ({ minor: cents })] };

it.each([
  [1, { euros: 5 }],
  [2, { cents: 500 }],
  [3, { minor: 500 }],
])("brings version %i to today's shape", (version, data) => {
  expect(upcast(upcasters, 'Paid', version, data)).toEqual({ minor: 500 });
});

it('refuses an event from a later release', () => {
  expect([currentVersion(upcasters, 'Paid'), currentVersion(upcasters, 'Other')]).toEqual([3, 1]);
  expect(() => upcast(upcasters, 'Paid', 4, {})).toThrow('later release');
  expect(() => upcast(upcasters, 'Other', 2, {})).toThrow('later release');
});

import { expect, it } from 'vitest';
import { StationFinder } from './station-finder.js';

const finder = new StationFinder([
  { code: 'END', name: 'Terminus', aliases: ['END'] },
  { code: 'Area:X87000011', name: 'Saint-Étienne', aliases: ['Area:X87000011', 'STE', '0042'] },
  { code: 'N1', name: 'Newtown', aliases: ['N1'] },
  { code: 'N2', name: 'Newtown', aliases: ['N2'] },
]);
const find = (from) => finder.journey({ from, to: 'END' }, 2)?.from;

it.each(['Area:X87000011', 'ste', 'ＳＴＥ.', '42', '87000011', '87000011.0', '87 000 011', 'SAINT ETIENNE'])(
  'finds a station by %s',
  (name) => {
    expect(find(name)).toBe(1);
  },
);

it('guesses at nothing', () => {
  expect(['11', '7000011', '-'].map(find)).toEqual([undefined, undefined, undefined]);
  expect(() => find('Newtown')).toThrow('"Newtown" could be "N1" or "N2"; give the code');
});

import { expect, it } from 'vitest';
import { stillToCome } from './still-to-come';

it('leaves out the demand that has come since a forecast was made', () => {
  expect(stillToCome([0.25, 0.75], 0)).toEqual({ share: 1, curve: [0.25, 0.75] });
  expect(stillToCome([0.25, 0.75], 0.25)).toEqual({ share: 0.875, curve: [0.3125, 0.5625] });
  expect(stillToCome([0.25, 0.75], 1.5)).toEqual({ share: 0, curve: [1] });
});

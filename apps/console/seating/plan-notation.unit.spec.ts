import { expect, it } from 'vitest';
import { readPlan, writePlan } from './plan-notation';

it('reads ranges of rows and benches between aisles, and writes them back', () => {
  const typed = {
    rows: [
      { names: '3-1', benches: 'A B | C' },
      { names: '12 14', benches: 'A' },
    ],
    attributes: [{ name: 'wheelchair', seats: '1A 14*' }],
  };
  expect(readPlan(typed)).toEqual({
    rows: [
      { names: ['3', '2', '1'], benches: [['A', 'B'], ['C']] },
      { names: ['12', '14'], benches: [['A']] },
    ],
    attributes: [{ name: 'wheelchair', seats: ['1A', '14*'] }],
  });
  expect(writePlan(readPlan(typed))).toEqual(typed);
});

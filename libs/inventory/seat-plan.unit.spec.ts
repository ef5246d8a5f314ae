import { expect, it } from 'vitest';
import { parseInput } from '#libs/common/input-error';
import { seatCount, seatPlanSchema, seatsOf } from './seat-plan.js';

const rows = [{ names: ['1', '2'], benches: [['A'], ['B', 'C']] }];

it('lays seats out in rows, with a column for the aisle', () => {
  const plan = parseInput(seatPlanSchema, { rows, attributes: { quiet: ['*'], window: ['*A', '1C'], table: ['2*'] } });
  expect(seatCount(plan)).toBe(6);
  expect(seatsOf(plan).slice(1, 4)).toEqual([
    { number: '1B', row: 0, column: 2, attributes: ['quiet'] },
    { number: '1C', row: 0, column: 3, attributes: ['quiet', 'window'] },
    { number: '2A', row: 1, column: 0, attributes: ['quiet', 'window', 'table'] },
  ]);
});

it.each([
  [{ rows: [...rows, { names: ['2'], benches: [['C']] }] }, 'plan.rows[1]: seat "2C" appears twice'],
  [{ rows: [{ names: ['1', '11'], benches: [['1', '11']] }] }, 'plan.rows[0]: seat "111" appears twice'],
  [{ rows: [{ names: [''], benches: [['']] }] }, 'plan.rows[0]: a seat needs a row name'],
  [{ rows: [{ names: ['1'], benches: [[]] }] }, 'plan.rows[0].benches[0]: must have a seat'],
  [{ rows: [{ names: ['*'], benches: [['A']] }] }, 'plan.rows[0].names[0]: must be at most 8 letters'],
  [{ rows, attributes: { window: ['*A', '*D'] } }, 'plan.attributes.window[1]: "*D" matches no seat'],
])('refuses a faulty plan, and says where: %#', (plan, message) => {
  expect(() => parseInput(seatPlanSchema, plan, 'plan')).toThrow(message);
});

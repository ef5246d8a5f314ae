import { z } from 'zod';
import { capacitiesOf, roomIn } from '../capacity.js';
import { SHADE } from '../controls/best-offer.js';
import { defineMethod } from '../method.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { ChoiceLp } from './choice-lp.js';
import { checkDecomposition, decompose } from './decompose.js';
import { CHOICE_METHOD } from './family.js';

export const boundaryOption = z
  .boolean()
  .default(false)
  .describe('Hold the last place back as the papers do. It earns a little less, and is for comparison with them');

export const choiceDecomposition = defineMethod({
  ...CHOICE_METHOD,
  name: 'choice-decomposition',
  title: 'Best offer by time and stock',
  summary:
    'Values each seat or room by the time and stock that are left, then shows each customer the fares that earn most, ' +
    'allowing for those who would pay more or switch. The first to try when customers choose.',
  source: 'Miranda Bront, Méndez-Díaz and Vulcano 2009, section 5; Meissner and Strauss 2012, section 5',
  options: z.strictObject({
    control: z
      .enum(['best-offer', 'greedy-offer', 'bid-prices'])
      .default('best-offer')
      .describe('Show the best set of fares, a set built greedily, or every fare that covers the value of its places'),
    weight: z
      .number()
      .min(0)
      .max(1)
      .default(1)
      .describe('How far values follow time and stock (1) rather than stay at the planned prices (0)'),
    printedBoundary: boundaryOption,
    shaded: z
      .boolean()
      .default(true)
      .describe(
        'Lower the value of places by a hair, so that a fare which ties with it sells. Off is for comparison only',
      ),
    solves: solvesOption(1),
  }),
  check: (problem) => checkDecomposition(problem, 'choice-decomposition'),
  solve(problem, _options, context) {
    using lp = new ChoiceLp(problem, context);
    const { bound, prices } = lp.solve(0, capacitiesOf(problem));
    return {
      bound: Math.min(bound, decompose(problem, prices, 0, context).bound),
      details: { cdlp: bound, bidPrices: [...prices] },
    };
  },
  policy: {
    schedule: evenSolves,
    planner(problem, { control, weight, printedBoundary, shaded }, context) {
      const lp = new ChoiceLp(problem, context);
      return {
        plan(situation) {
          const [time, room] = [situation.time, roomIn(situation)];
          const { prices } = lp.solve(time, room);
          const shade = shaded && control === 'bid-prices' ? SHADE : 1;
          const tables = decompose(problem, prices, time, { ...context, printedBoundary }).tables.map(
            (table, resource) => ({
              ...table,
              prices: table.prices.map((price) => shade * (weight * price + (1 - weight) * prices[resource])),
            }),
          );
          if (control === 'bid-prices') return { kind: 'bid-price-tables', tables };
          return { kind: 'best-offer', tables, greedy: control === 'greedy-offer', ...(!shaded && { unshaded: true }) };
        },
        [Symbol.dispose]: () => lp[Symbol.dispose](),
      };
    },
  },
});

import { z } from 'zod';
import { InputError } from '#libs/common/input-error';
import { capacitiesOf } from '../capacity.js';
import { outlookOf } from '../limits/outlook.js';
import { defineMethod, EVERY_KIND, type Situation, timeLimit } from '../method.js';
import type { Problem } from '../problem.js';
import { roomLeft } from '../controls/nested-limits.js';
import { rangesOf } from './ranges.js';
import { robustNests } from './robust-limits.js';
import { type LimitedSet, setsOf, worstCase } from './worst-case.js';

const MOST_PRODUCTS = 2000;

export const worstCaseAnalysis = defineMethod({
  name: 'worst-case',
  title: 'Worst case of booking limits',
  summary:
    'The most that booking limits can fall short of hindsight, and the least that they can earn, while demand stays ' +
    'between its low and high guesses. It judges the limits given, or else those in force, or else the least-regret ones.',
  source: 'Perakis and Roels 2010, Proposition 1',
  purpose: 'analysis',
  appliesTo: EVERY_KIND,
  options: z.strictObject({
    limits: z
      .string()
      .max(100_000)
      .default('')
      .describe('Products and the most that they may sell together, as in saver+promo:30;promo:10'),
    seconds: timeLimit,
  }),
  check(problem, { limits }) {
    if (problem.products.length > MOST_PRODUCTS)
      throw new InputError('method', `it takes at most ${MOST_PRODUCTS} products`);
    if (limits) readSets(problem, limits);
  },
  solve(problem, { limits, seconds }, { stopped }, situation) {
    const now = situation ?? { time: 0, remaining: capacitiesOf(problem) };
    const outlook = outlookOf(problem, now);
    const ranges = rangesOf(outlook, now.time);
    const inForce = situation && setsInForce(problem, situation);
    const sets = limits
      ? readSets(problem, limits)
      : (inForce ??
        setsOf(problem, robustNests('minimax-regret', outlook, ranges, { classes: 5, control: 'virtual-classes' })));
    const [regret, revenue] = [true, false].map((kind) =>
      worstCase(outlook, ranges, sets, kind, { seconds: seconds / 2, stopped }),
    );
    return {
      bound: regret.bound,
      details: {
        limits: limits ? 'given' : inForce ? 'in force' : 'minimax-regret',
        mostRegret: regret.bound,
        leastRevenue: Math.max(0, -revenue.bound),
        exact: regret.found === regret.bound && revenue.found === revenue.bound,
        caveat:
          'This holds only while every demand stays in its range, and leaves out parties, seats and cancellations.',
      },
    };
  },
});

/** With what is left of each limit. */
function setsInForce(problem: Problem, situation: Situation): LimitedSet[] | undefined {
  const { controls, matrices, remaining, sold, heads } = situation;
  if (controls?.kind !== 'nested-limits') return undefined;
  if (controls.nesting === 'theft')
    throw new InputError('method', 'the limits in force use theft nesting, which it cannot judge');
  const stock = {
    problem,
    matrices,
    remaining: (resource: number) => remaining[resource],
    sold: (product: number) => sold[product],
    heads: heads && ((product: number) => heads[product]),
  };
  const left = controls.nests.map((nest) => ({
    ...nest,
    limits: roomLeft(controls, nest, stock).map((room) => Math.max(0, room)),
  }));
  return setsOf(problem, left).filter(({ limit }) => limit < Infinity);
}

function readSets({ products }: Problem, text: string): LimitedSet[] {
  return text.split(';').map((entry) => {
    const [, names, limit] = /^(.+):\s*(\d+(?:\.\d+)?)\s*$/.exec(entry) ?? [];
    if (!names) throw new InputError('options.limits', `"${entry}" is not of the form name+name:limit`);
    const members = [...new Set(names.split('+').map((name) => name.trim()))].map((name) => {
      const product = products.findIndex((candidate) => candidate.name === name);
      if (product < 0) throw new InputError('options.limits', `there is no product named "${name}"`);
      return [product, products[product].uses[0]?.units ?? 1] as const;
    });
    return { members, limit: Number(limit) };
  });
}

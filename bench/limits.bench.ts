import type { Problem } from '#libs/policies/problem';
import { sixClassLeg } from '#libs/simulation/reproduce/bertsimas-2005';
import { lineNetwork } from '#libs/simulation/reproduce/fare-class-problems';
import { openingLimits } from '#libs/simulation/reproduce/opening-limits';
import { fourClassLeg } from '#libs/simulation/reproduce/perakis-2010';
import { generatedClasses, UPSELL_CASES, upsellProblem } from '#libs/simulation/reproduce/upsell-problems';
import { fourFlights } from '#libs/simulation/reproduce/van-ryzin-2008';
import { type Benchmark, cpuSeconds } from './benchmark.js';

export const measure: Benchmark = function* () {
  const largestLeg = { capacities: [50], trips: [{ legs: [0], classes: generatedClasses(10, 50, 100, 2) }] };
  const instances: (readonly [name: string, problem: Problem, ...methods: string[]])[] = [
    ['four parallel flights', fourFlights(), 'choice-nesting'],
    ['the six-class leg', sixClassLeg(), 'simulated-limits'],
    ['the four-city line', lineNetwork(), 'davn', 'simulated-limits', 'minimax-regret', 'maximin'],
    ['the four-class leg', fourClassLeg(), 'minimax-regret', 'maximin'],
    ...UPSELL_CASES.map(({ name, network }) => [`"${name}"`, upsellProblem(network), 'upsell-nesting'] as const),
    ['a generated leg of 10 classes and 50 seats', upsellProblem(largestLeg), 'upsell-nesting'],
  ];
  for (const [name, problem, ...methods] of instances) {
    for (const method of methods) {
      const measured = cpuSeconds(() => openingLimits(problem, method));
      yield { name: `${method} plan of ${name}`, measured, unit: 's', atMost: 10 };
    }
  }
};

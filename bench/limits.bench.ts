import { range } from '#libs/common/arrays';
import type { Problem } from '#libs/policies/problem';
import { sixClassLeg } from '#libs/simulation/reproduce/bertsimas-2005';
import { fareClassProblem, lineNetwork } from '#libs/simulation/reproduce/fare-class-problems';
import { flightExamples, fourFlights } from '#libs/simulation/reproduce/flight-examples';
import { openingLimits } from '#libs/simulation/reproduce/opening-limits';
import { fourClassLeg } from '#libs/simulation/reproduce/perakis-2010';
import { generatedClasses, UPSELL_CASES, upsellProblem } from '#libs/simulation/reproduce/upsell-problems';
import { type Benchmark, cpuSeconds } from './benchmark.js';

/** A stand-in of the size of one of the networks of Bertsimas and de Boer 2005, Table 8, whose demand is not printed. */
function hub(spokes: number): Problem {
  const cities = range(0, spokes + 1);
  const trips = cities.flatMap((from) =>
    cities
      .filter((to) => to !== from)
      .map((to) => [...(from > 0 ? [from - 1] : []), ...(to > 0 ? [spokes + to - 1] : [])]),
  );
  const classes = trips.flatMap((legs, trip) =>
    range(0, 5).map((rank) => {
      const mean = ((rank + 1) * (legs.length === 1 ? 50 : 80 / (spokes - 1))) / 15;
      const fare = Math.round((400 + 5 * (trip % 23)) * legs.length ** 0.7 * 0.7 ** rank);
      return { name: `${trip}/${rank}`, fare, legs, mean, variance: 2 * mean, timing: [10 - 2 * rank, 2] as const };
    }),
  );
  return fareClassProblem(range(0, 2 * spokes).fill(100), classes);
}

export const measure: Benchmark = function* () {
  const largestLeg = { capacities: [50], trips: [{ legs: [0], classes: generatedClasses(10, 50, 100, 2) }] };
  const classes = [800, 500, 250, 100].map((fare, rank) => ({ fare, mean: 5 * (rank + 1), upsell: [] }));
  const figureFour = { capacities: [50], trips: [{ legs: [0], classes }] };
  const instances: (readonly [name: string, problem: Problem, ...methods: string[]])[] = [
    ['four parallel flights', fourFlights(), 'choice-nesting'],
    ...flightExamples().map(({ name, problem }) => [`"${name}"`, problem, 'choice-nesting'] as const),
    ['a hub of 5 spokes and 150 products', hub(5), 'simulated-limits'],
    ['a hub of 15 spokes and 1,200 products', hub(15), 'davn', 'simulated-limits', 'minimax-regret'],
    ['the six-class leg', sixClassLeg(), 'simulated-limits'],
    ['the four-city line', lineNetwork(), 'davn', 'simulated-limits', 'minimax-regret', 'maximin'],
    ['the four-class leg', fourClassLeg(), 'emsr-b', 'minimax-regret', 'maximin'],
    ...UPSELL_CASES.map(({ name, network }) => [`"${name}"`, upsellProblem(network), 'upsell-nesting'] as const),
    ['the leg of Figure 4', upsellProblem(figureFour), 'itinerary-nesting'],
    ['a generated leg of 10 classes and 50 seats', upsellProblem(largestLeg), 'upsell-nesting'],
  ];
  for (const [name, problem, ...methods] of instances) {
    for (const method of methods) {
      const measured = cpuSeconds(() => openingLimits(problem, method));
      yield { name: `${method} plan of ${name}`, measured, unit: 's', atMost: 10 };
    }
  }
};

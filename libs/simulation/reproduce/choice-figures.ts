import type { MethodChoice } from '#libs/policies/registry';
import type { Case } from './choice-cases.js';
import { type Figure, published } from './study.js';
import { simulatedRevenue, solve } from './trial.js';

export function boundFigure(
  { name, problem }: Case,
  label: string,
  choice: MethodChoice,
  expected: number,
  origin: Figure['origin'],
  tolerance: number,
): Figure {
  return {
    name: `${name}: ${label}`,
    expected,
    origin,
    actual: solve(problem, choice.name, choice.options).bound,
    tolerance,
  };
}

export function* boundFigures<Label extends string>(
  tested: Case,
  methods: Readonly<Record<Label, MethodChoice>>,
  values: Readonly<Partial<Record<NoInfer<Label>, number>>>,
  origin: Figure['origin'],
  tolerance = 1e-3,
): Iterable<Figure> {
  for (const [label, value] of Object.entries(values) as [Label, number][]) {
    yield boundFigure(tested, label, methods[label], value, origin, tolerance);
  }
}

/** A published revenue, to within a share of it. */
export function revenueFigure(
  { name, problem }: Case,
  label: string,
  policy: MethodChoice,
  runs: number,
  expected: number,
  share: number,
): Figure {
  return published(`${name}: ${label} revenue`, expected, simulatedRevenue(problem, policy, runs), share * expected);
}

import { Rehearsal } from '#libs/policies/limits/rehearsal';
import type { Problem } from '#libs/policies/problem';
import { fareClassProblem, lineNetwork } from './fare-class-problems.js';
import { openingLimits } from './opening-limits.js';
import { TRACE } from './request-trace.js';
import { type Figure, recomputed, type Study } from './study.js';
import { meanRevenue, solve } from './trial.js';

/** In the style of the paper's Table 5, whose own demand is not printed. */
export function sixClassLeg(): Problem {
  const rows = [
    [800, 10, 13, 2],
    [550, 14, 8, 2],
    [400, 18, 5, 3],
    [280, 24, 3, 4],
    [180, 29, 2, 6],
    [100, 35, 2, 10],
  ];
  const classes = rows.map(([fare, mean, alpha, beta], rank) => {
    return { name: `${rank + 1}`, fare, legs: [0], mean, variance: mean, timing: [alpha, beta] as const };
  });
  return fareClassProblem([100], classes);
}

const RUNS = 4000;
const once = { solves: 1, rounding: 'down' };

export const bertsimas2005: Study = {
  paper: 'bertsimas-2005',
  number: '018',
  title: 'Simulation-based booking limits for airline revenue management',
  *figures({ quick }) {
    for (const [nesting, expected] of [
      ['standard', 990],
      ['theft', 1220],
    ] as const) {
      const rehearsal = new Rehearsal(TRACE.problem, TRACE.nests, nesting);
      yield recomputed(
        `Request trace, ${nesting} nesting`,
        expected,
        rehearsal.play(TRACE.requests, rehearsal.opening([5, 4], TRACE.nests)),
      );
    }
    const [leg, line] = [sixClassLeg(), lineNetwork()];
    yield recomputed('One leg, dynamic programme', 34_079.12, solve(leg, 'single-leg-dp').bound, 10);
    yield* limitFigures('One leg, EMSR', leg, 'emsr-b', once, [[100, 92, 78, 59, 32, 0]]);
    yield recomputed('Line, LP', 84_915, solve(line, 'dlp').bound, 0.01);
    yield* limitFigures('Line, EMSR', line, 'davn', { ...once, classes: 5 }, [
      [200, 179, 130, 53, 0],
      [200, 120, 67, 0],
      [200, 171, 128, 37],
    ]);
    yield* limitFigures('Line, LP', line, 'davn', { classes: 5, levels: 'lp' }, [
      [200, 160, 130, 66, 0],
      [200, 120, 76, 0],
      [200, 160, 130, 46],
    ]);
    if (quick) return;

    const revenues = [
      ['emsr', 'standard', 76_628],
      ['lp', 'standard', 76_178],
      ['emsr', 'theft', 72_493],
      ['lp', 'theft', 71_782],
    ] as const;
    for (const [levels, nesting, expected] of revenues) {
      const { mean, standardError } = meanRevenue(
        line,
        { name: 'davn', options: { ...once, classes: 5, levels, nesting } },
        RUNS,
      );
      yield recomputed(`Line, revenue under ${levels} limits, ${nesting} nesting`, expected, mean, 4.4 * standardError);
    }
    for (const [levels, nesting, least] of [
      ['emsr', 'theft', 2.5],
      ['lp', 'standard', 0.5],
      ['emsr', 'standard', -0.2],
    ] as const) {
      const options = { ...once, classes: 50, levels, nesting };
      const [start, tuned] = ['davn', 'simulated-limits'].map((name) => meanRevenue(leg, { name, options }, RUNS).mean);
      yield {
        ...recomputed(
          `One leg, % gained by tuning ${levels} limits, ${nesting} nesting`,
          least,
          100 * (tuned / start - 1),
        ),
        test: 'at-least',
      };
    }
  },
};

function* limitFigures(
  name: string,
  problem: Problem,
  policy: string,
  options: object,
  expected: readonly number[][],
): Generator<Figure> {
  for (const [leg, { limits }] of openingLimits(problem, policy, options).entries()) {
    for (let rank = 1; rank < expected[leg].length; rank++) {
      yield recomputed(`${name} limit of class ${rank + 1} on leg ${leg + 1}`, expected[leg][rank], limits[rank]);
    }
  }
}

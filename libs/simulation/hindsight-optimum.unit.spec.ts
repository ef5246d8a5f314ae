import fc from 'fast-check';
import { expect, it } from 'vitest';
import { enumerate, recordedTrain, smallTrains } from '../../test/support/small-trains.js';
import { hindsightOptimum } from './hindsight-optimum.js';
import { hindsightBound } from './hindsight.js';
import { shinkansenProblem } from './reproduce/shinkansen.js';
import { pathSampler } from './sample-paths.js';

const awkward = {
  coaches: [4, 4],
  legs: 2,
  requests: [
    [0, 2, 3, 30],
    [0, 2, 3, 30],
    [0, 2, 2, 20],
  ],
};

it('finds what enumeration finds', () => {
  fc.assert(
    fc.property(smallTrains, (train) => {
      const { problem, path } = recordedTrain(train);
      const optimum = enumerate(train, 'freely');
      expect(hindsightOptimum(problem, path)).toEqual({ best: optimum, bound: optimum });
    }),
    { seed: 4, numRuns: 30 },
  );
});

it('keeps the gap open when it may not search', () => {
  const { problem, path } = recordedTrain(awkward);
  expect(hindsightOptimum(problem, path, { seconds: 0 })).toEqual({ best: 60, bound: 80 });
  expect(hindsightOptimum(problem, path)).toEqual({ best: 60, bound: 60 });
});

it('counts what a cancelled request leaves behind', () => {
  const { problem, path } = recordedTrain(awkward);
  path.arrivals[0].cancellation = { time: 1, refund: 25 };
  expect(hindsightOptimum(problem, path).best).toBe(55);
});

it('proves the optimum of a full-size train', () => {
  const problem = shinkansenProblem();
  const path = pathSampler(problem, 1)(0);
  const { best, bound } = hindsightOptimum(problem, path);
  expect(best).toBe(bound);
  expect(best).toBeCloseTo(hindsightBound(problem, path), 2);
});

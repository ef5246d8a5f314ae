import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sumBy } from '#libs/common/arrays';
import type { GroupSeating } from '#libs/policies/groups/seat-groups';
import type { Problem } from '#libs/policies/problem';
import { type Figure, published, recomputed, type Study } from './study.js';
import { solve } from './trial.js';
import { oneCoach, type Trip } from './zhu-problems.js';

/** A request in the paper's terms. */
type Rectangle = readonly [width: number, start: number, length: number];

export interface Instance {
  readonly seats: number;
  readonly requests: readonly Rectangle[];
}

/** The paper prints run times only. These are the most seat-legs, and the fewest coaches of 10, 20 and 40 seats. */
const OPTIMA: Record<string, readonly number[]> = {
  CGCUT01_gen_1: [124, 3, 2, 1],
  CGCUT02_gen_0: [2137, 10, 7, 5],
  G20N10_30_4: [3072, 5, 4, 8],
  G30N30_10_1: [4149, 18, 14, 8],
  G30U20_20_0: [6817, 6, 6, 8],
  G40N20_20_2: [5338, 16, 16, 14],
  G50N30_10_3: [4482, 24, 23, 12],
  GCUT03_gen_0: [46614, 15, 14, 14],
  GCUT05_gen_0: [169939, 5, 5, 6],
  GCUT09_gen_0: [689944, 5, 4, 4],
  GCUT13_gen_1: [6235136, 11, 11, 10],
  OKP01_gen_1: [8904, 16, 11, 12],
  OKP02_gen_2: [8335, 9, 10, 8],
  OKP05_gen_0: [9793, 27, 27, 19],
  WANG20_gen_0: [2190, 16, 14, 20],
};

const EXAMPLES: [name: string, Instance, seatLegs: number][] = [
  [
    'Figure 1',
    {
      seats: 3,
      requests: [
        [1, 0, 2],
        [2, 0, 1],
        [1, 1, 1],
        [1, 1, 2],
        [2, 2, 1],
      ],
    },
    9,
  ],
  [
    'Example 1',
    {
      seats: 6,
      requests: [
        [2, 0, 3],
        [3, 0, 2],
        [4, 3, 1],
        [1, 0, 4],
      ],
    },
    20,
  ],
];

export const clausen2010: Study = {
  paper: 'clausen-2010',
  number: '007',
  title: 'The off-line group seat reservation problem',
  *figures({ quick, dataDirectory }) {
    for (const [name, instance, expected] of EXAMPLES) {
      yield published(`${name}: seat-legs`, expected, seat(instance).worth);
    }
    if (!quick && dataDirectory) yield* benchmarks(join(dataDirectory, '007', 'instances'));
  },
};

function* benchmarks(directory: string): Iterable<Figure> {
  const packings: GroupSeating[] = [];
  for (const [name, [seatLegs, ...coaches]] of Object.entries(OPTIMA)) {
    const instance = readInstance(join(directory, `${name}.txt`));
    const seating = seat(instance);
    if (name.includes('_gen_')) packings.push(seating);
    yield recomputed(`${name}: seat-legs`, seatLegs, seating.worth);
    for (const [index, seats] of [10, 20, 40].entries()) {
      const { details } = solve(problemOf(folded(instance, seats)), 'coach-count', { seats, seconds: 20 });
      yield recomputed(`${name}: coaches of ${seats}`, coaches[index], Number(details?.coaches));
    }
  }
  // Table 1 has 10.92, 0 and 19.23 on all 110 packing instances, of which these are ten.
  for (const [name, bound, expected] of [
    ['U1', 'split', 11.19],
    ['U3', 'wholeGroups', 0],
    ['U4', 'byLeg', 18.65],
  ] as const) {
    const actual = sumBy(packings, ({ bounds, worth }) => 100 * ((bounds[bound] ?? NaN) / worth - 1)) / packings.length;
    yield recomputed(`Table 1: gap of ${name}, %`, expected, actual, 0.01);
  }
}

/** The authors' format: the count, then the route's length and the seats, then `length width start` and two more. */
export function readInstance(file: string): Instance {
  const [, [, seats], ...rows] = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  return { seats, requests: rows.map(([length, width, start]) => [width, start, length]) };
}

/** Section 5.1 fits the groups to a coach by taking their size modulo its seats. */
export function folded({ requests }: Instance, seats: number): Instance {
  return { seats, requests: requests.map(([width, start, length]) => [width % seats || seats, start, length]) };
}

/** The authors' files hold a few requests of no length or no width, which take no seats. */
export function problemOf({ seats, requests }: Instance): Problem {
  const trips = requests
    .map(([width, start, length]): Trip => [start, start + length, width * length, width])
    .filter(([, , seatLegs]) => seatLegs > 0);
  return oneCoach(seats, trips, { arrivals: 'poisson', phases: [{ end: 1, rates: trips.map(() => 1) }] });
}

function seat(instance: Instance): GroupSeating {
  const { details = {} } = solve(problemOf(instance), 'group-seating', { seconds: 60 });
  return (details.pools as GroupSeating[])[0];
}

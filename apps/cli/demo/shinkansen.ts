import { DateTime } from 'luxon';
import { DAY, HOUR, isoTime, MINUTE } from '#libs/common/clock';
import type { AssignmentMode } from '#libs/inventory/layout';
import { isRefusal } from '#libs/sales/selling/refusal';
import { ASSUMED_PARTY_SHARES, SHINKANSEN, shinkansenProblem } from '#libs/simulation/reproduce/shinkansen';
import { pathSampler } from '#libs/simulation/sample-paths';
import { shinkansenCoaches } from './coach-types.js';
import { type Scene, SIMULATED, type Stage } from './stage.js';

const { stations, coaches, trips, salesDays } = SHINKANSEN;
const TIME_ZONE = 'Asia/Tokyo';
/** From Tokyo to each station, close to a Nozomi's running times. */
const MINUTES = [0, 18, 99, 134, 150];
const REPLAN_DAYS = 6;
const CANCELLATION_RATE = 0.03;

interface Run {
  readonly code: string;
  readonly daysAhead: number;
  readonly assignment: AssignmentMode;
  readonly policy: string;
}

/** One for each way of assigning seats, at different stages of their sales. */
const RUNS: readonly Run[] = [
  { code: 'Nozomi 1', daysAhead: 6, assignment: 'SEAT_AT_BOOKING', policy: 'lagrangian' },
  { code: 'Nozomi 3', daysAhead: 12, assignment: 'DEFERRED', policy: 'first-come' },
  { code: 'Nozomi 5', daysAhead: 21, assignment: 'COACH_AT_BOOKING', policy: 'irt' },
];

export async function sellShinkansen(stage: Stage): Promise<void> {
  for (const [seed, run] of RUNS.entries()) await stage.play(scenesOf(stage, run, seed), 6 * HOUR);
}

function scenesOf(stage: Stage, run: Run, seed: number): Scene[] {
  const { sales, bookings } = stage.services;
  const day = DateTime.fromMillis(stage.today, { zone: TIME_ZONE }).plus({ days: run.daysAhead });
  const departsAt = day.startOf('day').set({ hour: 9 }).toMillis();
  const opensAt = departsAt - salesDays * DAY;
  let departureId = '';
  const opening = { at: opensAt, alone: true, play: async () => (departureId = await open(stage, run, departsAt)) };
  const plans = Array.from({ length: salesDays / REPLAN_DAYS }, (_, step) => {
    return { at: opensAt + step * REPLAN_DAYS * DAY, alone: true, play: () => stage.plan(departureId) };
  });

  const problem = shinkansenProblem(run.assignment);
  const products = problem.products.map((product) => ({ ...product, cancellation: CANCELLATION_RATE }));
  const requests = pathSampler(
    { ...problem, products },
    seed,
  )(0).arrivals.flatMap(({ time, sale, cancellation }, index) => {
    const [{ from, to, size }] = sale.needs ?? [];
    const key = () => `${departureId} ${index}`;
    let booked: ReturnType<typeof sales.book>;
    const book = () => {
      const journeys = [{ departureId, from: stations[from], to: stations[to], partySize: size }];
      return (booked = sales.book(SIMULATED, { idempotencyKey: key(), journeys }));
    };
    const cancel = async () => {
      const booking = await booked;
      if (!isRefusal(booking))
        await bookings.cancel(SIMULATED, { idempotencyKey: `${key()} cancel`, bookingId: booking.id });
    };
    const scenes: Scene[] = [{ at: opensAt + time * DAY, play: book }];
    return cancellation ? [...scenes, { at: opensAt + cancellation.time * DAY, play: cancel }] : scenes;
  });
  return [opening, ...plans, ...requests];
}

async function open(stage: Stage, { code, assignment, policy }: Run, departsAt: number): Promise<string> {
  const { services } = stage;
  const named = trips.map((trip) => ({ ...trip, from: stations[trip.from], to: stations[trip.to] }));
  const networkId = await services.departures.create(SIMULATED, {
    code,
    line: 'Tokaido Shinkansen (simulated requests)',
    currency: 'JPY',
    timeZone: TIME_ZONE,
    assignment,
    stops: stations.map((station, stop) => ({ code: station, time: isoTime(departsAt + MINUTES[stop] * MINUTE) })),
    coaches: await shinkansenCoaches(stage, coaches),
    fares: named.map(({ from, to, fare }) => ({ from, to, price: `${fare}` })),
  });
  const entries = named.map(({ from, to, demand }) => {
    return { from, to, requests: demand, partySizes: ASSUMED_PARTY_SHARES, cancellationRate: CANCELLATION_RATE };
  });
  await services.networks.setForecast(SIMULATED, { networkId, entries });
  return services.networks.choosePolicy(SIMULATED, { networkId, policy: { name: policy } });
}

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { range } from '#libs/common/arrays';
import { DAY, HOUR, isoTime } from '#libs/common/clock';
import type { Server } from './stack.js';

export const LEGS = 14;
const STOPS = range(0, LEGS + 1).map((stop) => `S${stop}`);
const TRIPS = STOPS.flatMap((from, start) =>
  STOPS.slice(start + 1).map((to, extra) => ({ from, to, legs: extra + 1 })),
);

export function trainInput(coaches: number) {
  return {
    code: 'Benchmark',
    currency: 'EUR',
    stops: STOPS.map((code, stop) => ({ code, time: isoTime(Date.now() + 30 * DAY + stop * HOUR) })),
    coaches: range(0, coaches).map((coach) => ({ code: `${coach + 1}`, seats: 100 })),
    fares: TRIPS.map(({ from, to, legs }) => ({ from, to, price: `${5 + 10 * legs}` })),
  };
}

/** One passenger on one leg, a different leg each turn. */
export function tripOn(departureId: string, turn: number) {
  return { departureId, from: STOPS[turn % LEGS], to: STOPS[(turn % LEGS) + 1] };
}

/** A train of 100-seat coaches under a bid-price policy, expecting `requests` for each of its 105 trips. */
export async function openTrain(server: Server, coaches: number, policy = 'dlp', requests = 1): Promise<string> {
  const mutate = (name: string, type: string, input: object) =>
    server.run<{ id: string }>(`mutation ($input: ${type}!) { ${name}(input: $input) { id } }`, { input });
  const { id } = await mutate('createDeparture', 'CreateDepartureInput', trainInput(coaches));
  await mutate('setForecast', 'SetForecastInput', {
    networkId: id,
    entries: TRIPS.map(({ from, to }) => ({ from, to, requests })),
  });
  await mutate('setPolicy', 'SetPolicyInput', { networkId: id, policy: { name: policy } });
  return id;
}

export async function untilPlanned(server: Server, ids: readonly string[]): Promise<void> {
  const status = async (id: string) =>
    (await server.run<{ status: string }>(`{ network(id: "${id}") { status } }`)).status;
  for (const id of ids) while ((await status(id)) !== 'CURRENT') await sleep(200);
}

const BOOK =
  'mutation ($input: BookInput!) { book(input: $input) { ... on Booking { id journeys { seats { coach number } } } } }';
const SEARCH =
  'query ($input: OffersInput!) { offers(input: $input) { outward { offers { total { amount } placesLeft } } } }';

/** Only a durable booking with a seat counts. */
export async function book(server: Server, departureId: string, turn: number): Promise<void> {
  const input = { idempotencyKey: randomUUID(), journeys: [tripOn(departureId, turn)] };
  const { journeys } = await server.run<{ journeys?: { seats: unknown[] }[] }>(BOOK, { input });
  if (journeys?.[0].seats.length !== 1) throw new Error('A booking was refused: the benchmark needs a larger train');
}

export async function search(server: Server, departureId: string, turn: number): Promise<void> {
  const { outward } = await server.run<{ outward: { offers: unknown[] }[] }>(SEARCH, {
    input: tripOn(departureId, turn),
  });
  if (outward[0].offers.length === 0) throw new Error('A search found nothing open');
}

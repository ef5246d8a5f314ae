import { DateTime } from 'luxon';
import { range } from '#libs/common/arrays';
import { DAY, HOUR, isoTime } from '#libs/common/clock';
import { Random } from '#libs/common/random';
import { requestSampler } from '#libs/policies/request-sampler';
import { type Scene, SIMULATED, type Stage } from './stage.js';

const TIME_ZONE = 'Europe/Amsterdam';
const SALES_DAYS = 28;
const DAYS_AHEAD = 12;
const PARTY_SHARES = [0.15, 0.5, 0.13, 0.17, 0.05];

const seats = (first: number, count: number) => range(first, first + count).map(String);

/** An invented hall of 356 seats, with a little more demand than it can seat. */
const ZONES = [
  {
    code: 'Stalls',
    zone: 'A',
    price: '48.00',
    requests: 85,
    plan: {
      rows: [{ names: 'ABCDEFGHJK'.split(''), benches: [seats(1, 5), seats(6, 14), seats(20, 5)] }],
      attributes: [
        { name: 'wheelchair', seats: ['A1', 'A24'] },
        { name: 'blocked', seats: ['K12', 'K13'] },
      ],
    },
  },
  {
    code: 'Balcony',
    zone: 'B',
    price: '29.50',
    requests: 40,
    plan: {
      rows: [
        { names: ['L', 'M', 'N'], benches: [seats(1, 12), seats(13, 12)] },
        { names: ['P', 'Q'], benches: [seats(1, 11), seats(12, 11)] },
      ],
    },
  },
];

export async function sellConcert(stage: Stage): Promise<void> {
  const day = DateTime.fromMillis(stage.today, { zone: TIME_ZONE }).plus({ days: DAYS_AHEAD });
  const startsAt = day.startOf('day').set({ hour: 20 }).toMillis();
  const opensAt = startsAt - SALES_DAYS * DAY;
  let showId = '';
  const scenes: Scene[] = [{ at: opensAt, alone: true, play: async () => (showId = await open(stage, startsAt)) }];

  const parties = ZONES.flatMap(({ zone, requests }) =>
    PARTY_SHARES.map((share, at) => ({ zone, partySize: at + 1, rate: (share * requests) / SALES_DAYS })),
  );
  const sample = requestSampler({
    arrivals: 'poisson',
    phases: [{ end: SALES_DAYS, rates: parties.map(({ rate }) => rate) }],
  });
  sample(new Random(1), 0, (time, party) => {
    const { zone, partySize } = parties[party];
    const play = () =>
      stage.services.sales.book(SIMULATED, {
        idempotencyKey: `${showId} ${time}`,
        tickets: [{ showId, zone, partySize }],
      });
    scenes.push({ at: opensAt + time * DAY, alone: true, play });
  });
  await stage.play(scenes, HOUR);
}

async function open(stage: Stage, startsAt: number): Promise<string> {
  const { venues, shows, networks } = stage.services;
  await venues.save(SIMULATED, { code: 'SAMPLE', name: 'Sample Concert Hall', timeZone: TIME_ZONE, sections: ZONES });
  const networkId = await shows.create(SIMULATED, {
    code: 'Quartet',
    title: 'String quartet (simulated requests)',
    venue: 'SAMPLE',
    currency: 'EUR',
    startsAt: isoTime(startsAt),
    spacing: 1,
    prices: ZONES.map(({ zone, price }) => ({ zone, price })),
  });
  const entries = ZONES.map(({ zone, requests }) => ({
    from: 'start',
    to: 'end',
    class: zone,
    requests,
    partySizes: PARTY_SHARES,
  }));
  await networks.setForecast(SIMULATED, { networkId, entries });
  await networks.choosePolicy(SIMULATED, { networkId, policy: { name: 'dynamic-seat-assignment' } });
  await stage.plan(networkId);
  return networkId;
}

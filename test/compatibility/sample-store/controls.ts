import { expect } from 'vitest';
import { date, instant, type Sample } from './sample.js';

const TRAIN = {
  stops: ['A', 'B', 'C'],
  fareFamilies: [{ code: 'SAVER' }, { code: 'FLEX' }],
  fares: [
    { from: 'A', to: 'C', family: 'SAVER', price: '10' },
    { from: 'A', to: 'C', family: 'FLEX', price: '50' },
  ],
};
const TRIPS = TRAIN.fares.map(({ from, to, family }) => ({ from, to, family }));

/** A policy that publishes each kind of controls for a train. */
const POLICIES = {
  acceptance: { name: 'frt' },
  'bid-prices': { name: 'dlp' },
  'bid-price-tables': { name: 'lagrangian' },
  'run-prices': { name: 'bpc-m' },
  'run-plan': { name: 'rdp' },
  earmarks: { name: 'sblc' },
  'placement-plan': { name: 'fixed-slots', assignment: 'COACH_AT_BOOKING' },
  'nested-limits': { name: 'davn' },
  'offer-sets': { name: 'product-closing', choosing: true },
  'best-offer': { name: 'choice-decomposition', choosing: true },
};

/** Each train expects more passengers at its dear fare than it has seats, so that its controls answer otherwise than first come. */
export async function addControls(sample: Sample) {
  const { api } = sample;
  for (const [kind, { name, assignment, choosing }] of Object.entries(POLICIES)) {
    const networkId = await api.createDeparture({ ...TRAIN, code: kind, assignment });
    const entries = TRIPS.map((trip) => ({ ...trip, requests: 5 }));
    const segments = TRIPS.map((trip) => ({ name: trip.family, shoppers: 10, alternatives: [trip] }));
    await api.mutate('setForecast', choosing ? { networkId, entries: [], segments } : { networkId, entries }, 'id');
    expect(await api.optimise(networkId, { name })).toMatchObject({ kind });
    const trip = (family: string, shopperId: string) => ({
      journeys: [{ departureId: networkId, from: 'A', to: 'C', family }],
      shopperId,
    });
    expect((await api.bookAll(trip('SAVER', 'before'))).code, kind).toBe('FARE_CLOSED');
    await api.bookAll(trip('FLEX', 'before'));
    if (kind === 'nested-limits') await overrideLimit(sample, networkId);
    for (const { family } of TRIPS) sample.later(`${family} under ${kind}`, 'book', trip(family, 'after'));
    checkDecisions(sample, kind, networkId);
  }
  await addPricedProperty(sample);
}

async function overrideLimit({ api }: Sample, inventoryId: string) {
  const [{ limits }] = await api.run(`{ bookingLimits(inventoryId: "${inventoryId}") { limits { id } } }`);
  const ruling = { kind: 'BOOKING_LIMIT', bookingLimitId: limits[0].id, limit: 3 };
  await api.mutate('setOverride', { inventoryId, ...ruling, reason: 'Group', expiresAt: instant(20) }, 'id');
}

async function addPricedProperty(sample: Sample) {
  const { api } = sample;
  const roomTypes = [{ code: 'DBL', rooms: ['1', '2'], rate: '100.00', pricing: { ceiling: '300.00', step: '5.00' } }];
  const property = {
    code: 'price-tables',
    name: 'Lodge',
    currency: 'EUR',
    timeZone: 'UTC',
    planningDays: 7,
    roomTypes,
  };
  const { id: propertyId } = await api.mutate('createProperty', property, 'id');
  const entries = [{ from: date(5), to: date(6), requests: 6 }];
  expect(await api.optimise(propertyId, { name: 'mdh' }, entries)).toMatchObject({ kind: 'price-tables' });
  const stays = [{ propertyId, arrival: date(5), departure: date(6) }];
  expect(Number((await sample.booked('book', { stays })).total.amount)).toBeGreaterThan(100);
  sample.later('a night under price-tables', 'book', { stays });
  checkDecisions(sample, 'price-tables', propertyId);
}

function checkDecisions({ sales, jobs }: Sample, kind: string, id: string) {
  const grounds = 'refusal policy controlsVersion bidPrice { amount } probability draw';
  sales.push({
    about: `the grounds under ${kind}`,
    query: `{ decisions(inventoryId: "${id}") { nodes { ${grounds} } } }`,
  });
  jobs.push({
    about: `a new plan of ${kind}`,
    query: `mutation { job: replan(networkId: "${id}") { id } }`,
    result: '__typename',
  });
  jobs.push({ about: `the new ${kind}`, query: `{ network(id: "${id}") { controls { kind plannedAt } } }` });
}

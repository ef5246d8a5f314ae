import { expect } from 'vitest';
import { inventories, inventoryStream } from '#libs/sales/state/inventory-state';
import { train } from '../../support/client.js';
import { instant, OUTCOME, type Sample } from './sample.js';

const FAMILIES = [{ code: 'FLEX' }, { code: 'SAVER', refundPercent: 50, exchangeFee: '2.50', deadlineMinutes: 60 }];
const faresAt = (flex: number) =>
  train({ stops: ['A', 'B', 'C'] }).fares.flatMap(({ from, to, price }) => [
    { from, to, family: 'FLEX', price: (Number(price) + flex).toFixed(2) },
    { from, to, family: 'SAVER', price },
  ]);

export async function addRailway(sample: Sample) {
  const departureId = await addTrain(sample);
  await addBookings(sample, departureId);
  await saveSnapshot(sample, departureId);
  await addRulings(sample, departureId);
  await addFullTrain(sample);
  await addDeferredTrain(sample);
}

async function addTrain(sample: Sample) {
  const { api } = sample;
  const rows = [{ names: ['1', '2', '3'], benches: [['A', 'B'], ['C']] }];
  const plan = { rows, attributes: [{ name: 'window', seats: ['*A', '*C'] }] };
  for (const code of ['Saloon', 'Scrapped']) await api.mutate('saveCoachType', { code, plan }, 'code');
  await api.run('mutation { deleteCoachType(code: "Scrapped") }');
  const coaches = [
    { code: '1', type: 'Saloon' },
    { code: '2', seats: 4 },
  ];
  const tariff = { fareFamilies: FAMILIES, fares: faresAt(5) };
  const input = train({ code: 'Express', stops: ['A', 'B', 'C'], timeZone: 'Europe/Paris', coaches, ...tariff });
  const { id: departureId } = await sample.once('createDeparture', input, 'id code');
  await api.mutate('setFares', { departureId, ...tariff, fares: faresAt(7.5) }, 'id');
  await api.run(`{ offers(input: { departureId: "${departureId}", from: "A", to: "C" }) { shopperId } }`);
  return departureId;
}

async function addBookings(sample: Sample, departureId: string) {
  const { api, shop } = sample;
  const journey = (from: string, to: string, more = {}) => ({ journeys: [{ departureId, from, to, ...more }] });
  const people = {
    contact: { name: 'Sample "Contact" 東京', email: 'a@example.org' },
    passengers: ['First', 'Second'],
  };
  const party = await sample.booked('book', {
    ...journey('A', 'C', { partySize: 3, preferences: ['window'] }),
    ...people,
  });
  await sample.booked('cancelBooking', { bookingId: party.id, items: [{ position: 0, places: 1 }] });
  await sample.booked('changeSeats', { bookingId: party.id, coach: '1', seats: ['3A', '3B'] });

  const hold = await sample.booked('book', { ...journey('A', 'B', { family: 'FLEX' }), holdMinutes: 15 }, shop);
  await sample.booked('confirmHold', { bookingId: hold.id, paymentReference: 'payment-1' }, shop);
  const open = await sample.booked('book', { ...journey('B', 'C'), holdMinutes: 600 }, shop);
  const cancelled = await sample.booked('book', journey('A', 'B'));
  await sample.booked('cancelBooking', { bookingId: cancelled.id });
  const exchanged = await sample.booked('book', journey('A', 'B'));
  const exchange = '... on Exchange { fee { amount } amountDue { amount } }';
  await sample.once('exchangeBooking', { bookingId: exchanged.id, ...journey('A', 'C') }, exchange);
  await sample.once('book', { ...journey('A', 'C'), expectedTotal: '1.00' }, OUTCOME);

  const disruption = { departureId, reason: 'Broken seat', block: [{ coach: '1', seats: ['3A'] }] };
  const proposal = 'query ($input: DisruptionInput!) { reseatingProposal(input: $input) { token } }';
  const { token } = await api.run(proposal, { input: disruption });
  await sample.once('applyDisruption', { disruption, token }, '... on Reseating { peopleMoved moves { coach seats } }');

  sample.later('confirming a stored hold', 'confirmHold', { bookingId: open.id });
  sample.later('a refund under the stored rules', 'cancelBooking', { bookingId: party.id });
  sample.later('an exchange', 'exchangeBooking', { bookingId: exchanged.id, ...journey('A', 'B') }, exchange);
  sample.later('a blocked seat', 'book', journey('A', 'B', { coach: '1', seats: ['3A'] }));
}

/** As Berth does for a stream of thousands of events, which would make the store too large to keep. */
async function saveSnapshot({ berth: { services, sql } }: Sample, id: string) {
  const stream = inventoryStream(id);
  const { format, save } = { ...inventories.snapshot };
  const state = await services.store.read([stream], (view) => JSON.stringify(save(view.state(stream))));
  await sql('INSERT INTO stream_snapshot SELECT $1::text, max(version), $2, $3 FROM log_event WHERE stream = $1', [
    stream.name,
    format,
    state,
  ]);
}

async function addRulings(sample: Sample, inventoryId: string) {
  const { api } = sample;
  const common = { inventoryId, reason: 'Festival', expiresAt: instant(20) };
  for (const ruling of [
    { kind: 'CLOSE', from: 'B', to: 'C', family: 'SAVER' },
    { kind: 'OPEN', from: 'A', to: 'B', family: 'FLEX' },
    { kind: 'BID_PRICE_FLOOR', from: 'A', to: 'B', match: 'SEGMENTS', floor: '4.00' },
    { kind: 'LIMIT', family: 'SAVER', limit: 9 },
  ]) {
    await sample.once('setOverride', { ...common, ...ruling }, 'id kind');
  }
  const { id } = await api.mutate('setOverride', { ...common, kind: 'CLOSE' }, 'id');
  await api.run(`mutation { liftOverride(inventoryId: "${inventoryId}", overrideId: "${id}") }`);
  await api.mutate('setAllotment', { inventoryId, channel: 'shop', places: 3, releaseAt: instant(20) }, 'places');
  const journeys = [{ departureId: inventoryId, from: 'B', to: 'C', family: 'SAVER' }];
  sample.later('a fare that staff closed', 'book', { journeys });
}

async function addFullTrain(sample: Sample) {
  const { api } = sample;
  const departureId = await api.createDeparture({ code: 'Full', stops: ['A', 'B'], seats: [2] });
  const party = (partySize: number) => ({ journeys: [{ departureId, from: 'A', to: 'B', partySize }] });
  const first = await sample.booked('book', party(2));
  await sample.once('book', party(1), `${OUTCOME} ... on SoldOutError { placesLeft }`);
  const waiting = [];
  for (const size of [1, 1, 2])
    waiting.push(await sample.once('joinWaitingList', party(size), '... on WaitingParty { id }'));
  await api.run(`mutation { leaveWaitingList(inventoryId: "${departureId}", partyId: "${waiting[1].id}") }`);
  await api.cancel(first.id);
  await expect.poll(async () => (await api.booking(waiting[0].id))?.status).toBe('HELD');

  const calledOff = await api.createDeparture({ code: 'Called off', stops: ['A', 'B'] });
  await api.book(calledOff, 'A', 'B');
  await api.mutate('cancelDeparture', { departureId: calledOff, reason: 'Strike' }, 'id');
}

async function addDeferredTrain(sample: Sample) {
  const { api, hurried } = sample;
  const open = (code: string) =>
    api.createDeparture({ code, stops: ['A', 'B'], seats: [4, 4], assignment: 'DEFERRED' });
  const departureId = await open('Deferred');
  for (const size of [3, 3]) await api.book(departureId, 'A', 'B', size);
  expect((await hurried.book(departureId, 'A', 'B', 2)).code).toBe('UNDECIDED');
  await sample.logged(departureId, 'NoRoomProved');
  for (const partySize of [2, 1])
    sample.later(`a party of ${partySize} among parties that may move`, 'book', {
      journeys: [{ departureId, from: 'A', to: 'B', partySize }],
    });

  const final = await open('Finalised');
  for (const size of [2, 3]) await api.book(final, 'A', 'B', size);
  await api.result((await api.run(`mutation { finaliseAssignment(departureId: "${final}") { id } }`)).id, '__typename');
}

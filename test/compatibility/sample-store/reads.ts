import { date, type Sample } from './sample.js';

// Sentences for people, such as explanations, are left out: their wording may change.
const MONEY = '{ amount currency }';
const TRIPS = 'trips { inventoryId from to class family }';

const BOOKING = `id reference channel status createdAt heldUntil paymentReference passengers contact { name email phone }
  total ${MONEY} charged ${MONEY} refunded ${MONEY} history { id type at actor }
  journeys { position status departureId from to departsAt partySize class family price ${MONEY} preferences unseated coach seats { number } }
  stays { position status progress arrival departure rooms roomType ratePlan price ${MONEY} nightlyPrices { amount } roomNumbers }
  tickets { position status showId partySize zone family price ${MONEY} section seats }`;

const DEPARTURE = `id code line timeZone departsAt cancelled assignment assignmentFinal revenue ${MONEY}
  stops { code name timeZone arrivesAt departsAt boarding alighting salesCloseAt } legs { capacity free }
  coaches { code class seats loads } seatClaims { coach number fromLeg toLeg bookingId } blocks { coach seats reason }
  fareFamilies { code refundPercent exchangeFee { amount } deadlineMinutes } fares { from to class family price { amount } }`;

const nights = (from: number, to: number) => `(from: "${date(from)}", to: "${date(to)}")`;
const PROPERTY = `id code name timeZone today revenue ${MONEY} ratePlans { code percent refundPercent }
  roomTypes { code rooms rate { amount } overbooking { limit cost { amount } optimise } pricing { ceiling { amount } } }
  calendar${nights(3, 7)} { date roomType available rates { ratePlan price { amount } minStay } }
  tapeChart${nights(1, 12)} { roomType from to kind }
  report${nights(-40, 12)} { total { rooms sold revenue { amount } } }`;

const NETWORK = `id name status policy { name options } learning { adjustments { factor reason } }
  controls { version kind plannedAt replanAt policy { name } pick { at gains { policy gain } } }
  forecast { version madeAt entries { ${TRIPS} requests range { low high } partySizes curve cancellationRate }
    segments { name model shoppers alternatives { weight ${TRIPS} } } }`;

const OF_ALL = {
  bookings: `bookings(first: 100) { nextCursor nodes { ${BOOKING} } }`,
  departures: `departures { nextCursor nodes { ${DEPARTURE} } }`,
  properties: `properties { nodes { ${PROPERTY} } }`,
  shows: `shows { nodes { id title venue startsAt spacing revenue ${MONEY} zones { seats taken free } seatMap { seats { number status } } } }`,
  layouts:
    'coachTypes { code class seats { number row column attributes } } venues { code seats sections { code zone } }',
  networks: `inventories { nodes { loadFactor network { ${NETWORK} } } }`,
  access:
    'users { nodes { id username role disabled } } apiKeys { nodes { id name role channel createdAt revokedAt } }',
  webhooks:
    'webhooks { id url channel types deliveries { nodes { status change { id type } attempts { at status } } } }',
  schedules: 'schedules { name trips firstDate lastDate daysAhead openedThrough }',
  scenarios: `scenarios { nodes { id name actor result { requests hindsight ${MONEY} policies { policy revenue { amount } loadFactor } } } }`,
  sales: 'dailySales { date places revenue { amount currency } }',
};

const OF_ONE = `query ($id: ID!) {
  overrides(inventoryId: $id) { id kind from to match family floor { amount } limit actor reason expiresAt }
  allotments(inventoryId: $id) { channel class places releaseAt }
  waitingList(inventoryId: $id) { id from to partySize turn }
  decisions(inventoryId: $id) { nodes { eventId at partySize price { amount } refusal policy bidPrice { amount } } }
}`;

export async function addReads(sample: Sample) {
  const { api, shop } = sample;
  for (const [about, fields] of Object.entries(OF_ALL)) sample.read(about, `{ ${fields} }`);
  for (const { inventory } of (await api.run('{ inventories { nodes { inventory { id code } } } }')).nodes)
    sample.read(`the terms and decisions of ${inventory.code}`, OF_ONE, { id: inventory.id });
  const own =
    '{ bookings { nodes { id } } changes(types: ["booking.held", "booking.confirmed"]) { changes { id type bookingId } } }';
  sample.read('what a channel sees with its stored key', own, undefined, shop.key);
}

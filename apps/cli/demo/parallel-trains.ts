import { DateTime } from 'luxon';
import { range } from '#libs/common/arrays';
import { DAY, HOUR, isoTime, MINUTE } from '#libs/common/clock';
import { Random } from '#libs/common/random';
import { drawPreferences } from '#libs/policies/choice/preferences';
import type { Services } from '../../runtime/services.js';
import { type Scene, SIMULATED, type Stage } from './stage.js';

const TIME_ZONE = 'Europe/Paris';
const STOPS = [
  { code: 'Lyon', minutes: 0 },
  { code: 'Avignon', minutes: 65 },
  { code: 'Marseille', minutes: 100 },
];
const HOURS = [7, 8, 10];
const SEATS = 40;
const FAMILIES = [
  { code: 'SAVER', name: 'Saver', refundPercent: 0, exchangeable: false },
  { code: 'FLEX', name: 'Flexible' },
];
/** Prices are in the order of the families. Like the demand, they are made up. */
const TRIPS = [
  { from: 'Lyon', to: 'Marseille', prices: [35, 79], shoppers: 150 },
  { from: 'Lyon', to: 'Avignon', prices: [25, 55], shoppers: 60 },
  { from: 'Avignon', to: 'Marseille', prices: [12, 26], shoppers: 50 },
];
/** Logit weights by train and by family, against 1 for staying at home. Business books late, and will pay if it must. */
const TRAVELLERS = [
  { name: 'leisure', share: 0.55, trains: [0.4, 0.8, 1.2], families: [1], curve: [0.45, 0.35, 0.2] },
  { name: 'business', share: 0.45, trains: [3, 5, 1], families: [2, 1], curve: [0.2, 0.3, 0.5] },
];
const [SALES_DAYS, DAYS_AHEAD] = [30, 9];

function segmentsOf(departureIds: readonly string[]) {
  return TRIPS.flatMap(({ from, to, shoppers }) =>
    TRAVELLERS.map(({ name, share, trains, families, curve }) => ({
      name: `${from} to ${to}, ${name}`,
      alternatives: departureIds.flatMap((inventoryId, train) =>
        families.map((weight, at) => ({
          inventoryId,
          from,
          to,
          family: FAMILIES[at].code,
          weight: weight * trains[train],
        })),
      ),
      shoppers: share * shoppers,
      curve,
    })),
  );
}

/** Three trains on one morning, planned together for customers who switch between them and between their fares. */
export async function openParallelTrains({ departures, networks }: Services, day: DateTime) {
  const departureIds: string[] = [];
  for (const [train, hour] of HOURS.entries()) {
    const leaves = day.startOf('day').set({ hour }).toMillis();
    const departure = {
      code: `Sud ${train + 1}`,
      line: 'Lyon to Marseille (simulated shoppers)',
      currency: 'EUR',
      timeZone: TIME_ZONE,
      stops: STOPS.map(({ code, minutes }) => ({ code, time: isoTime(leaves + minutes * MINUTE) })),
      coaches: [{ code: '1', seats: SEATS }],
      fareFamilies: FAMILIES,
      fares: TRIPS.flatMap(({ from, to, prices }) =>
        prices.map((price, at) => ({ from, to, family: FAMILIES[at].code, price: `${price}` })),
      ),
    };
    departureIds.push(await departures.create(SIMULATED, departure));
  }
  const networkId = await networks.create(SIMULATED, {
    name: 'Morning trains to Marseille',
    inventoryIds: departureIds,
  });
  await networks.setForecast(SIMULATED, { networkId, entries: [], segments: segmentsOf(departureIds) });
  await networks.choosePolicy(SIMULATED, { networkId, policy: { name: 'choice-decomposition' } });
  return { networkId, departureIds };
}

export async function sellParallelTrains(stage: Stage): Promise<void> {
  const day = DateTime.fromMillis(stage.today, { zone: TIME_ZONE }).plus({ days: DAYS_AHEAD }).startOf('day');
  const opensAt = day.toMillis() - SALES_DAYS * DAY;
  let departureIds: string[] = [];
  const open = async () => {
    const opened = await openParallelTrains(stage.services, day);
    departureIds = opened.departureIds;
    await stage.plan(opened.networkId);
  };
  await stage.play([{ at: opensAt, alone: true, play: open }], 0);

  const random = new Random(1);
  const scenes = segmentsOf(departureIds).flatMap(({ name, alternatives, shoppers, curve }) => {
    const weights = alternatives.map(({ weight }) => weight);
    const segment = { name, model: 'logit', products: [...weights.keys()], weights, noPurchase: 1 } as const;
    return curve.flatMap((share, part) =>
      range(0, random.poisson(share * shoppers)).map((shopper): Scene => {
        const at = opensAt + ((part + random.uniform()) / curve.length) * SALES_DAYS * DAY;
        const wishes = drawPreferences(segment, random).map((wish) => alternatives[wish]);
        const { from, to } = alternatives[0];
        const search = { from, to, date: day.toISODate(), shopperId: `${name} ${part} ${shopper}` };
        return { at, play: () => shop(stage.services, search, wishes) };
      }),
    );
  });
  await stage.play(scenes, 12 * HOUR);
}

/** Searches, then books the best-liked thing that is open, if any. Both are logged, so the choice can be estimated. */
async function shop(
  { journeySearch, sales }: Services,
  search: { from: string; to: string; shopperId: string },
  wishes: readonly { inventoryId: string; family: string }[],
): Promise<void> {
  const { from, to, shopperId } = search;
  const { outward } = await journeySearch.search(SIMULATED, search);
  const wish = wishes.find(({ inventoryId, family }) =>
    outward.some(
      ({ rides, offers }) =>
        rides[0].inventoryId === inventoryId && offers.some((offer) => offer.family.code === family),
    ),
  );
  if (!wish) return;
  const journeys = [{ departureId: wish.inventoryId, from, to, family: wish.family }];
  await sales.book(SIMULATED, { idempotencyKey: shopperId, shopperId, journeys });
}

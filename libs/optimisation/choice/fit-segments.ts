import { groupBy, range } from '#libs/common/arrays';
import { DAY } from '#libs/common/clock';
import { estimateLogit } from '#libs/forecasting/choice/estimate-logit';
import { estimateRankings } from '#libs/forecasting/choice/estimate-rankings';
import type { Observation } from '#libs/forecasting/choice/observations';
import { type CustomerSegment, productName } from '#libs/sales/networks/forecast';
import type { Alternative, Visit } from './visits.js';

export type EstimatedModel = 'LOGIT' | 'RANKING';

/** What the network that is being planned sells in place of an alternative of the log. */
export interface Counterpart {
  readonly trips: Alternative;
  readonly label: string;
  readonly price: number;
  readonly closesAt: number;
}

export interface Outlook {
  readonly now: number;
  /** Added to a time of the log, it gives the same time before departure for the network that is being planned. */
  readonly shift: number;
  counterpartOf(alternative: Alternative): Counterpart | undefined;
}

/** With fewer, a fit would mostly be noise, and the market keeps the forecast that it has. */
export const LEAST_PURCHASES = 10;
const CURVE_PARTS = 4;
const LEAST_SHARE = 0.002;

/** The segments of every market that has enough purchases and is still on sale. */
export function fitSegments(visits: readonly Visit[], model: EstimatedModel, outlook: Outlook): CustomerSegment[] {
  return [...groupBy(visits, ({ market }) => market).values()].flatMap((market) => fitMarket(market, model, outlook));
}

function fitMarket(visits: readonly Visit[], model: EstimatedModel, outlook: Outlook): CustomerSegment[] {
  const { observations, counterparts } = observe(visits, outlook);
  const until = Math.max(...counterparts.map(({ closesAt }) => closesAt));
  if (observations.filter(({ bought }) => bought !== undefined).length < LEAST_PURCHASES || until <= outlook.now)
    return [];

  const fit =
    model === 'RANKING' ? estimateRankings(observations) : estimateLogit(observations, byBudget(counterparts));
  const { shoppers, curve } = demandToCome(visits, until, outlook);
  const sizes = groupBy(visits, ({ size }) => size);
  const partySizes = range(1, Math.max(...sizes.keys()) + 1).map(
    (size) => (sizes.get(size)?.length ?? 0) / visits.length,
  );
  return fit.segments
    .filter(({ share }) => share >= LEAST_SHARE)
    .map(({ segment, share }, at) => ({
      name: `${counterparts[0].label}, ${model === 'RANKING' ? 'list' : 'type'} ${at + 1}`,
      model,
      alternatives: segment.products.map((product, position) => ({
        trips: counterparts[product].trips,
        weight: segment.model === 'logit' ? segment.weights[position] : 1,
      })),
      noPurchaseWeight: 1,
      shoppers: shoppers * share,
      partySizes,
      curve,
      cancellationRate: 0,
      from: outlook.now,
      until,
    }));
}

function observe(visits: readonly Visit[], outlook: Outlook) {
  const counterparts: Counterpart[] = [];
  const numbers = new Map<string, number[]>();
  const numbered = (alternative: Alternative) => {
    const name = productName(alternative, 1);
    if (!numbers.has(name)) {
      const counterpart = outlook.counterpartOf(alternative);
      numbers.set(name, counterpart ? [counterparts.push(counterpart) - 1] : []);
    }
    return numbers.get(name) ?? [];
  };
  const observations = visits.map(({ offered, bought }): Observation => ({
    offered: offered.flatMap(numbered),
    bought: bought && numbered(bought)[0],
  }));
  return { observations, counterparts };
}

/** Those who look only at the cheaper half of the range of prices, and those who look at everything. */
function byBudget(counterparts: readonly Counterpart[]): number[][] {
  const prices = counterparts.map(({ price }) => price);
  const middle = (Math.min(...prices) + Math.max(...prices)) / 2;
  const all = [...prices.keys()];
  const cheap = all.filter((product) => prices[product] < middle);
  return cheap.length > 0 ? [cheap, all] : [all];
}

/** From a log that runs to the close of sales, the shoppers who came this late. Otherwise, the pace so far. */
function demandToCome(visits: readonly Visit[], until: number, { now, shift }: Outlook) {
  if (until - shift > now) {
    const first = visits.reduce((earliest, { at }) => Math.min(earliest, at), now);
    return { shoppers: (visits.length * (until - now)) / Math.max(DAY, now - first), curve: [1] };
  }
  const parts = visits.map(({ at }) => Math.floor((CURVE_PARTS * (at + shift - now)) / (until - now)));
  const late = parts.filter((part) => part >= 0 && part < CURVE_PARTS);
  const shareOf = (part: number) => late.filter((other) => other === part).length / late.length;
  return { shoppers: late.length, curve: late.length > 0 ? range(0, CURVE_PARTS).map(shareOf) : [1] };
}

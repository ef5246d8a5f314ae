import { range, sumBy } from '#libs/common/arrays';
import { Programme } from '#libs/solver/programme';
import { TableWriter } from '../leg/table-writer.js';
import { defineMethod } from '../method.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { checkPricing, type Outset, pricingOptions, pricingPlanner, SOURCE } from './family.js';
import type { Market, Spell } from './market.js';
import { PriceProgramme } from './price-programme.js';
import type { Limit } from './quadratic.js';
import { demandToCome } from './timeline.js';

/** The paper's M. */
const WEIGHTS = 50;

export const fah = defineMethod({
  name: 'fah',
  title: 'Fixed nightly prices',
  summary: 'Sets each night’s price from mean demand, and holds it until the next plan, whatever sells.',
  source: `${SOURCE}, section 5`,
  purpose: 'pricing',
  appliesTo: ['property'],
  options: pricingOptions(14, 31).extend({ solves: solvesOption(1) }),
  check: checkPricing,
  policy: {
    schedule: evenSolves,
    planner: (problem, options, context) =>
      pricingPlanner(problem, options, context, (outset) => {
        const nights = fluidPrices(outset).map((price) => {
          const writer = new TableWriter();
          writer.addRow(Infinity, [0, price]);
          return writer.finish();
        });
        return { table: { holds: 'prices', nights } };
      }),
  },
});

/**
 * Algorithm 1 of Nadarajah, Lim and Ding: the best of the prices that go with each candidate for the demand to refuse.
 */
function fluidPrices({ market, time, rooms }: Outset): number[] {
  const demand = demandToCome(market, time);
  const noCosts = new Float64Array(market.stays.length);
  let best = { earned: -Infinity, prices: [] as number[] };
  for (const refused of refusalCandidates(market, demand, rooms)) {
    // Refusing some of a stay's demand is the same as lowering its line (eqs. 17-20).
    const base = demand.base.map((all, stay) => Math.max(all * 1e-12, all - refused[stay]));
    const caps = demand.caps.map((cap, stay) => (cap < Infinity ? base[stay] / demand.slope[stay] : cap));
    const served = { ...demand, base, caps };
    const programme = new PriceProgramme(market, served, range(0, market.nights), {
      limits: capacityLimits(market, served, rooms),
    });
    const earned = programme.solve(noCosts);
    if (earned > best.earned) best = { earned, prices: [...programme.prices] };
  }
  return best.prices;
}

/** On each night, the sales `base - slope * P` of its stays fit its rooms. */
function capacityLimits({ stays, nights }: Market, { base, slope }: Spell, rooms: readonly number[]): Limit[] {
  return range(0, nights).map((night) => {
    const using = range(0, stays.length).filter((stay) => stays[stay].from <= night && night < stays[stay].to);
    const weights = new Float64Array(nights);
    for (const stay of using)
      for (let other = stays[stay].from; other < stays[stay].to; other++) weights[other] -= slope[stay];
    return { first: 0, weights, limit: rooms[night] - sumBy(using, (stay) => base[stay]) };
  });
}

/** Eq. 21, which must be minimised, though it is printed as a maximum: maximising refuses guests for whom there is room. */
function refusalCandidates(market: Market, demand: Spell, rooms: readonly number[]): Float64Array[] {
  const { stays, nights, floor, ceiling } = market;
  const { base, slope, caps } = demand;
  using programme = new Programme('minimise');
  const prices = range(0, nights).map(() => programme.addColumn({ lower: floor, upper: ceiling }));
  const refusals = stays.map(() => programme.addColumn({}));
  stays.forEach(({ from, to }, stay) => {
    const room = base[stay] - slope[stay] * floor * (to - from);
    if (caps[stay] === Infinity || room < 0) return;
    const entries = range(from, to).map((night) => [prices[night], slope[stay]] as const);
    programme.addRow({ upper: base[stay], entries: [...entries, [refusals[stay], 1]] });
  });
  capacityLimits(market, demand, rooms).forEach(({ weights, limit }, night) => {
    const using = refusals.filter((_, stay) => stays[stay].from <= night && night < stays[stay].to);
    const entries = [
      ...prices.map((price) => [price, weights[price]] as const),
      ...using.map((refusal) => [refusal, -1] as const),
    ];
    programme.addRow({ upper: limit, entries });
  });

  const deterred = range(0, nights).map((night) =>
    sumBy(stays.entries(), ([stay, { from, to }]) => (from <= night && night < to ? slope[stay] : 0)),
  );
  const candidates = new Map<string, Float64Array>();
  for (const weight of range(0, WEIGHTS).map((step) => step / WEIGHTS)) {
    programme.setCosts(0, [...deterred.map((rate) => weight * rate), ...stays.map(() => 1 - weight)]);
    const refused = programme.solve().values.slice(nights);
    candidates.set(String(refused.map((count) => Math.round(count * 1e6))), refused);
  }
  return [...candidates.values()];
}

import { sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { capacitiesOf, roomIn, wholeReleases } from '../capacity.js';
import type { BidPriceTables } from '../controls/bid-price-tables.js';
import { choiceCaveat } from '../fluid/fluid-lp.js';
import { LegDp } from '../leg/leg-dp.js';
import type { Leg } from '../leg/leg.js';
import type { Context, Situation, Solution } from '../method.js';
import { draftLeg } from './draft-leg.js';
import { Rehearsal } from './rehearsal.js';
import type { Relaxation } from './relaxation.js';
import { type Descent, Search } from './search.js';

/** Spent on finer steps through calendar demand, over all legs. */
const TABLE_WORK = 2e7;

export function lagrangianBound(relaxation: Relaxation, descent: Descent, context: Context): Solution {
  const search = new Search(relaxation, 0, capacitiesOf(relaxation.problem));
  const shares = search.descend(descent, context);
  const values = relaxation.legs.map(
    (leg, resource) => fullLeg(relaxation, resource, leg, 0).tabulate(relaxation.ofLeg(shares, resource)).values,
  );
  const bidPrices = values.map((row) => (row.length > 1 ? row[row.length - 1] - row[row.length - 2] : 0));
  return {
    bound: sumBy(values, (row) => row[row.length - 1]) + relaxation.unshared(shares, search.requests),
    details: { bidPrices, ...choiceCaveat(relaxation.problem) },
  };
}

/** Tables from the best shares of fares, revised once for each rehearsal. All but the last set are drafts. */
export function planTables(
  relaxation: Relaxation,
  descent: Descent,
  rehearsals: number,
  situation: Situation,
  context: Context,
): BidPriceTables {
  const { time } = situation;
  const releases = wholeReleases(situation);
  const room = roomIn(situation);
  // Rehearsals replace the shares, so a rough search earns as much as a long one.
  const rounds = rehearsals > 0 ? Math.ceil(descent.rounds / 3) : descent.rounds;
  const shares = new Search(relaxation, time, room).descend({ ...descent, rounds }, context);
  let toCome = relaxation.isCoupled ? rehearsals : 0;
  const tableOf = (resource: number, leg: Leg, rewards: Float64Array) =>
    toCome > 0
      ? draftLeg(leg, room[resource], time, room.length).table(rewards)
      : fullLeg(relaxation, resource, leg, time).tabulate(rewards).table;

  let tables = relaxation.legs.map((leg, resource) => tableOf(resource, leg, relaxation.ofLeg(shares, resource)));
  // Simulation draws its paths from (seed, run), so these are none of those that the policy is judged on.
  const random = new Random(context.seed, -1);
  while (toCome > 0) {
    toCome = context.stopped?.() ? 0 : toCome - 1;
    tables = new Rehearsal(relaxation, tables, time, room, random).revise(tableOf);
  }
  return { kind: 'bid-price-tables', tables, ...(releases && { releases }) };
}

/** Up to full capacity, and not to what is left now, since a cancellation may raise that again. */
function fullLeg({ problem: { resources } }: Relaxation, resource: number, leg: Leg, time: number): LegDp {
  return new LegDp(leg, resources[resource].capacity, time, TABLE_WORK / resources.length);
}

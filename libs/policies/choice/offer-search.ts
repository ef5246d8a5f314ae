import { range, sumBy } from '#libs/common/arrays';
import { eliminate } from './eliminate.js';
import { type Member, memberValue, type Mixture } from './mixture.js';
import type { LogitSegment, Offered, RankingSegment } from './model.js';

/** Open, closed or not yet decided. */
type Decisions = (boolean | undefined)[];

/** The most that one segment would yield if it could have an offer of its own, and what that offer must hold. */
interface Wish {
  readonly value: number;
  readonly open: readonly number[];
  readonly closed: readonly number[];
}

/**
 * Branch and bound for the best offer to a mixture. Letting each segment have its own offer gives a ceiling, which is
 * attained when no two disagree about a product; otherwise a disputed product is opened for all or closed for all.
 * Where disputes are local enough to fit in `cells`, elimination settles them instead.
 */
export function searchOffers(
  mixture: Mixture,
  margins: ArrayLike<number>,
  candidates: readonly number[],
  incumbent: { offered: Offered; value: number },
  { nodes, cells }: { nodes: number; cells: number },
): { offered: Offered; ceiling: number } {
  const decisions: Decisions = mixture.products.map(() => false);
  for (const at of candidates) decisions[at] = undefined;
  const wishers = new Map(mixture.members.map((member) => [member, wisher(member, margins, decisions)]));
  const wishes = new Map([...wishers].map(([member, wish]) => [member, wish()]));
  if (reconcile(wishes, decisions).disputed !== undefined) {
    // A margin above the most that any logit segment can earn helps them all, whatever else is open.
    const helps = (at: number) => (member: Member) =>
      member.segment.model === 'logit' && wishes.get(member)?.open.includes(at);
    const settled = decisions.map(
      (decision, at) => decision ?? (mixture.considering[at].every(helps(at)) || undefined),
    );
    const offered = eliminate(mixture, margins, settled, cells);
    if (offered) return { offered, ceiling: mixture.value(offered, margins) };
  }

  let best = incumbent;
  let unexplored = -Infinity;
  let nodesLeft = nodes;

  const explore = () => {
    const ceiling = sumBy(wishes.values(), ({ value }) => value);
    if (ceiling <= best.value * (1 + 1e-10)) return;
    const { offered, disputed } = reconcile(wishes, decisions);
    if (disputed === undefined) {
      best = { offered, value: ceiling };
    } else if (nodesLeft-- <= 0) {
      unexplored = Math.max(unexplored, ceiling);
    } else {
      const affected = mixture.considering[disputed];
      const before = affected.map((member) => wishes.get(member) as Wish);
      for (const decision of [best.offered[disputed], !best.offered[disputed]]) {
        decisions[disputed] = decision;
        for (const member of affected) wishes.set(member, (wishers.get(member) as () => Wish)());
        explore();
      }
      decisions[disputed] = undefined;
      affected.forEach((member, at) => wishes.set(member, before[at]));
    }
  };
  explore();
  return { offered: best.offered, ceiling: Math.max(best.value, unexplored) };
}

/** The offer that meets every wish, or else the product on which the shoppers are most evenly split. */
function reconcile(wishes: ReadonlyMap<Member, Wish>, decisions: Decisions) {
  const opening = new Float64Array(decisions.length);
  const closing = new Float64Array(decisions.length);
  for (const [{ share }, { open, closed }] of wishes) {
    for (const at of open) opening[at] += share;
    for (const at of closed) closing[at] += share;
  }
  let disputed: number | undefined;
  let split = 0;
  for (let at = 0; at < decisions.length; at++) {
    if (opening[at] * closing[at] > split) [disputed, split] = [at, opening[at] * closing[at]];
  }
  return { offered: decisions.map((decision, at) => decision ?? opening[at] > 0), disputed };
}

function wisher(member: Member, margins: ArrayLike<number>, decisions: Decisions): () => Wish {
  const { segment, positions } = member;
  if (segment.model === 'ranking') return () => rankingWish(member, segment, margins, decisions);
  if (segment.model !== 'logit') return () => listedWish(member, margins, decisions);
  const byMargin = range(0, positions.length)
    .filter((at) => decisions[positions[at]] === undefined)
    .sort((a, b) => margins[positions[b]] - margins[positions[a]]);
  return () => logitWish(member, segment, byMargin, margins, decisions);
}

/** The best offer holds every product whose margin beats the offer's value (Talluri and van Ryzin 2004). */
function logitWish(
  { share, positions }: Member,
  { weights, noPurchase }: LogitSegment,
  byMargin: readonly number[],
  margins: ArrayLike<number>,
  decisions: Decisions,
): Wish {
  let earned = 0;
  let total = noPurchase;
  const include = (at: number) => {
    earned += weights[at] * margins[positions[at]];
    total += weights[at];
  };
  for (const at of byMargin) if (decisions[positions[at]]) include(at);
  const open: number[] = [];
  const closed: number[] = [];
  for (const at of byMargin) {
    if (decisions[positions[at]] !== undefined) continue;
    const helps = margins[positions[at]] * (total || 1) > earned;
    if (helps) include(at);
    (helps ? open : closed).push(positions[at]);
  }
  return { value: total > 0 ? (share * earned) / total : 0, open, closed };
}

function rankingWish(
  { share, positions }: Member,
  { reach }: RankingSegment,
  margins: ArrayLike<number>,
  decisions: Decisions,
): Wish {
  const firstOpen = positions.findIndex((at) => decisions[at]);
  let bought = firstOpen < 0 ? positions.length : firstOpen;
  let value = firstOpen < 0 ? 0 : reach[bought] * margins[positions[bought]];
  for (let at = bought - 1; at >= 0; at--) {
    const earned = reach[at] * margins[positions[at]];
    if (decisions[positions[at]] === undefined && earned >= value) [bought, value] = [at, earned];
  }
  const undecided = (from: number, to: number) => positions.slice(from, to).filter((at) => decisions[at] === undefined);
  return { value: share * value, open: undecided(bought, bought + 1), closed: undecided(0, bought) };
}

function listedWish(member: Member, margins: ArrayLike<number>, decisions: Decisions): Wish {
  const undecided = member.positions.filter((at) => decisions[at] === undefined);
  const offered = decisions.map((decision) => decision ?? false);
  let best = 0;
  let value = -Infinity;
  for (let mask = 0; mask < 1 << undecided.length; mask++) {
    undecided.forEach((at, bit) => (offered[at] = ((mask >> bit) & 1) === 1));
    const earned = memberValue(member, offered, margins);
    if (earned > value) [best, value] = [mask, earned];
  }
  const having = (state: number) => undecided.filter((_, bit) => ((best >> bit) & 1) === state);
  return { value, open: having(1), closed: having(0) };
}

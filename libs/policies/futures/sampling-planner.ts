import { LRUCache } from 'lru-cache';
import { groupBy, range, sum } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { Bins } from '#libs/inventory/bins';
import type { PlacementHint } from '#libs/inventory/need';
import { partyKey } from '#libs/inventory/space';
import type { Planner, Situation } from '../method.js';
import type { InventoryNeed, Problem, Sale } from '../problem.js';
import type { Future } from './future.js';
import { type Cancellations, Market, shareOfFare } from './market.js';
import { Optimiser } from './optimiser.js';
import type { Choice, Question } from './scores.js';

/** A property's nights never end, so a request is weighed against the demand within this many segments of it. */
const REACH = 14;

export interface Deliberation extends Question {
  readonly optimiser: Optimiser;
  /** What has been sold so far. */
  readonly banked: number;
  readonly draw: () => Future;
  /** The choice that stands for a bin, which may be another just like it; -1 if the bin has no room today. */
  readonly choiceOf: (bin: Choice) => number;
}

/** Scores each choice over sampled futures. */
type Scorer = (deliberation: Deliberation) => number[];

export interface Sampling {
  readonly seed: number;
  readonly cancellations: Cancellations;
  readonly exact?: boolean;
}

/**
 * The online loop (Van Hentenryck et al. 2009, Figures 1 and 2). A connection is accepted if each of its trains wants
 * its share of the fare.
 */
export function samplingPlanner(
  problem: Problem,
  { seed, cancellations, exact = false }: Sampling,
  score: Scorer,
): Planner {
  const markets = new LRUCache<string, { market: Market; optimiser: Optimiser }>({
    max: 16,
    dispose: ({ optimiser }) => optimiser[Symbol.dispose](),
  });

  function marketOf(key: string, make: () => Market) {
    let known = markets.get(key);
    if (!known) {
      const market = make();
      markets.set(key, (known = { market, optimiser: new Optimiser(market.types, exact) }));
    }
    return known;
  }

  /** Undefined refuses. An empty hint leaves a party that fits no bin, or lies beyond the plan, to the inventory. */
  function choose({ matrices, time, sold }: Situation, sale: Sale, need: InventoryNeed): PlacementHint | undefined {
    const { inventory, pool } = need;
    const { extent } = (problem.inventories ?? [])[inventory];
    const scope = {
      inventory,
      pool,
      from: Math.max(extent.from, need.from - REACH),
      to: Math.min(extent.to, need.to + REACH),
    };
    if (need.to <= extent.from || need.from >= extent.to) return {};
    const bins = new Bins(matrices[inventory], pool, scope);
    const type = { ...bins.partyOf(need), reward: shareOfFare(sale, need, scope) };
    const spares = bins.space.spares(type);
    const fitting = range(0, spares.length)
      .filter((bin) => spares[bin] >= 0)
      .sort((a, b) => spares[a] - spares[b]);
    if (fitting.length === 0) return {};

    const find = ({ types }: Market) =>
      types.findIndex((other) => other.reward === type.reward && partyKey(other) === partyKey(type));
    const usual = marketOf(JSON.stringify(scope), () => new Market(problem, scope, bins));
    const { market, optimiser } =
      find(usual.market) >= 0
        ? usual
        : marketOf(JSON.stringify([scope, type]), () => new Market(problem, scope, bins, type));
    const request = find(market);
    const alike = [
      ...groupBy(fitting, (bin) => JSON.stringify([bins.space.signatureOf(bin), bins.overbookingOf(bin)])).values(),
    ];
    const choices = [...alike.map(([bin]) => bin), undefined];
    // Keyed by the state, so that asking again at once meets the same futures.
    const random = new Random(seed, Math.floor(time * 24), request, sum(Array.from(sold)), sum(spares));
    const futures = market.futures(matrices[inventory], bins, time, cancellations);
    const choiceOf = (bin: Choice) =>
      bin === undefined ? alike.length : alike.findIndex((some) => some.includes(bin));
    const banked = problem.products.reduce((total, { fare }, product) => total + fare * sold[product], 0);
    const scores = score({ banked, request, choices, optimiser, choiceOf, draw: () => futures(random) });

    const best = Math.max(...scores);
    const chosen = choices[scores.findIndex((value) => value >= best - 1e-9 * Math.abs(best))];
    return chosen === undefined ? undefined : bins.hint(chosen, need.size);
  }

  return {
    plan(situation) {
      const { request } = situation;
      if (!request) return { kind: 'placement-plan', fit: { rule: 'tightest' } };
      const hints = (request.needs ?? []).map((need) => choose(situation, request, need));
      const refusal = { accept: false, note: 'The room earned more when kept, over the sampled demand.' };
      return { kind: 'placement-plan', ruling: hints.includes(undefined) ? refusal : { accept: true, hints } };
    },
    [Symbol.dispose]: () => markets.clear(),
  };
}

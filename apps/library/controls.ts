import { z } from 'zod';
import { InputError, parseInput } from '#libs/common/input-error';
import { hashToUnit } from '#libs/common/random';
import { capacitiesOf } from '#libs/policies/capacity';
import { type Controls as Planned, decide } from '#libs/policies/controls/decide';
import { horizonOf } from '#libs/policies/demand';
import type { Situation } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy, type ChosenPolicy, type MethodChoice } from '#libs/policies/registry';
import { pickOnForecast } from '#libs/simulation/backtest';
import { Plans } from '#libs/simulation/steward';
import type { Controls, Decision, SalesState } from './types.js';

/** A policy's controls for a caller who keeps the count of sales. */
export class CountedControls implements Controls {
  readonly policy: string;
  readonly replanAt?: number;
  readonly #problem: Problem;
  readonly #chosen: ChosenPolicy;
  readonly #seed: number;
  readonly #planned: Planned;

  constructor(problem: Problem, choice: MethodChoice, state: SalesState | undefined, seed: number) {
    if (problem.inventories) {
      throw new InputError('problem', 'needs "resources": counts of sales do not say which seats or rooms are taken');
    }
    const situation = situationOf(problem, state ?? { time: 0, sold: problem.products.map(() => 0) });
    const asked = choosePolicy(choice, problem);
    const pick = pickOnForecast(problem, asked, { seed });
    this.#problem = problem;
    this.#chosen = pick ? choosePolicy(pick.policy, problem) : asked;
    this.#seed = seed;
    using plans = new Plans(problem, this.#chosen, { seed });
    this.#planned = plans.planner.plan(situation);
    this.policy = this.#chosen.method.name;
    this.replanAt = plans.schedule.find((time) => time > situation.time);
  }

  decide(asked: unknown, state: SalesState): Decision {
    const problem = this.#problem;
    const situation = situationOf(problem, state);
    const { product, shopper } = parseInput(requestInput, asked, 'request');
    const sale = problem.products.at(product);
    if (!sale) throw new InputError('request.product', `must be below ${problem.products.length}`);
    if (sale.uses.some(({ resource, units }) => situation.remaining[resource] < units)) return { outcome: 'sold-out' };

    const request = { time: situation.time, product, fare: sale.fare, uses: sale.uses };
    const draw = (subject: number) => hashToUnit(this.#seed, shopper, subject);
    const stock = {
      problem,
      matrices: [],
      remaining: (resource: number) => situation.remaining[resource],
      sold: (at: number) => situation.sold[at],
    };
    const controls = this.#controlsFor({ ...situation, request, controls: this.#planned });
    const { accept, bidPrice, probability } = decide(controls, { ...request, draw }, stock);
    return { outcome: accept ? 'accepted' : 'closed', bidPrice, probability };
  }

  #controlsFor(situation: Situation): Planned {
    if (!this.#chosen.policy.perRequest) return this.#planned;
    // A planner that was kept would hold solver memory that the caller could not free.
    using plans = new Plans(this.#problem, this.#chosen, { seed: this.#seed });
    return plans.planner.plan(situation);
  }
}

const requestInput = z.object({ product: z.int().min(0), shopper: z.uint32() });
const stateInput = z.object({ time: z.number().min(0), sold: z.array(z.int().min(0)) });

function situationOf(problem: Problem, state: SalesState): Situation {
  const { products, resources, demand } = problem;
  const { time, sold } = parseInput(stateInput, state, 'state');
  if (time > horizonOf(demand)) throw new InputError('state.time', `is after sales close, at ${horizonOf(demand)}`);
  if (sold.length !== products.length) {
    throw new InputError('state.sold', `needs a count for each of the ${products.length} products`);
  }
  const remaining = capacitiesOf(problem);
  products.forEach(({ uses }, product) => {
    for (const { resource, units } of uses) remaining[resource] -= units * sold[product];
  });
  const oversold = remaining.findIndex((left) => left < 0);
  if (oversold >= 0) throw new InputError('state.sold', `takes more of "${resources[oversold].name}" than there is`);
  return { time, remaining, sold, matrices: [] };
}

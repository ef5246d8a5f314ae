import type { View } from '#libs/event-store/command';
import type { Need } from '#libs/inventory/need';
import { decide } from '#libs/policies/controls/decide';
import type { Nest } from '#libs/policies/controls/nested-limits';
import type { Verdict } from '#libs/policies/controls/request';
import { methods } from '#libs/policies/registry';
import { usesOf } from '#libs/policies/resources';
import { LiveStock } from '../networks/live-stock.js';
import { FIRST_COME, networkStream } from '../networks/network-state.js';
import type { Plans } from '../networks/plans.js';
import { replaces, type StaffLimit } from '../overrides/booking-limit.js';
import type { Grounds } from '../state/events.js';
import type { InventoryState } from '../state/inventory-state.js';
import type { Uncommitted } from '../state/tally.js';
import type { Advice } from './advice.js';
import type { Shopper } from './shopper.js';

export interface SellingContext {
  readonly view: View;
  readonly plans: Pick<Plans, 'need'>;
  readonly advice: Pick<Advice, 'planFor' | 'place'>;
  readonly shopper: Shopper;
}

export interface Proposal {
  readonly product: string;
  readonly fare: number;
  /** All in one network. */
  readonly parts: readonly { readonly state: InventoryState; readonly need: Need }[];
  readonly uncommitted: Uncommitted;
  /** Those that cover the product. */
  readonly staffLimits: readonly StaffLimit[];
}

export interface Ruling extends Pick<Verdict, 'accept' | 'hints' | 'price'> {
  readonly grounds: Grounds;
}

export const LATE = 'The solver did not answer in time, so the last published controls decided.';

const perRequestPolicies = new Set(methods.filter(({ policy }) => policy?.perRequest).map(({ name }) => name));

/** What the controls in force say of a sale. With none, the answer is yes. */
export function consultPolicy(
  { view, plans, advice, shopper }: SellingContext,
  { product, fare, parts, uncommitted, staffLimits }: Proposal,
): Ruling {
  const { controls: published } = view.state(networkStream(parts[0].state.terms.networkId));
  const plan = published && plans.need(published.planId);
  const stock = plan && new LiveStock(plan.basis, view, uncommitted);
  const unplanned = { accept: true, grounds: { policy: FIRST_COME.name, fare } };
  if (!plan || !stock?.matchesPlan) return unplanned;

  const needs = parts.map(({ state, need }) => ({ inventory: plan.basis.inventoryIds.indexOf(state.id), ...need }));
  const request = {
    time: stock.time,
    product: plan.productNamed(product),
    fare,
    needs,
    uses: usesOf(stock.shapes, needs),
  };
  // A stay beyond the nights that are planned.
  if (request.uses.length === 0) return unplanned;
  const { policy, version } = published;
  const fresh = perRequestPolicies.has(policy.name)
    ? advice.planFor(product, plan, policy, () => ({ ...stock.situation(), request, controls: plan.controls }))
    : plan.controls;

  const draw = (subject: number) => shopper.draw(plan.id, subject);
  const exempt = (nest: Nest, rank: number) => staffLimits.some((own) => replaces(own, plan.basis, nest, rank));
  const { accept, hints, price, ...reasons } = decide(fresh ?? plan.controls, { draw, exempt, ...request }, stock);
  const grounds = { policy: policy.name, controlsVersion: version, fare, ...reasons };
  return { accept, hints, price, grounds: fresh ? grounds : { ...grounds, note: LATE } };
}

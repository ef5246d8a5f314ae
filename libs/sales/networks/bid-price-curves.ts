import { range } from '#libs/common/arrays';
import type { Span } from '#libs/inventory/layout';
import { decide } from '#libs/policies/controls/decide';
import type { Stock } from '#libs/policies/controls/request';
import { horizonOf } from '#libs/policies/demand';
import { resourceOf } from '#libs/policies/resources';
import type { SellingContext } from '../selling/consult-policy.js';
import type { InventoryState } from '../state/inventory-state.js';
import { LiveStock } from './live-stock.js';
import { networkStream } from './network-state.js';
import { calendarTime } from './planning-basis.js';

export interface BidPriceCurve {
  readonly segment: number;
  readonly free: number;
  readonly current?: number;
  readonly overTime: readonly { readonly at: number; readonly price: number }[];
  readonly overCapacity: readonly { readonly free: number; readonly price: number }[];
}

const POINTS = 30;

/** Asks the controls, of whatever kind, what they want for one place that no product names. */
export function bidPriceCurves(
  { view, plans }: SellingContext,
  state: InventoryState,
  pool: number,
  span: Span,
): BidPriceCurve[] {
  const { controls } = view.state(networkStream(state.terms.networkId));
  const plan = controls && plans.need(controls.planId);
  if (!plan) return [];
  const live = new LiveStock(plan.basis, view);
  const inventory = plan.basis.inventoryIds.indexOf(state.id);
  const shape = live.shapes[inventory];
  const timeLeft = Math.max(0, horizonOf(live.problem.demand) - live.time);

  return range(Math.max(span.from, shape.extent.from), Math.min(span.to, shape.extent.to)).flatMap((segment) => {
    const resource = resourceOf(shape, pool, segment);
    const sale = {
      fare: 0,
      uses: [{ resource, units: 1 }],
      needs: [{ inventory, pool, from: segment, to: segment + 1, size: 1 }],
    };
    const priceAt = (time: number, free: number) => {
      const remaining = (asked: number) => (asked === resource ? free : live.remaining(asked));
      const stock: Stock = {
        problem: live.problem,
        matrices: live.matrices,
        sold: (product) => live.sold(product),
        remaining,
      };
      const { bidPrice } = decide(plan.controls, { ...sale, time, product: undefined, draw: () => 0 }, stock);
      return free > 0 && bidPrice !== undefined && Number.isFinite(bidPrice) ? [bidPrice] : [];
    };
    const free = live.remaining(resource);
    const { capacity } = live.problem.resources[resource];
    const times = range(0, POINTS).map((point) => live.time + (point * timeLeft) / POINTS);
    const levels = new Set(range(0, POINTS + 1).map((point) => Math.max(1, Math.round((point * capacity) / POINTS))));
    const overTime = times.flatMap((time) =>
      priceAt(time, free).map((price) => ({ at: calendarTime(plan.basis, time), price })),
    );
    const overCapacity = [...levels].flatMap((level) =>
      priceAt(live.time, level).map((price) => ({ free: level, price })),
    );
    return overCapacity.length > 0
      ? { segment, free, current: priceAt(live.time, free).at(0), overTime, overCapacity }
      : [];
  });
}

import { isDeepStrictEqual } from 'node:util';
import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { code, decimal, instant, optional, orDefault, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { parseMoney } from '#libs/common/money';
import type { View } from '#libs/event-store/command';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import { oneOf } from '../departures/tariff-input.js';
import { BookingLimits } from '../networks/booking-limits.js';
import { fareName } from '../networks/forecast.js';
import type { Plans } from '../networks/plans.js';
import { type InventoryState, inventoryNamed, inventoryStream } from '../state/inventory-state.js';
import { hasFare } from './booking-limit.js';
import type { Allotment, Override, Ruling, Scope } from './override.js';

const MOST_OVERRIDES = 500;

const overrideInput = z.object({
  idempotencyKey: optional(text()),
  inventoryId: z.string(),
  kind: z.enum(['CLOSE', 'OPEN', 'BID_PRICE_FLOOR', 'LIMIT', 'BOOKING_LIMIT']),
  bookingLimitId: optional(z.string()),
  from: optional(code),
  to: optional(code),
  match: orDefault(z.enum(['TRIP', 'SEGMENTS']), 'TRIP'),
  class: optional(code),
  family: optional(code),
  floor: optional(decimal),
  limit: optional(z.int().min(0)),
  reason: text(500),
  expiresAt: instant,
});
type OverrideInput = z.output<typeof overrideInput>;

const allotmentInput = z.object({
  inventoryId: z.string(),
  channel: code,
  class: optional(code),
  places: z.int().min(0),
  releaseAt: optional(instant),
});

/** What staff impose on an inventory's sales: overrides and allotments. */
export class Overrides {
  constructor(
    private readonly store: EventStore,
    private readonly plans: Pick<Plans, 'need'>,
  ) {}

  set(origin: Origin, raw: unknown): Promise<Override> {
    const input = parseInput(overrideInput, raw);
    return this.store.execute({
      origin,
      streams: [inventoryStream(input.inventoryId)],
      idempotency: this.store.idempotency(origin, input.idempotencyKey, 'setOverride', input),
      decide: (view) => {
        const state = inventoryNamed(view, input.inventoryId, 'inventoryId');
        const { reason, expiresAt } = input;
        if (expiresAt <= view.now) throw new InputError('expiresAt', 'is in the past');
        const rule = readRule(input, state, view, this.plans);
        const override = { ...rule, id: uuid(), actor: origin.actor, reason, expiresAt };
        const replaced = inForce(state, view.now).filter((earlier) => isSameLimit(earlier, override));
        if (inForce(state, view.now).length - replaced.length >= MOST_OVERRIDES) {
          throw new InputError('inventoryId', `already has ${MOST_OVERRIDES} overrides in force`);
        }
        const lifts = replaced.map(({ id }) => state.append({ type: 'OverrideLifted', overrideId: id }));
        return { answer: override, appends: [...lifts, state.append({ type: 'OverrideSet', override })] };
      },
    });
  }

  /** Says whether the override was still in force. */
  lift(origin: Origin, inventoryId: string, overrideId: string): Promise<boolean> {
    return this.store.execute({
      origin,
      streams: [inventoryStream(inventoryId)],
      decide(view) {
        const state = inventoryNamed(view, inventoryId, 'inventoryId');
        if (!inForce(state, view.now).some(({ id }) => id === overrideId)) return { answer: false };
        return { answer: true, appends: [state.append({ type: 'OverrideLifted', overrideId })] };
      },
    });
  }

  /** Replaces the channel's allotment in that class. No places removes it. */
  allot(origin: Origin, raw: unknown): Promise<Allotment> {
    const input = parseInput(allotmentInput, raw);
    return this.store.execute({
      origin,
      streams: [inventoryStream(input.inventoryId)],
      decide(view) {
        const state = inventoryNamed(view, input.inventoryId, 'inventoryId');
        const { channel, places, releaseAt } = input;
        const pool = oneOf(state.layout.pools, input.class, 'class');
        const others = state.terms.allotments.filter((other) => other.pool === pool && other.channel !== channel);
        const room = state.layout.poolSize(state.layout.pools.indexOf(pool)) - sumBy(others, (other) => other.places);
        if (places > room) throw new InputError('places', `only ${room} are not allotted to other channels`);
        const allotment = { channel, pool, places, releaseAt };
        return { answer: allotment, appends: [state.append({ type: 'AllotmentSet', allotment })] };
      },
    });
  }
}

export function inForce(state: InventoryState, now: number): Override[] {
  return state.terms.overrides.filter(({ expiresAt }) => now < expiresAt);
}

/** A class has one limit, so staff's second word on it takes the place of their first. */
function isSameLimit(earlier: Override, later: Override): boolean {
  return (
    earlier.kind === 'BOOKING_LIMIT' &&
    later.kind === 'BOOKING_LIMIT' &&
    isDeepStrictEqual(earlier.scope, later.scope) &&
    later.fares.some((trips) => hasFare(earlier.fares, fareName(trips)))
  );
}

function readRule(
  input: OverrideInput,
  state: InventoryState,
  view: View,
  plans: Pick<Plans, 'need'>,
): Ruling & { scope: Scope } {
  const { kind, floor, limit, bookingLimitId } = input;
  const expect = (field: string, value: unknown, wanted: boolean) => {
    if (wanted !== (value !== undefined))
      throw new InputError(field, `${wanted ? 'is needed for' : 'has no meaning in'} ${kind}`);
  };
  expect('floor', floor, kind === 'BID_PRICE_FLOOR');
  expect('limit', limit, kind === 'LIMIT' || kind === 'BOOKING_LIMIT');
  expect('bookingLimitId', bookingLimitId, kind === 'BOOKING_LIMIT');
  if (kind === 'BOOKING_LIMIT') {
    for (const field of ['from', 'to', 'class', 'family'] as const) expect(field, input[field], false);
    return { kind, limit: limit as number, ...BookingLimits.named(view, plans, state, bookingLimitId as string) };
  }
  const scope = readScope(input, state);
  if (kind === 'BID_PRICE_FLOOR')
    return { kind, scope, floor: parseMoney(floor as string, state.definition.currency, 'floor') };
  return kind === 'LIMIT' ? { kind, scope, limit: limit as number } : { kind, scope };
}

function readScope({ from, to, match, family, class: pool }: OverrideInput, state: InventoryState): Scope {
  if ((from === undefined) !== (to === undefined))
    throw new InputError(from ? 'to' : 'from', 'give both ends or neither');
  const span = from && to ? state.offering.spanOf(from, to, '') : undefined;
  return {
    ...(match === 'TRIP' ? { trip: span } : { segments: span }),
    pool: pool && oneOf(state.layout.pools, pool, 'class'),
    family:
      family &&
      oneOf(
        state.definition.families.map((known) => known.code),
        family,
        'family',
      ),
  };
}

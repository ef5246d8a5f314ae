import { z } from 'zod';
import { code, optional, orDefault, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { View } from '#libs/event-store/command';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import { policyNamed } from '#libs/policies/registry';
import { inventoryNamed, type InventoryState } from '../state/inventory-state.js';
import { everyFare, type Fare } from '../state/offering.js';
import type { Forecast } from './forecast.js';
import { type Network, networkLookup, networkNamed } from './network-state.js';

/** Multiplies the learned demand of the trips and fares that match. What is left out matches anything. */
export interface Adjustment {
  readonly inventoryId?: string;
  /** By their labels. */
  readonly from?: string;
  readonly to?: string;
  readonly pool?: string;
  readonly family?: string;
  readonly factor: number;
  readonly reason?: string;
}

/** How a network's forecast is learned from earlier departures. */
export interface Learning {
  /** An inventory of a comparable line, whose history stands in for the time before this line ran. */
  readonly like?: string;
  readonly adjustments: readonly Adjustment[];
}

export interface LearnedForecast extends Forecast {
  /** In plain words. */
  readonly explanation: string;
}

export function explanationOf(forecast: Forecast | LearnedForecast | undefined): string | undefined {
  return forecast && 'explanation' in forecast ? forecast.explanation : undefined;
}

/** Undefined if staff supplied the forecast, or nothing needs one. A property forecasts as part of each plan. */
export function learningOf({ state: { learning, forecast, policy }, members }: Network): Learning | undefined {
  if (members.some(({ definition }) => definition.kind === 'property')) return undefined;
  const wanted = !forecast && !policyNamed(policy.name)?.needsNoForecast;
  return learning ?? (wanted ? { adjustments: [] } : undefined);
}

const adjustmentInput = z
  .object({
    inventoryId: optional(z.string()),
    from: optional(code),
    to: optional(code),
    class: optional(code),
    family: optional(code),
    factor: z.number().min(0).max(100),
    reason: optional(text()),
  })
  .transform(({ class: pool, ...rest }): Adjustment => ({ ...rest, pool }));

const learningInput = z.object({
  networkId: z.string(),
  likeInventoryId: optional(z.string()),
  adjustments: orDefault(z.array(adjustmentInput).max(200), []),
});

/** Returns the network's id. */
export function setLearning(store: EventStore, origin: Origin, raw: unknown): Promise<string> {
  const input = parseInput(learningInput, raw);
  return store.execute({
    origin,
    streams: networkLookup(input.networkId),
    decide(view) {
      const { state, members } = networkNamed(view, input.networkId);
      const learning = readLearning(input, members, view);
      return { answer: state.id, appends: [state.append({ type: 'LearningSet', learning })] };
    },
  });
}

function readLearning(
  { likeInventoryId: like, adjustments }: z.output<typeof learningInput>,
  members: readonly InventoryState[],
  view: View,
): Learning {
  const { kind } = members[0].definition;
  if (kind === 'property')
    throw new InputError('networkId', 'is a property, which learns its forecast with every plan');
  if (like !== undefined) inventoryNamed(view, like, 'likeInventoryId', kind);
  const matches = (adjustment: Adjustment) =>
    members.some((member) => everyFare(member.offering).some((fare) => applies(adjustment, member, fare)));
  const idle = adjustments.findIndex((adjustment) => !matches(adjustment));
  if (idle >= 0) throw new InputError(`adjustments[${idle}]`, 'matches no trip and fare of the network');
  return { like, adjustments };
}

export function applies(
  adjustment: Adjustment,
  { id, offering }: Pick<InventoryState, 'id' | 'offering'>,
  fare: Fare,
): boolean {
  const { inventoryId = id, from, to, pool = fare.pool, family = fare.family.code } = adjustment;
  const endsMatch = [from, to].every(
    (label, end) => label === undefined || label === offering.labelOf(end ? fare.to : fare.from),
  );
  return inventoryId === id && endsMatch && pool === fare.pool && family === fare.family.code;
}

import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { firstRepeat, optional, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { Append, View } from '#libs/event-store/command';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { inventoryNamed, type InventoryState, inventoryStream } from '../state/inventory-state.js';
import { type CustomerSegment, type Forecast, withSegments } from './forecast.js';
import { forecastInput, readForecast } from './forecast-input.js';
import { FIRST_COME, type Network, networkLookup, networkNamed, networkStream } from './network-state.js';
import { planningBasis } from './planning-basis.js';

export const methodChoiceInput = z.object({ name: text(), options: z.unknown().optional() });

const networkInput = z.object({
  idempotencyKey: optional(text()),
  name: text(),
  inventoryIds: z.array(z.string()).min(2, 'a network needs at least two inventories').max(100),
});
const policyInput = z.object({ networkId: z.string(), policy: methodChoiceInput });

/** The choice with its options filled in, if it can sell these inventories under this forecast. */
export function livePolicy(choice: MethodChoice, members: readonly InventoryState[], forecast: Forecast): MethodChoice {
  const { method, options, policy } = choosePolicy(choice, planningBasis(members, forecast).problem, 'policy.name');
  if (policy.benchmarkOnly) throw new InputError('policy.name', `"${method.name}" is a benchmark, for what-if only`);
  return { name: method.name, options };
}

/** Which inventories are planned together, by what policy, and for what demand. Each method returns the network's id. */
export class Networks {
  constructor(private readonly store: EventStore) {}

  /** It starts on first come, first served, with no forecast. */
  create(origin: Origin, raw: unknown): Promise<string> {
    const input = parseInput(networkInput, raw);
    const { name, inventoryIds } = input;
    const repeated = firstRepeat(inventoryIds, String);
    if (repeated >= 0) throw new InputError(`inventoryIds[${repeated}]`, 'is listed twice');
    const stream = networkStream(uuid());
    return this.store.execute({
      origin,
      streams: [stream, ...inventoryIds.map(inventoryStream)],
      idempotency: this.store.idempotency(origin, input.idempotencyKey, 'createNetwork', input),
      decide(view) {
        const members = inventoryIds.map((id, index) => inventoryNamed(view, id, `inventoryIds[${index}]`));
        for (const [index, { id, terms, definition }] of members.entries()) {
          const fault = (reason: string) => new InputError(`inventoryIds[${index}]`, reason);
          if (terms.networkId !== id) throw fault('is already in a network');
          if (definition.currency !== members[0].definition.currency) throw fault('is priced in another currency');
          if ((definition.kind === 'property') !== (members[0].definition.kind === 'property')) {
            throw fault('a property can be planned together only with other properties');
          }
        }
        const created = view.state(stream).append({ type: 'NetworkCreated', name, inventoryIds });
        const joined = members.map((member) => member.append({ type: 'NetworkJoined', networkId: stream.id }));
        return { answer: stream.id, appends: [created, ...joined] };
      },
    });
  }

  /** Each inventory goes back to the policy and forecast that it had on its own. */
  dissolve(origin: Origin, networkId: string): Promise<string> {
    return this.change(origin, networkId, ({ state, members }) => {
      if (state.name === undefined) throw new InputError('networkId', 'is one inventory on its own');
      const left = members.map((member) => member.append({ type: 'NetworkJoined', networkId: member.id }));
      return [state.append({ type: 'NetworkDissolved' }), ...left];
    });
  }

  /** The controls in force stay until a worker has planned new ones. */
  choosePolicy(origin: Origin, raw: unknown): Promise<string> {
    const { networkId, policy: choice } = parseInput(policyInput, raw);
    return this.change(origin, networkId, ({ state, members }, { now }) => {
      const policy = livePolicy(choice, members, state.forecast ?? { from: now, entries: [] });
      return [state.append({ type: 'PolicyChosen', policy })];
    });
  }

  setForecast(origin: Origin, raw: unknown): Promise<string> {
    const input = parseInput(forecastInput, raw);
    return this.reviseForecast(origin, input.networkId, ({ members }, now) => readForecast(input, members, now));
  }

  /** Leaves the forecast for other fares as it is. */
  setSegments(origin: Origin, networkId: string, segments: readonly CustomerSegment[]): Promise<string> {
    return this.reviseForecast(origin, networkId, ({ state }, now) =>
      withSegments(state.forecast ?? { from: now, entries: [] }, segments),
    );
  }

  /** A forecast that the chosen policy cannot plan for is refused here, rather than failing later in a job. */
  private reviseForecast(origin: Origin, networkId: string, revise: (network: Network, now: number) => Forecast) {
    return this.change(origin, networkId, (network, { now }) => {
      const { state, members } = network;
      const forecast = revise(network, now);
      if (state.policy.name !== FIRST_COME.name)
        choosePolicy(state.policy, planningBasis(members, forecast).problem, 'entries');
      return [state.append({ type: 'ForecastSet', forecast })];
    });
  }

  private change(
    origin: Origin,
    networkId: string,
    decide: (network: Network, view: View) => Append[],
  ): Promise<string> {
    return this.store.execute({
      origin,
      streams: networkLookup(networkId),
      decide(view) {
        const network = networkNamed(view, networkId);
        return { answer: network.state.id, appends: decide(network, view) };
      },
    });
  }
}

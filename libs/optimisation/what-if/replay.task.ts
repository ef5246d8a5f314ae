import type { Service } from '#libs/forecasting/service';
import { type PackedHistory, servicesOf } from '../history/packed-record.js';
import { defineTask } from '../threads/task.js';
import { type Findings, findingsOf, type Lanes } from './findings.js';
import type { RecordedNetwork } from './network-knowledge.js';
import { NetworkReplay } from './network-replay.js';
import { SampledCustomers } from './sampled-customers.js';
import type { Scenario } from './scenario.js';

interface ReplayInput {
  readonly scenario: Scenario;
  /** `series` names the history of each member. */
  readonly networks: readonly (RecordedNetwork & { readonly series: readonly string[] })[];
  readonly histories: ReadonlyMap<string, PackedHistory>;
  readonly lanes: Lanes;
  /** Where this work stands among the parts that its job reports progress over. */
  readonly share: { readonly before: number; readonly of: number };
}

export const task = defineTask(
  import.meta.url,
  ({ scenario, networks, histories, lanes, share }: ReplayInput, context): Findings[] => {
    const services = new Map<string, Service[]>(
      Array.from(histories, ([series, history]) => [series, servicesOf(history, [])]),
    );
    return networks.map((network, at) => {
      context.progress((share.before + at / networks.length) / share.of);
      const own = network.series.map((series) => services.get(series) ?? []);
      const seeded = { seed: scenario.seed, stopped: context.stopped };
      const replayer =
        scenario.customers === 'FORECAST'
          ? new SampledCustomers(network, scenario, seeded)
          : new NetworkReplay(network, own, scenario, seeded);
      return findingsOf(replayer, scenario, lanes);
    });
  },
);

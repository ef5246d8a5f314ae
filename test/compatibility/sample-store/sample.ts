import { expect } from 'vitest';
import { DAY } from '#libs/common/clock';
import type { Client } from '../../support/client.js';
import { ask, type Probe } from '../probes.js';

/** A Monday. The store lives in its own time, whatever the date on which it is made or read. */
export const START = Date.parse('2025-06-02T09:00:00Z');

export const instant = (days: number) => new Date(START + days * DAY).toISOString();
export const date = (days: number) => instant(days).slice(0, 10);

/** What a sale gives that does not depend on new ids, or on which of the free places is picked. */
export const OUTCOME = `__typename ... on Refusal { code }
  ... on Booking { status total { amount currency } charged { amount } refunded { amount } }`;

const mutationOf = (name: string, selection: string, alias = name) =>
  `mutation ($input: ${name[0].toUpperCase()}${name.slice(1)}Input!) { ${alias}: ${name}(input: $input) { ${selection} } }`;

/** A store that is being filled through the API, and the requests to put to it afterwards, in this order. */
export class Sample {
  readonly reads: Probe[] = [];
  readonly repeats: Probe[] = [];
  readonly sales: Probe[] = [];
  readonly jobs: Probe[] = [];
  readonly api: Client;
  /** A channel's client, once there is one. */
  shop: Client;
  private keys = 0;

  constructor(
    readonly berth,
    readonly hurried: Client,
  ) {
    this.api = this.shop = berth.api;
  }

  /** Makes a request now under an idempotency key, to be made again of the restored store. */
  async once(name: string, input: object, selection: string, client = this.api) {
    const variables = { input: { idempotencyKey: `key-${++this.keys}`, ...input } };
    const probe = { about: `${name} again`, key: client.key, query: mutationOf(name, selection), variables };
    const answer = await ask(client.url, probe);
    this.repeats.push({ ...probe, answer });
    return answer[name];
  }

  /** The same for a request that must give a booking. */
  async booked(name: string, input: object, client = this.api) {
    const answer = await this.once(name, input, `${OUTCOME} ... on Booking { id reference }`, client);
    expect(answer, name).toMatchObject({ __typename: 'Booking' });
    return answer;
  }

  read(about: string, query: string, variables?: object, key?: string) {
    this.reads.push({ about, key, query, variables });
  }

  /** To be asked only after the store is frozen. */
  later(about: string, name: string, input: object, selection = OUTCOME) {
    const variables = { input: { idempotencyKey: `key-${++this.keys}`, ...input } };
    this.sales.push({ about, query: mutationOf(name, selection), variables });
  }

  jobLater(about: string, name: string, input: object, result: string) {
    this.jobs.push({ about, query: mutationOf(name, 'id', 'job'), variables: { input }, result });
  }

  async logged(subjectId: string, type: string) {
    const query = `{ log(subjectId: "${subjectId}", types: ["${type}"]) { nodes { id } } }`;
    await expect.poll(async () => (await this.api.run(query)).nodes, { message: type }).not.toEqual([]);
  }

  async isIdle() {
    const [{ behind }] = await this.berth.sql(
      'SELECT max(head.position - checkpoint.position) AS behind FROM log_head head, log_checkpoint checkpoint',
    );
    const { nodes } = await this.api.run('{ jobs(first: 1) { nodes { status } } }');
    return behind === 0 && !['RUNNING', 'WAITING'].includes(nodes[0].status);
  }
}

import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { DAY } from '#libs/common/clock';

export const ADMIN_KEY = 'test-administrator';

export const BOOKING = `id reference status heldUntil total { amount currency } charged { amount } refunded { amount }
  journeys { position status departureId from to partySize class family price { amount } coach seats { coach number } }`;
export const SALE = `__typename ... on Booking { ${BOOKING} } ... on Refusal { code message }`;

/** A train over the named stops, with a fare of 10 a leg for every trip. */
export function train({ stops = ['A', 'B', 'C', 'D'], seats = [4], leaves = Date.now() + 30 * DAY, ...changes } = {}) {
  return {
    code: 'T1',
    currency: 'EUR',
    stops: stops.map((code, stop) => ({ code, time: new Date(leaves + stop * 3_600_000).toISOString() })),
    coaches: seats.map((count, coach) => ({ code: `${coach + 1}`, seats: count })),
    fares: stops.flatMap((from, i) => stops.slice(i + 1).map((to, j) => ({ from, to, price: `${10 * (j + 1)}.00` }))),
    ...changes,
  };
}

/** The public API, as a channel or a member of staff would call it. */
export class Client {
  constructor(
    readonly url: string,
    readonly key = ADMIN_KEY,
  ) {}

  async send(query: string, variables = {}) {
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${this.key}` };
    const response = await fetch(`${this.url}/graphql`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ query, variables }),
    });
    return { status: response.status, ...(await response.json()) };
  }

  /** The value of the operation's first field. Throws on any error. */
  async run(query: string, variables = {}) {
    const { data, errors } = await this.send(query, variables);
    if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
    return Object.values(data)[0] as Awaited<ReturnType<Client['send']>>;
  }

  /** For a mutation `name(input: NameInput!)`. */
  mutate(name: string, input: object, selection = '', type = `${name[0].toUpperCase()}${name.slice(1)}Input`) {
    return this.run(`mutation ($input: ${type}!) { ${name}(input: $input) ${selection && `{ ${selection} }`} }`, {
      input,
    });
  }

  async createDeparture(changes = {}) {
    return (await this.mutate('createDeparture', train(changes), 'id')).id as string;
  }

  book(departureId: string, from: string, to: string, partySize = 1, more = {}) {
    return this.bookAll({ journeys: [{ departureId, from, to, partySize }], ...more });
  }

  bookAll(input: object) {
    const selection = `${SALE} ... on SoldOutError { placesLeft } ... on PriceChangedError { total { amount currency } }`;
    return this.mutate('book', { idempotencyKey: randomUUID(), ...input }, selection);
  }

  cancel(bookingId: string, more = {}) {
    return this.mutate('cancelBooking', { idempotencyKey: randomUUID(), bookingId, ...more }, SALE);
  }

  booking(id: string, selection = BOOKING) {
    return this.run(`query ($id: ID!) { booking(id: $id) { ${selection} } }`, { id });
  }

  departure(id: string, selection: string) {
    return this.run(`query ($id: ID!) { departure(id: $id) { ${selection} } }`, { id });
  }

  async free(id: string) {
    return (await this.departure(id, 'legs { free }')).legs.map(({ free }) => free);
  }

  network(id: string, selection = 'id status controls { version kind plannedAt replanAt }') {
    return this.run(`query ($id: ID!) { network(id: $id) { ${selection} } }`, { id });
  }

  /** Sets a forecast and a policy, and waits for the worker's controls. */
  async optimise(networkId: string, policy: object, entries?: object[]) {
    if (entries) await this.mutate('setForecast', { networkId, entries }, 'id');
    await this.mutate('setPolicy', { networkId, policy }, 'id');
    await expect.poll(async () => (await this.network(networkId)).status).toBe('CURRENT');
    return (await this.network(networkId)).controls;
  }

  /** Waits for a job, and returns its result. Throws if it fails. */
  async result(id: string, selection: string) {
    const read = () => this.run(`query ($id: ID!) { job(id: $id) { status error result { ${selection} } } }`, { id });
    await expect.poll(async () => (await read()).status).toMatch(/COMPLETED|FAILED|CANCELLED/);
    const { status, error, result } = await read();
    if (status !== 'COMPLETED') throw new Error(`The job ended ${status}: ${error}`);
    return result;
  }

  /** A client with a new key of that role. */
  async as(role: string, name = `${role}-${randomUUID()}`) {
    return new Client(this.url, (await this.mutate('createApiKey', { name, role }, 'secret')).secret);
  }
}

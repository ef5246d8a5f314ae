import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '#libs/common/random';
import { Client, SALE, BOOKING } from '../support/client.js';

const STOPS = ['A', 'B', 'C', 'D'];
const MOST_TRIES = 2000;
/** A client that has more live bookings than this cancels one, so that the trains neither fill for good nor empty. */
const MOST_KEPT = 4;

/** Clients that book, hold, confirm, exchange and cancel, and repeat each request until it has an answer. */
export class Workload {
  /** For each booking, the latest answer about it, and the journeys that it has had. */
  readonly bookings = new Map();
  readonly jobs: string[] = [];
  /** Two answers to one request that were not the same. */
  readonly disagreements = [];
  commands = 0;
  retries = 0;

  constructor(
    private readonly apiUrls: () => string[],
    private readonly departureIds: string[],
  ) {}

  async run(seed: number, clients: number, goOn: () => boolean) {
    await Promise.all(Array.from({ length: clients }, (_, client) => this.act(new Random(seed, client), client, goOn)));
  }

  private async act(random: Random, client: number, goOn: () => boolean) {
    let kept = [];
    for (let turn = 0; goOn(); turn++) {
      const send = (name: string, input: object, selection = SALE) =>
        this.insist(
          random,
          (api) => api.mutate(name, { idempotencyKey: `${client} ${turn}`, ...input }, selection),
          true,
        );
      const mine = kept[random.below(kept.length)];
      const roll = random.uniform();
      if (roll < 0.005) await this.askForWork(random);
      else if (mine && (kept.length > MOST_KEPT || roll < 0.2))
        this.end(mine, await send('cancelBooking', { bookingId: mine }));
      else if (mine && roll < 0.45) await this.amend(mine, random, send);
      else {
        const journeys = this.journeys(random);
        const answer = await send('book', { journeys, holdMinutes: roll > 0.8 ? 1 : undefined });
        this.note(answer, journeys.length);
        // Some holds are walked away from, for the workers to expire.
        if (answer.id && roll < 0.998) kept.push(answer.id);
      }
      kept = kept.filter((id) => ['HELD', 'CONFIRMED'].includes(this.bookings.get(id).answer.status));
      this.commands++;
    }
  }

  private async amend(bookingId: string, random: Random, send) {
    const record = this.bookings.get(bookingId);
    if (record.answer.status === 'HELD') return this.end(bookingId, await send('confirmHold', { bookingId }));
    const journeys = this.journeys(random);
    const { booking } = await send(
      'exchangeBooking',
      { bookingId, journeys },
      `... on Exchange { booking { ${BOOKING} } }`,
    );
    if (booking) this.note(booking, journeys.length);
  }

  private async askForWork(random: Random) {
    const id = this.departureIds[random.below(this.departureIds.length)];
    const entries = [{ from: 'A', to: 'D', requests: random.below(40) }];
    await this.insist(random, (api) => api.mutate('setForecast', { networkId: id, entries }, 'id'));
    this.jobs.push((await this.insist(random, (api) => api.run(`mutation { replan(networkId: "${id}") { id } }`))).id);
  }

  private journeys(random: Random) {
    return Array.from({ length: random.uniform() < 0.3 ? 2 : 1 }, () => {
      const from = random.below(3);
      const departureId = this.departureIds[random.below(this.departureIds.length)];
      return {
        departureId,
        from: STOPS[from],
        to: STOPS[from + 1 + random.below(3 - from)],
        partySize: 1 + random.below(3),
      };
    });
  }

  /** The only reason for a refusal here is a hold that has run out. */
  private end(bookingId: string, answer) {
    this.note(answer.id ? answer : { ...this.bookings.get(bookingId).answer, status: 'EXPIRED' });
  }

  private note(answer, added = 0) {
    if (answer.id) this.bookings.set(answer.id, { answer, items: (this.bookings.get(answer.id)?.items ?? 0) + added });
  }

  /** Now and then an answer is treated as lost on its way back, and the request is sent again. */
  private async insist(random: Random, request, repeatable = false) {
    const first = await this.untilAnswered(random.below(1000), request);
    if (!repeatable || random.uniform() > 0.05) return first;
    const second = await this.untilAnswered(random.below(1000), request);
    if (JSON.stringify(first) !== JSON.stringify(second)) this.disagreements.push({ first, second });
    return first;
  }

  private async untilAnswered(start: number, request) {
    for (let attempt = 0; attempt < MOST_TRIES; attempt++) {
      const urls = this.apiUrls();
      try {
        return await request(new Client(urls[(start + attempt) % urls.length]));
      } catch (error) {
        // Any other answer from Berth is a fault in it. An error with no code is a connection that failed.
        if (error.code !== undefined && error.code !== 'UNAVAILABLE') throw error;
        this.retries++;
        await sleep(100);
      }
    }
    throw new Error(`No answer in ${MOST_TRIES} tries`);
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { request as post } from 'undici';
import { Random } from '#libs/common/random';
import { ADMIN_KEY, Client, train } from '../support/client.js';

export const SEATS_IN_COACH = 25;
/** The channel of one client in eight. */
export const PARTNER = 'partner';

const CLIENTS = 64;
const STOPS = ['A', 'B', 'C', 'D'];
const MOST_TRIES = 2000;
/** A client that has this many live bookings cancels one, so that the trains stay nearly full however long the run. */
const MOST_KEPT = 4;
const BOOKING = 'id status journeys { seats { number } }';
const REFUSAL = '... on Refusal { code }';

/** Spends a fraction of the time that `fetch` does, which leaves the cores to Berth. */
class LeanClient extends Client {
  override async send(query: string, variables = {}) {
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${this.key}` };
    const body = JSON.stringify({ query, variables });
    const response = await post(`${this.url}/graphql`, { method: 'POST', headers, body });
    const answer = await response.body.json();
    if (response.statusCode === 503) throw Object.assign(new Error('Try again'), { code: 'UNAVAILABLE' });
    return answer;
  }
}

/** Clients that book, hold, confirm, exchange and cancel, and repeat each request until it has an answer. */
export class Workload {
  /** For each booking, the status and seats that were last told, and how many items it has had. */
  readonly bookings = new Map();
  /** Two answers to one request that were not the same. */
  readonly disagreements = [];
  readonly plans: string[] = [];
  /** Trains whose seats were due to be named as soon as they were made, which only a job does. */
  readonly lateTrains: string[] = [];
  /** How many of each kind of command had each outcome. */
  readonly outcomes: Record<string, Record<string, number>> = {};
  commands = 0;
  retries = 0;
  repeats = 0;
  partnerKey = ADMIN_KEY;

  private constructor(
    private readonly apiUrls: () => string[],
    readonly departureIds: string[],
  ) {}

  static async onNewTrains(apiUrls: () => string[]) {
    const [api, seats, ids] = [new Client(apiUrls()[0]), Array(3).fill(SEATS_IN_COACH), []];
    for (const assignment of ['SEAT_AT_BOOKING', 'SEAT_AT_BOOKING', 'COACH_AT_BOOKING', 'DEFERRED'])
      ids.push(await api.createDeparture({ seats, assignment }));
    return new Workload(apiUrls, ids);
  }

  /** `jobShare` of the commands call for a job. The first error stops all the clients, and is thrown when they have. */
  async run(seed: number, goOn: () => boolean, jobShare = 0) {
    const errors = [];
    const clients = Array.from({ length: CLIENTS }, (_, client) =>
      this.act(seed, client, () => goOn() && !errors.length, jobShare).catch((error) => errors.push(error)),
    );
    await Promise.all(clients);
    if (errors.length) throw errors[0];
  }

  private async act(seed: number, client: number, goOn: () => boolean, jobShare: number) {
    const random = new Random(seed, client);
    const key = client % 8 ? ADMIN_KEY : this.partnerKey;
    let kept = [];
    for (let turn = 0; goOn(); turn++) {
      const idempotencyKey = `${seed} ${client} ${turn}`;
      const send = async (kind: string, name: string, input: object, selection = `... on Booking { ${BOOKING} }`) => {
        const request = (api) => api.mutate(name, { idempotencyKey, ...input }, `${selection} ${REFUSAL}`);
        const answer = await this.insist(random, request, key);
        this.count(kind, answer.code);
        return answer;
      };
      const mine = kept[random.below(kept.length)];
      const roll = random.uniform();
      if (roll < jobShare) await this.askForJobs(random, idempotencyKey);
      else if (mine && (kept.length >= MOST_KEPT || roll < 0.2))
        this.end(mine, await send('cancel', 'cancelBooking', { bookingId: mine }));
      else if (mine && roll < 0.45) await this.amend(mine, random, send);
      else {
        const journeys = this.journeys(random);
        const holdMinutes = roll > 0.8 ? 1 : undefined;
        const trains = new Set(journeys.map(({ departureId }) => departureId)).size;
        const kind = `${holdMinutes ? 'hold' : 'book'}${trains > 1 ? ' two trains' : ''}`;
        const answer = await send(kind, 'book', { journeys, holdMinutes });
        this.note(answer, journeys.length);
        // Some holds are walked away from, and left to expire.
        if (answer.id && roll < 0.9995) kept.push(answer.id);
      }
      kept = kept.filter((id) => ['HELD', 'CONFIRMED'].includes(this.bookings.get(id).status));
    }
  }

  private async amend(bookingId: string, random: Random, send) {
    if (this.bookings.get(bookingId).status === 'HELD')
      return this.end(bookingId, await send('confirm', 'confirmHold', { bookingId }));
    const journeys = this.journeys(random);
    const selection = `... on Exchange { booking { ${BOOKING} } }`;
    const { booking } = await send('exchange', 'exchangeBooking', { bookingId, journeys }, selection);
    if (booking) this.note(booking, journeys.length);
  }

  private async askForJobs(random: Random, idempotencyKey: string) {
    const id = this.departureIds[random.below(this.departureIds.length)];
    const entries = [{ from: 'A', to: 'D', requests: random.below(12) }];
    await this.untilAnswered(random, (api) => api.mutate('setForecast', { networkId: id, entries }, 'id'));
    const replan = `mutation { replan(networkId: "${id}") { id } }`;
    this.plans.push((await this.untilAnswered(random, (api) => api.run(replan))).id);
    const late = train({ idempotencyKey, assignment: 'DEFERRED', leaves: Date.now() + 1_800_000 });
    this.lateTrains.push((await this.insist(random, (api) => api.mutate('createDeparture', late, 'id'))).id);
    this.count('call for jobs');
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

  private count(kind: string, outcome = 'accepted') {
    const counts = (this.outcomes[kind] ??= {});
    counts[outcome] = (counts[outcome] ?? 0) + 1;
    this.commands++;
  }

  /** The only reason for a refusal here is a hold that has run out. */
  private end(bookingId: string, answer) {
    if (answer.id) this.note(answer);
    else this.bookings.get(bookingId).status = 'EXPIRED';
  }

  private note({ id, status, journeys }, added = 0) {
    if (!id) return;
    const seats = journeys.map((journey) => journey.seats.map(({ number }) => number).join());
    this.bookings.set(id, { status, seats, items: (this.bookings.get(id)?.items ?? 0) + added });
  }

  /** Now and then an answer is treated as lost on its way back, and the request is sent again. */
  private async insist(random: Random, request, key = ADMIN_KEY) {
    const first = await this.untilAnswered(random, request, key);
    if (random.uniform() > 0.05) return first;
    const second = await this.untilAnswered(random, request, key);
    this.repeats++;
    if (JSON.stringify(first) !== JSON.stringify(second)) this.disagreements.push({ first, second });
    return first;
  }

  private async untilAnswered(random: Random, request, key = ADMIN_KEY) {
    const start = random.below(1000);
    for (let attempt = 0; attempt < MOST_TRIES; attempt++) {
      const urls = this.apiUrls();
      try {
        return await request(new LeanClient(urls[(start + attempt) % urls.length], key));
      } catch (error) {
        // Any other answer from Berth is a fault in it.
        if (!/^(UNAVAILABLE|ECONN\w+|EPIPE|UND_ERR_SOCKET)$/.test(error.code)) throw error;
        this.retries++;
        if (attempt > 0) await sleep(100);
      }
    }
    throw new Error(`No answer in ${MOST_TRIES} tries`);
  }
}

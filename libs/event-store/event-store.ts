import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Clock } from '#libs/common/clock';
import { UnavailableError } from '#libs/common/unavailable-error';
import { Batch, MissingStreams, type Outcome, viewOf } from './batch.js';
import { type Command, Detour, type Projection, type StreamChange, type View } from './command.js';
import { type Database, isOutage, isUniqueViolation, type Sql } from './database.js';
import { HotStates, type Slot } from './hot-states.js';
import { findRecords, type Idempotency, idempotencyOf } from './idempotency.js';
import { lockStreams } from './log.js';
import { type Origin, type State, type Stream, SYSTEM } from './stream.js';

const MOST_IN_BATCH = 256;
const MOST_WAITING = 10_000;
const MOST_DETOURS = 500;
/** A second try finds the answer that another process stored under the key, or draws another booking reference. */
const TRIES_AFTER_CLASH = 2;

interface Pending {
  readonly command: Command<unknown>;
  readonly streams: readonly Stream[];
  readonly writes: boolean;
  readonly settle: (outcome: Outcome) => void;
}

/**
 * Decides waiting commands in order and commits them, across streams, in one transaction. A batch locks its streams,
 * catches up with what other processes wrote, decides, and answers only after the commit.
 */
export class EventStore {
  /** Told of each batch that is committed, for metrics. */
  onCommit?: (changes: Iterable<StreamChange>, seconds: number) => void;
  private readonly states: HotStates;
  private readonly waiting: Pending[] = [];
  private draining?: Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly project: Projection,
    readonly clock: Clock,
    logger: Logger,
  ) {
    this.states = new HotStates(database.pool, logger);
  }

  get waitingCount(): number {
    return this.waiting.length;
  }

  execute<Answer>(command: Command<Answer>): Promise<Answer> {
    return this.submit(command, true);
  }

  /** Looks at states that hold everything committed before the call and nothing uncommitted. */
  read<Answer>(streams: readonly Stream[], look: (view: View) => Answer): Promise<Answer> {
    return this.submit({ origin: SYSTEM, streams, decide: (view) => ({ answer: look(view) }) }, false);
  }

  /** The state if it is in memory. It may be behind the log or ahead of it, so it is only good for a guess. */
  peek<S extends State>(stream: Stream<S>): S | undefined {
    return this.states.peek(stream)?.state;
  }

  /** Keys are kept apart by channel. `request` is the name of the operation and its validated input. */
  idempotency({ channel }: Origin, key: string | undefined, ...request: unknown[]): Idempotency | undefined {
    return key === undefined ? undefined : idempotencyOf(this.database.secret, channel, key, request);
  }

  async drained(): Promise<void> {
    await this.draining;
  }

  private async submit<Answer>(command: Command<Answer>, writes: boolean): Promise<Answer> {
    const streams = [...command.streams];
    if (command.creates) for (const stream of streams) this.states.assumeEmpty(stream);
    for (let detours = 0; detours < MOST_DETOURS; detours++) {
      if (this.waiting.length >= MOST_WAITING) throw new UnavailableError('Too many requests are waiting');
      // Loaded out here, so that a cold state does not hold up a batch.
      const cold = streams.filter((stream) => !this.states.peek(stream));
      if (cold.length > 0) await Promise.all(cold.map(async (stream) => this.states.load(stream)));
      const outcome = await new Promise<Outcome>((settle) => {
        this.waiting.push({ command, streams, writes, settle });
        this.draining ??= this.drain();
      });
      if ('answer' in outcome) return outcome.answer as Answer;
      if (outcome.thrown instanceof MissingStreams) streams.push(...outcome.thrown.streams);
      else if (outcome.thrown instanceof Detour) await outcome.thrown.prepare();
      else throw outcome.thrown;
    }
    throw new UnavailableError('The inventory is changing too fast to decide this request');
  }

  private async drain(): Promise<void> {
    // Lets requests that have already arrived join the batch.
    await nextTurn();
    while (this.waiting.length > 0) await this.run(this.waiting.splice(0, MOST_IN_BATCH));
    this.draining = undefined;
  }

  /** Settles every command, and never throws. A batch that fails is halved until the culprit stands alone. */
  private async run(pending: readonly Pending[], tries = TRIES_AFTER_CLASH): Promise<void> {
    const unsettled = new Set(pending);
    try {
      await this.attempt(pending, (one, outcome) => unsettled.delete(one) && one.settle(outcome));
    } catch (thrown) {
      const rest = [...unsettled];
      if (rest.length > 1 && !isOutage(thrown)) {
        await this.run(rest.slice(0, rest.length >> 1));
        await this.run(rest.slice(rest.length >> 1));
      } else if (isUniqueViolation(thrown) && tries > 0) {
        await this.run(rest, tries - 1);
      } else {
        for (const { settle } of rest) settle({ thrown });
      }
    }
  }

  private async attempt(pending: readonly Pending[], settle: (one: Pending, outcome: Outcome) => void): Promise<void> {
    const slots = new Map<string, Slot>();
    for (const { streams } of pending) {
      for (const stream of streams) if (!slots.has(stream.name)) slots.set(stream.name, await this.states.load(stream));
    }
    const answerReads = async (sql: Sql) => {
      await this.states.catchUp(sql, [...slots.values()]);
      const view = viewOf(slots, this.clock());
      for (const one of pending) if (!one.writes) settle(one, look(one.command, view));
    };
    const writes = pending.filter((one) => one.writes);
    if (writes.length === 0) return answerReads(this.database.pool);

    const locked = new Map(writes.flatMap(({ streams }) => streams.map(({ name }) => [name, slots.get(name) as Slot])));
    const keys = writes.flatMap(({ command }) => command.idempotency?.key ?? []);
    const startedAt = performance.now();
    const outcomes: Outcome[] = [];
    let batch: Batch | undefined;
    try {
      await this.database.readThenWrite(lockStreams(locked.keys()), async (sql) => {
        const [, records] = await Promise.all([answerReads(sql), findRecords(sql, keys)]);
        batch = new Batch(locked, records, this.clock());
        for (const { command } of writes) outcomes.push(batch.decide(command));
        return batch.statements(this.project);
      });
      for (const name of batch?.changes.keys() ?? []) this.states.committed(locked.get(name) as Slot);
      this.onCommit?.(batch?.changes.values() ?? [], (performance.now() - startedAt) / 1000);
      // A turn later, so that Postgres locks and reads for the next batch while these answers go out.
      setImmediate(() => writes.forEach((one, index) => settle(one, outcomes[index])));
    } catch (error) {
      for (const name of batch?.changes.keys() ?? []) this.states.discard(name);
      throw error;
    }
  }
}

function look(command: Command<unknown>, view: View): Outcome {
  try {
    return command.decide(view);
  } catch (thrown) {
    return { thrown };
  }
}

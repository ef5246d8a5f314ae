import { groupBy } from '#libs/common/arrays';
import { isoTime } from '#libs/common/clock';
import type { Attachment, Command, Decision, Projection, StreamChange, View } from './command.js';
import type { Statement } from './database.js';
import type { Slot } from './hot-states.js';
import { type IdempotencyRecord, insertRecords, KeyReusedError } from './idempotency.js';
import { appendEvents } from './log.js';
import type { Recorded, State, Stream } from './stream.js';

export type Outcome = { readonly answer: unknown } | { readonly thrown: unknown };

/** Thrown by a view that is asked for streams that the batch does not hold. */
export class MissingStreams {
  constructor(readonly streams: readonly Stream[]) {}
}

export function viewOf(slots: ReadonlyMap<string, Slot>, now: number): View {
  const states = <S extends State>(streams: readonly Stream<S>[]) =>
    streams.map(({ name }) => {
      const slot = slots.get(name);
      if (!slot) throw new MissingStreams(streams);
      return slot.state as S;
    });
  return { now, states, state: (stream) => states([stream])[0] };
}

/** Commands decided one after another, each seeing the events of those before, to be committed together. */
export class Batch {
  readonly changes = new Map<string, StreamChange>();
  private readonly events: Recorded[] = [];
  private readonly attachments: Attachment[] = [];
  private readonly records: IdempotencyRecord[] = [];
  private readonly view: View;
  private readonly at: string;

  constructor(
    private readonly locked: ReadonlyMap<string, Slot>,
    private readonly answered: Map<string, IdempotencyRecord>,
    now: number,
  ) {
    this.view = viewOf(locked, now);
    this.at = isoTime(now);
  }

  /** Throws only if a state refuses an event, after which the batch cannot be trusted. */
  decide(command: Command<unknown>): Outcome {
    const { idempotency, origin } = command;
    const earlier = idempotency && this.answered.get(idempotency.key);
    if (earlier) return earlier.fingerprint === idempotency.fingerprint ? earlier : { thrown: new KeyReusedError() };

    let decision: Decision<unknown>;
    try {
      decision = command.decide(this.view);
      for (const { stream } of decision.appends ?? []) this.view.state(stream);
    } catch (thrown) {
      return { thrown };
    }

    const { answer, appends = [], attachments = [] } = decision;
    for (const { stream, event } of appends) {
      const slot = this.locked.get(stream.name) as Slot;
      const { actor, channel } = origin;
      this.apply(slot, { stream: stream.name, version: ++slot.version, actor, channel, at: this.view.now, event });
    }
    this.attachments.push(...attachments);
    if (idempotency) {
      const record = { key: idempotency.key, fingerprint: idempotency.fingerprint, answer, at: this.at };
      this.answered.set(record.key, record);
      this.records.push(record);
    }
    return { answer };
  }

  /** Made as they are asked for, so that Postgres can start on the first. */
  *statements(project: Projection): Generator<Statement> {
    yield* insertRecords(this.records);
    for (const [write, attachments] of groupBy(this.attachments, (attachment) => attachment.write)) {
      yield* write(attachments.map(({ row }) => row as never));
    }
    yield* project([...this.changes.values()]);
    yield* appendEvents(this.events);
  }

  private apply({ stream, state }: Slot, recorded: Recorded): void {
    const change = this.changes.get(stream.name) ?? { stream, state, events: [], effects: [] };
    this.changes.set(stream.name, change);
    change.events.push(recorded);
    change.effects.push(state.apply(recorded));
    this.events.push(recorded);
  }
}

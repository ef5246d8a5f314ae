import type { Statement } from './database.js';
import type { Idempotency } from './idempotency.js';
import type { RowWriter } from './rows.js';
import type { DomainEvent, Origin, Recorded, State, Stream } from './stream.js';

/** The states as they stand at the moment of a decision. Keep no reference to them afterwards. */
export interface View {
  readonly now: number;
  /** A stream that the command did not name is fetched, and the command decided again. */
  state<S extends State>(stream: Stream<S>): S;
  states<S extends State>(streams: readonly Stream<S>[]): S[];
}

export interface Command<Answer> {
  readonly origin: Origin;
  /** The streams that `decide` is expected to read. */
  readonly streams: readonly Stream[];
  /** They are expected to have no events, so fetching them ahead of the batch would only cost time. */
  readonly creates?: boolean;
  /** With this, the answer is stored, and so must be JSON. */
  readonly idempotency?: Idempotency;
  /** Changes nothing and may be run several times. What it throws fails this command alone. */
  decide(view: View): Decision<Answer>;
}

export interface Decision<Answer> {
  readonly answer: Answer;
  readonly appends?: readonly Append[];
  /** Rows kept outside the log that are committed with the events. */
  readonly attachments?: readonly Attachment[];
}

export interface Append {
  readonly stream: Stream;
  readonly event: DomainEvent;
}

export interface Attachment {
  readonly write: RowWriter<never>;
  readonly row: unknown;
}

export function attach<Row>(write: RowWriter<Row>, row: Row): Attachment {
  return { write, row };
}

/**
 * Thrown by `decide` when it needs something slow first, such as a solver's answer. The rest of the batch goes on,
 * `prepare` runs with no lock held, and the command is decided again on the state as it is by then.
 */
export class Detour {
  constructor(readonly prepare: () => Promise<unknown>) {}
}

/** What a batch did to one stream. */
export interface StreamChange<S extends State = State> {
  readonly stream: Stream<S>;
  /** After the events. */
  readonly state: S;
  readonly events: Recorded[];
  /** What `apply` returned for each event. */
  readonly effects: ReturnType<S['apply']>[];
}

/** The statements that bring read tables up to date, within the transaction that commits the events. */
export type Projection = (changes: readonly StreamChange[]) => Statement[];

export interface DomainEvent {
  readonly type: string;
}

/** Who caused an event. */
export interface Origin {
  /** `user:<name>`, `key:<name>` or `system`. */
  readonly actor: string;
  readonly channel: string;
}

export const SYSTEM: Origin = { actor: 'system', channel: 'direct' };

export interface Recorded<Event extends DomainEvent = DomainEvent> extends Origin {
  readonly stream: string;
  /** Counts the stream's events from 1. */
  readonly version: number;
  readonly at: number;
  readonly event: Event;
}

export interface Logged<Event extends DomainEvent = DomainEvent> extends Recorded<Event> {
  /** Counts the whole log from 1, in the order of commit and with no gaps. */
  readonly position: number;
}

/** What a stream's events add up to. `apply` never solves, draws or reads the clock. */
export interface State<Event extends DomainEvent = DomainEvent> {
  /** Returns what changed, for the projections. */
  apply(recorded: Recorded<Event>): unknown;
}

/** A kind of stream. */
export interface Aggregate<S extends State = State> {
  readonly name: string;
  initial(id: string): S;
  /** Roughly how many records the state holds, which bounds the memory that hot states take. */
  weight?(state: S): number;
  /** A snapshot is only a cache: one of another `format` is ignored, so change that whenever the state's shape does. */
  readonly snapshot?: { readonly format: number; save(state: S): unknown; restore(id: string, saved: unknown): S };
}

export interface Stream<S extends State = State> {
  readonly aggregate: Aggregate<S>;
  readonly id: string;
  readonly name: string;
}

export function streamOf<S extends State>(aggregate: Aggregate<S>, id: string): Stream<S> {
  return { aggregate, id, name: `${aggregate.name}/${id}` };
}

export function idOfStream(name: string): string {
  return name.slice(name.indexOf('/') + 1);
}

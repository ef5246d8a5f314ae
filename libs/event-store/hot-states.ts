import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import type { Sql } from './database.js';
import { LOG_PAGE, readAfter } from './log.js';
import type { State, Stream } from './stream.js';

/** A state in memory, and how much of its stream it has seen. */
export interface Slot<S extends State = State> {
  readonly stream: Stream<S>;
  readonly state: S;
  version: number;
  /** The version of the last snapshot that this process read or wrote. */
  saved: number;
}

/** In records such as bookings, each about a kilobyte. An empty state counts as a few. */
const MOST_WEIGHT = 400_000;
const EMPTY_WEIGHT = 20;
const SNAPSHOT_INTERVAL = 2000;

/** The states in use, kept within a bound. Any of them can be dropped and loaded again from the log. */
export class HotStates {
  private readonly slots = new LRUCache<string, { slot: Slot }>({
    maxSize: MOST_WEIGHT,
    // Capped, so that one very large state cannot push all the others out, or be refused itself.
    sizeCalculation: ({ slot }) => Math.min(EMPTY_WEIGHT + weightOf(slot), MOST_WEIGHT / 4),
  });
  private readonly loading = new Map<string, Promise<Slot>>();

  constructor(
    private readonly sql: Sql,
    private readonly logger: Logger,
  ) {}

  peek<S extends State>(stream: Stream<S>): Slot<S> | undefined {
    return this.slots.get(stream.name)?.slot as Slot<S> | undefined;
  }

  /** The state may be behind the log. */
  load<S extends State>(stream: Stream<S>): Slot<S> | Promise<Slot<S>> {
    const hot = this.peek(stream);
    if (hot) return hot;
    let loading = this.loading.get(stream.name);
    if (!loading) {
      loading = this.loadCold(stream).finally(() => this.loading.delete(stream.name));
      this.loading.set(stream.name, loading);
    }
    return loading as Promise<Slot<S>>;
  }

  /** Starts from no events without asking the database. Like any state, it is caught up before it is used. */
  assumeEmpty(stream: Stream): void {
    if (this.peek(stream) || this.loading.has(stream.name)) return;
    this.committed({ stream, state: stream.aggregate.initial(stream.id), version: 0, saved: 0 });
  }

  /** For a state that holds events that were not committed. */
  discard(stream: string): void {
    this.slots.delete(stream);
  }

  /** Call it when every event that the slot has seen is committed. */
  committed(slot: Slot): void {
    this.slots.set(slot.stream.name, { slot });
    const { snapshot } = slot.stream.aggregate;
    // Restoring a record costs about as much as applying an event, so a stream that only grows gains nothing by it.
    if (!snapshot || slot.version - slot.saved < Math.max(SNAPSHOT_INTERVAL, 2 * weightOf(slot))) return;
    slot.saved = slot.version;
    this.sql
      .query(
        `INSERT INTO stream_snapshot VALUES ($1, $2, $3, $4) ON CONFLICT (stream)
         DO UPDATE SET version = excluded.version, format = excluded.format, state = excluded.state`,
        [slot.stream.name, slot.version, snapshot.format, JSON.stringify(snapshot.save(slot.state))],
      )
      .catch((err: unknown) => this.logger.warn({ err, stream: slot.stream.name }, 'A snapshot was not saved'));
  }

  async catchUp(sql: Sql, slots: readonly Slot[]): Promise<void> {
    const byName = new Map(slots.map((slot) => [slot.stream.name, slot]));
    for (let more = true; more;) {
      const events = await readAfter(
        sql,
        slots.map(({ stream, version }) => ({ stream: stream.name, version })),
      );
      for (const recorded of events) {
        const slot = byName.get(recorded.stream) as Slot;
        try {
          slot.state.apply(recorded);
        } catch (error) {
          this.discard(recorded.stream);
          throw error;
        }
        slot.version = recorded.version;
      }
      more = events.length >= LOG_PAGE;
    }
  }

  private async loadCold(stream: Stream): Promise<Slot> {
    const { version, state } = (await this.readSnapshot(stream)) ?? {
      version: 0,
      state: stream.aggregate.initial(stream.id),
    };
    const slot = { stream, state, version, saved: version };
    await this.catchUp(this.sql, [slot]);
    this.committed(slot);
    return slot;
  }

  private async readSnapshot({ aggregate: { snapshot }, id, name }: Stream) {
    if (!snapshot) return undefined;
    const { rows } = await this.sql.query<{ version: number; state: string }>(
      'SELECT version, state FROM stream_snapshot WHERE stream = $1 AND format = $2',
      [name, snapshot.format],
    );
    return rows.length > 0
      ? { version: rows[0].version, state: snapshot.restore(id, JSON.parse(rows[0].state)) }
      : undefined;
  }
}

function weightOf({ stream, state }: Slot): number {
  return stream.aggregate.weight?.(state) ?? 0;
}

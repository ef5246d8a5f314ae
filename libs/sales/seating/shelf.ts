import type { EventStore } from '#libs/event-store/event-store';
import { type Origin, type Recorded, type State, type Stream, streamOf } from '#libs/event-store/stream';

interface Coded {
  readonly code: string;
}

type ShelfEvent =
  | { readonly type: `${string}Saved`; readonly entry: Coded }
  | { readonly type: `${string}Deleted`; readonly code: string };

class Entries implements State<ShelfEvent> {
  readonly byCode = new Map<string, Coded>();

  apply({ event }: Recorded<ShelfEvent>): void {
    if ('entry' in event) this.byCode.set(event.entry.code, event.entry);
    else this.byCode.delete(event.code);
  }
}

const shelves = { name: 'shelf', initial: () => new Entries() };

/** Layouts that are kept by their code, for inventories to take copies of. All of one sort share a stream. */
export class Shelf<Entry extends Coded> {
  private readonly stream: Stream<Entries>;

  /** `noun` begins the names of its events. */
  constructor(
    private readonly store: EventStore,
    name: string,
    private readonly noun: string,
  ) {
    this.stream = streamOf(shelves, name);
  }

  all(): Promise<ReadonlyMap<string, Entry>> {
    return this.store.read([this.stream], (view) => new Map(view.state(this.stream).byCode as Map<string, Entry>));
  }

  /** Replaces any entry with the same code. */
  put(origin: Origin, entry: Entry): Promise<Entry> {
    const { stream } = this;
    const event: ShelfEvent = { type: `${this.noun}Saved`, entry };
    return this.store.execute({
      origin,
      streams: [stream],
      decide: () => ({ answer: entry, appends: [{ stream, event }] }),
    });
  }

  /** Says whether there was such an entry. */
  delete(origin: Origin, code: string): Promise<boolean> {
    const { stream } = this;
    const event: ShelfEvent = { type: `${this.noun}Deleted`, code };
    return this.store.execute({
      origin,
      streams: [stream],
      decide(view) {
        const known = view.state(stream).byCode.has(code);
        return { answer: known, appends: known ? [{ stream, event }] : [] };
      },
    });
  }
}

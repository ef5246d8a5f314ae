/** A subscription's stream. An id that is already waiting is not queued again, so a slow reader cannot fill memory. */
export class ChangedIds implements AsyncIterableIterator<string> {
  private readonly waiting = new Set<string>();
  private readonly stopListening: () => void;
  private wake?: () => void;
  private ended = false;

  constructor(only: string | null | undefined, listen: (listener: (id: string) => void) => () => void) {
    this.stopListening = listen((id) => {
      if (only && id !== only) return;
      this.waiting.add(id);
      this.wake?.();
    });
  }

  async next(): Promise<IteratorResult<string>> {
    while (!this.ended && this.waiting.size === 0) await new Promise<void>((wake) => (this.wake = wake));
    if (this.ended) return { done: true, value: undefined };
    const [value] = this.waiting;
    this.waiting.delete(value);
    return { done: false, value };
  }

  async return(): Promise<IteratorResult<string>> {
    this.ended = true;
    this.stopListening();
    this.wake?.();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

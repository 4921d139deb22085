/** Subscribers to one kind of event. */
export class Listeners<Event> {
  private readonly listeners = new Set<{ readonly call: (event: Event) => void }>();
  private held: Event[] | undefined;

  /** False when nobody listens, so that an event need not be built. */
  get isHeard(): boolean {
    return this.listeners.size > 0;
  }

  add(call: (event: Event) => void): () => void {
    const listener = { call };
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  emit(event: Event): void {
    if (this.held) {
      this.held.push(event);
      return;
    }
    for (const { call } of this.listeners) {
      try {
        call(event);
      } catch (error) {
        // It still surfaces, as an uncaught exception, but cannot leave the tables half updated.
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }

  /** Keeps back the events of `work` until it ends, so that no listener sees half a batch. */
  after<Result>(work: () => Result): Result {
    const held: Event[] = [];
    this.held = held;
    try {
      return work();
    } finally {
      this.held = undefined;
      for (const event of held) this.emit(event);
    }
  }
}

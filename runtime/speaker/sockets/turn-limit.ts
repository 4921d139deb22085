const PER_TURN = 100;

/** Runs an action at once, unless many have run in this turn of the event loop. Then it waits for a later one. */
export class TurnLimit {
  private readonly waiting = new Set<() => void>();
  private started = 0;

  run(action: () => void): void {
    if (this.started === PER_TURN) return void this.waiting.add(action);
    if (this.started++ === 0) setImmediate(() => this.beginTurn());
    action();
  }

  cancel(action: () => void): void {
    this.waiting.delete(action);
  }

  private beginTurn(): void {
    this.started = 0;
    for (const action of this.waiting) {
      if (this.started === PER_TURN) return;
      this.waiting.delete(action);
      this.run(action);
    }
  }
}

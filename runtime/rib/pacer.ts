import { setImmediate as nextTurn } from "node:timers/promises";

/** Milliseconds of work in one turn of the event loop. */
const SLICE = 10;

/** Cuts a series of jobs into slices of time, between which keepalives and HTTP get their turn. */
export class Pacer {
  private sliceEnd = performance.now() + SLICE;

  /** Waits for the next turn if this slice is used up. */
  async pace(): Promise<void> {
    if (performance.now() < this.sliceEnd) return;
    await nextTurn();
    this.sliceEnd = performance.now() + SLICE;
  }

  /** Runs a job to its end. `around` is called with the work of each slice. */
  async run<Result>(
    job: Iterator<unknown, Result>,
    around: <Value>(work: () => Value) => Value = (work) => work(),
  ): Promise<Result> {
    for (;;) {
      await this.pace();
      const step = around(() => this.advance(job));
      if (step.done) return step.value;
    }
  }

  private advance<Result>(job: Iterator<unknown, Result>): IteratorResult<unknown, Result> {
    for (;;) {
      const step = job.next();
      if (step.done || performance.now() >= this.sliceEnd) return step;
    }
  }
}

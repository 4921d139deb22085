/** Milliseconds of work in one turn of the event loop. */
const SLICE = 10;

/** Runs long jobs a step at a time and in turn, leaving the event loop free for keepalives and HTTP. */
export class Scheduler {
  private readonly jobs: Iterator<unknown>[] = [];
  private isAwake = false;

  add(job: Iterator<unknown>): void {
    this.jobs.push(job);
    this.wake();
  }

  /** Starts at once, so that a short job is over when this returns. */
  run(job: Iterator<unknown>): void {
    if (!advance(job, performance.now() + SLICE)) this.add(job);
  }

  /** Drops the jobs that wait, so that they do not keep the process alive. */
  abandon(): void {
    this.jobs.length = 0;
  }

  private wake(): void {
    if (this.isAwake || this.jobs.length === 0) return;
    this.isAwake = true;
    setImmediate(() => {
      this.work();
      this.isAwake = false;
      this.wake();
    });
  }

  private work(): void {
    const until = performance.now() + SLICE;
    do {
      const job = this.jobs.shift();
      if (!job) return;
      if (!advance(job, until)) this.jobs.push(job);
    } while (performance.now() < until);
  }
}

/** Whether the job ended before the time did. */
function advance(job: Iterator<unknown>, until: number): boolean {
  while (!job.next().done) if (performance.now() >= until) return false;
  return true;
}

/** Milliseconds of work in one turn of the event loop. */
const SLICE = 10;
/** The milliseconds that all the jobs started in one turn may take together, as when many sessions end at once. */
const STARTING_TIME = 100;

/** Runs long jobs a step at a time and in turn, leaving the event loop free for keepalives and HTTP. */
export class Scheduler {
  private readonly jobs: Iterator<unknown>[] = [];
  private isAwake = false;
  private spentStarting = 0;

  add(job: Iterator<unknown>): void {
    this.jobs.push(job);
    this.wake();
  }

  /** Starts at once, so that a short job is over when this returns, unless this turn has been long already. */
  run(job: Iterator<unknown>): void {
    const start = performance.now();
    if (this.spentStarting >= STARTING_TIME || !advance(job, start + SLICE)) this.jobs.push(job);
    this.spentStarting += performance.now() - start;
    this.wake();
  }

  /** Drops the jobs that wait, so that they do not keep the process alive. */
  abandon(): void {
    this.jobs.length = 0;
  }

  private wake(): void {
    if (this.isAwake) return;
    this.isAwake = true;
    setImmediate(() => {
      this.spentStarting = 0;
      this.work();
      this.isAwake = false;
      if (this.jobs.length > 0) this.wake();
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

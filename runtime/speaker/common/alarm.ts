/** `setTimeout` takes no more milliseconds than this. */
const LONGEST_WAIT = 2 ** 31 - 1;

/** One timer that can be set again and again. Times are those of `performance.now()`. */
export class Alarm {
  dueAt = Infinity;
  private timer: NodeJS.Timeout | undefined;
  private ringing: NodeJS.Immediate | undefined;

  after(seconds: number, ring: () => void): void {
    this.at(performance.now() + seconds * 1000, ring);
  }

  at(time: number, ring: () => void): void {
    this.cancel();
    this.dueAt = time;
    if (time === Infinity) return;
    const wait = Math.ceil(Math.max(0, Math.min(time - performance.now(), LONGEST_WAIT)));
    this.timer = setTimeout(() => {
      // Sockets are read first: after a stall of our own, the keepalive that saves a session may be waiting.
      this.ringing = setImmediate(() => {
        if (performance.now() < time) return this.at(time, ring);
        this.dueAt = Infinity;
        ring();
      });
    }, wait);
  }

  cancel(): void {
    clearTimeout(this.timer);
    clearImmediate(this.ringing);
    this.dueAt = Infinity;
  }
}

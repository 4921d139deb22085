import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs synchronous work to its end, so that it can clean up. A signal that comes meanwhile takes effect afterwards. */
export async function uninterrupted<Result>(work: () => Result): Promise<Result> {
  // A signal that has a listener already does not end the process at once.
  const fatal = SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => void (received ??= signal);
  for (const signal of fatal) process.on(signal, note);
  try {
    return work();
  } finally {
    // Signals arrive when the event loop polls, which it has done by the second turn.
    await nextTurn();
    await nextTurn();
    for (const signal of fatal) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  }
}

interface Dispatcher {
  dispatch(options: object, handler: object): boolean;
}

/** A timer set for longer fires at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;
/** Node's fetch gives up after this long without headers or data, whatever its signal allows. */
const IDLE_LIMIT_MS = 300_000;
/** No server closes an idle connection sooner. */
const SHORTEST_KEEP_ALIVE_MS = 1000;

/** Passes each request to the dispatcher that fetch would have used, so that a proxy set there still applies. */
const dispatcher: Dispatcher = {
  dispatch(options, handler) {
    const version = "onRequestStart" in handler ? 2 : 1;
    const shared = Reflect.get(globalThis, Symbol.for(`undici.globalDispatcher.${version}`)) as Dispatcher;
    return shared.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler);
  },
};

/** What to add to a fetch's options so that only `timeout` ends it. A browser ignores it. */
export function withoutIdleLimits(timeout: number): object {
  return timeout < IDLE_LIMIT_MS ? {} : { dispatcher };
}

export function checkedTimeout(timeout: number): number {
  if (timeout > 0) return timeout;
  throw new RangeError("The timeout must be a positive number of milliseconds");
}

export function startTimer(timeout: number, expire: () => void): ReturnType<typeof setTimeout> {
  return setTimeout(expire, Math.min(checkedTimeout(timeout), LONGEST_TIMEOUT));
}

/**
 * While a program is busy, as it is checking a large body, fetch cannot see that a server closed an idle connection,
 * and would send the next request into it. Between two timers the event loop has read every socket.
 */
export async function noticeClosedConnections(lastUsed: number): Promise<void> {
  if (performance.now() - lastUsed < SHORTEST_KEEP_ALIVE_MS) return;
  for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setTimeout(resolve));
}

// Gives a watch its end: the caller's signal, a loop that is left, or a time limit.
import { checkOptions } from "../../restconf/client/arguments.js";
import type { RestconfClient } from "../../restconf/client/client.js";
import { startTimer } from "../../restconf/client/timeouts.js";
import { formatNlri } from "../routes/format.js";
import type { ListedRoute, Query } from "../tables/filter.js";
import { idOf, type RouteChange, watchRoutes } from "./watch.js";

export interface WatchOptions {
  readonly signal?: AbortSignal;
  /** Milliseconds between two readings where there is no event stream. The default is 500. */
  readonly interval?: number;
}

export interface WaitOptions extends WatchOptions {
  /** Milliseconds to wait. The default is 30,000. */
  readonly timeout?: number;
}

const WATCH_OPTIONS = ["signal", "interval"];
const DEFAULT_INTERVAL = 500;
const DEFAULT_TIMEOUT = 30_000;

/** An abort ends the loop quietly, since that is how a watch is stopped. */
export async function* watchChanges(
  client: RestconfClient,
  query: Query,
  options: WatchOptions,
): AsyncGenerator<RouteChange> {
  checkOptions("watch", options, WATCH_OPTIONS);
  const { signal, end } = linkedTo(options.signal);
  try {
    for await (const changes of watchRoutes(client, query, options.interval ?? DEFAULT_INTERVAL, signal))
      yield* changes;
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    end();
  }
}

/** The routes that match, once there is one or once there is none. */
export async function waitUntil(
  client: RestconfClient,
  query: Query,
  goal: "present" | "gone",
  options: WaitOptions,
): Promise<ListedRoute[]> {
  checkOptions(goal === "present" ? "waitFor" : "waitUntilGone", options, [...WATCH_OPTIONS, "timeout"]);
  const { timeout = DEFAULT_TIMEOUT, interval = DEFAULT_INTERVAL, signal: outer } = options;
  const routes = new Map<string, ListedRoute>();
  const { signal, end } = linkedTo(outer);
  const timer = startTimer(timeout, () => {
    const [route] = routes.values();
    const failure = route ? `${formatNlri(route)} was still there` : `no route matched ${query.description}`;
    end(new DOMException(`After ${timeout} ms, ${failure}`, "TimeoutError"));
  });
  try {
    for await (const changes of watchRoutes(client, query, interval, signal)) {
      for (const { action, ...route } of changes) {
        if (action === "put") routes.set(idOf(route), route);
        else routes.delete(idOf(route));
      }
      if (routes.size > 0 === (goal === "present")) break;
    }
    return [...routes.values()];
  } finally {
    clearTimeout(timer);
    end();
  }
}

function linkedTo(outer: AbortSignal | undefined): { signal: AbortSignal; end: (reason?: unknown) => void } {
  const controller = new AbortController();
  const follow = (): void => end(outer?.reason);
  const end = (reason?: unknown): void => {
    outer?.removeEventListener("abort", follow);
    controller.abort(reason);
  };
  outer?.addEventListener("abort", follow);
  if (outer?.aborted) follow();
  return { signal: controller.signal, end };
}

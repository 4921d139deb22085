// Keeps a server's routes and neighbors current. It only reads.
import type { Snapshot } from "../../runtime/mvpn/analysis/snapshot.js";
import { type NeighborStatus, readNeighbors } from "../../runtime/mvpn/tables/neighbors.js";
import { RestconfClient } from "../../runtime/restconf/client/client.js";
import { type Table, tableOf } from "./table.js";

export interface LiveState {
  readonly table?: Table;
  readonly neighbors?: readonly NeighborStatus[];
  /** Why the server cannot be read just now. */
  readonly failure?: string | undefined;
}

const STREAMS = ["/restconf/streams/rib/json", "/restconf/streams/vpn-rib/json"];
const POLL_MS = 2000;
const SHORTEST_PAUSE_MS = 250;
/** A large table is read at most a fifth of the time. */
const PAUSE_PER_LOAD = 4;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Runs for as long as the page is open. */
export async function followServer(report: (change: LiveState) => void): Promise<never> {
  const client = new RestconfClient({ url: location.origin });
  /** Gives text that changes when a neighbor's routes do, which the streams show only for best paths. */
  const pollNeighbors = async (): Promise<string> => {
    const { neighbors } = await readNeighbors(client);
    report({ neighbors });
    return JSON.stringify(neighbors.map(({ state, routes, messages }) => [state, routes, messages.received.UPDATE]));
  };
  for (;;) {
    // A hidden tab holds no stream, since a browser allows a server only six connections.
    while (document.hidden)
      await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    const watch = new Watch();
    try {
      await watch.ready();
      const started = performance.now();
      const before = await pollNeighbors();
      report({ table: tableOf(await readSnapshot()), failure: undefined });
      await sleep(Math.max(SHORTEST_PAUSE_MS, PAUSE_PER_LOAD * (performance.now() - started)));
      while (!(await watch.changesWithin(POLL_MS)) && !document.hidden && (await pollNeighbors()) === before);
    } catch (error) {
      report({ failure: error instanceof Error ? error.message : String(error) });
      await sleep(POLL_MS);
    } finally {
      watch.close();
    }
  }
}

async function readSnapshot(): Promise<Snapshot> {
  const response = await fetch(`${location.origin}/ui/snapshot.json`);
  if (!response.ok) throw new Error(`The server answered ${response.status}`);
  return (await response.json()) as Snapshot;
}

/** Listens until the first event, and then hangs up: one is reason enough to read again, and millions may follow. */
class Watch {
  private readonly sources = STREAMS.map((path) => new EventSource(location.origin + path));
  private readonly opened = Promise.all(
    this.sources.map((source) => new Promise((resolve) => (source.onopen = resolve))),
  );
  private readonly changed = new Promise<true>((resolve) => {
    const end = (): void => {
      this.close();
      resolve(true);
    };
    for (const source of this.sources) for (const type of ["message", "error"]) source.addEventListener(type, end);
  });

  /** From then on no change is missed. */
  ready(): Promise<unknown> {
    return Promise.race([this.opened, this.changed]);
  }

  changesWithin(ms: number): Promise<boolean> {
    return Promise.race([this.changed, sleep(ms).then(() => false)]);
  }

  close(): void {
    for (const source of this.sources) source.close();
  }
}

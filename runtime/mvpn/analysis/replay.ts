// Replays captured messages to the routes that are still announced at the end.
import type { Update } from "../../bgp/messages.js";
import type { Route, RouteFamily } from "../../bgp/model.js";
import { CaptureDecoder, type CaptureEvent, describeErrors, placeOf, type Sender } from "../../capture/index.js";
import { summarize } from "../routes/summarize.js";
import { upsert } from "./collections.js";
import type { PeerRoute } from "./explanation.js";
import { SessionStarts } from "./session-starts.js";
import { listed } from "./story.js";
import { counted } from "./text.js";

type Table = Map<string, PeerRoute>;

const CHUNK_SIZE = 1 << 16;

/** `name` is that of the input, and of its one peer if it does not say who sent what. */
export function replay(name: string, capture: Uint8Array, addPath?: boolean): Replay {
  const result = new Replay(name);
  const decoder = new CaptureDecoder({ addPath });
  for (let at = 0; at < capture.length; at += CHUNK_SIZE) {
    for (const event of decoder.push(capture.subarray(at, at + CHUNK_SIZE))) result.apply(event);
  }
  for (const event of decoder.end()) result.apply(event);
  result.end();
  return result;
}

class Replay {
  messages = 0;
  /** What was damaged, discarded or dropped, each with its place. */
  readonly notes: string[] = [];
  /** By session, then by sender. */
  private readonly sessions = new Map<string, Map<string, Table>>();
  private readonly starts = new SessionStarts();

  constructor(private readonly name: string) {}

  *routes(): Generator<PeerRoute> {
    for (const tables of this.sessions.values()) for (const table of tables.values()) yield* table.values();
  }

  apply(event: CaptureEvent): void {
    const note = (text: string): void =>
      void this.notes.push([this.name, placeOf(event.origin), text].filter(Boolean).join(": "));
    if (event.kind === "message") {
      this.messages++;
      for (const error of describeErrors(event)) note(error);
      if (event.message) this.starts.observe(event.message, event.sender);
      if (event.message?.type === "update") this.update(event.message, event.sender, note);
    } else if (event.kind === "session-end") {
      const tables = [...(this.sessions.get(event.session)?.values() ?? [])];
      const lost = tables.reduce((sum, { size }) => sum + size, 0);
      this.sessions.delete(event.session);
      if (lost === 0) return;
      const peers = [...new Set(tables.flatMap((table) => table.values().next().value?.peer ?? []))];
      const from = event.session === "" || peers.length === 0 ? "" : ` from ${listed(peers)}`;
      note(
        `${event.reason}; the session's ${counted(lost, "route")}${from} no longer ${lost > 1 ? "count" : "counts"}`,
      );
    } else note(event.reason);
  }

  /** These go first, since they bear on every finding and only the first notes are shown. */
  end(): void {
    this.notes.unshift(...this.starts.notes().map((text) => `${this.name}: ${text}`));
  }

  private update(
    { family, withdrawFamily, withdraw, rejected, announce }: Update<RouteFamily>,
    sender: Sender,
    note: (text: string) => void,
  ): void {
    const tables = upsert(this.sessions, sender.session, () => new Map<string, Table>());
    const table = upsert(tables, sender.key, (): Table => new Map());
    const keyOf = (of: RouteFamily | undefined, route: (typeof withdraw)[number]): string =>
      `${of} ${route["path-id"]} ${route["route-key"]}`;
    const peer = sender.rib === "loc-rib" ? undefined : (sender.identifier ?? sender.address ?? this.name);
    for (const route of withdraw) table.delete(keyOf(withdrawFamily, route));
    for (const route of rejected) table.delete(keyOf(family, route));
    for (const route of announce) {
      const key = keyOf(family, route);
      const earlier = sender.address === undefined ? table.get(key) : undefined;
      const receiver = earlier && replacedReceiver(earlier.route, route);
      if (receiver)
        note(`this join replaces the equal one of ${receiver}; if two PEs sent them, give each a file of its own`);
      table.set(key, { family: family!, route, peer });
    }
  }
}

/** Only a reflector, which says so by ORIGINATOR_ID, has reason to send one join for two PEs in turn. */
function replacedReceiver(earlier: Route, later: Route): string | undefined {
  const [before, after] = [summarize(earlier), summarize(later)];
  const isSuspect = after.type.endsWith("-join") && !after.originatorId && before.nextHop !== after.nextHop;
  return isSuspect ? before.nextHop : undefined;
}

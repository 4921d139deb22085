// The BGP messages inside one router's BMP messages (RFC 7854, section 4).
import { u16At } from "../../bgp/octets/reader.js";
import { type Emit, NO_FACTS, type Origin, type SessionFacts } from "../items.js";
import { MessageScanner } from "../scanner.js";
import { SessionWatcher, type Side } from "../session.js";
import { BmpType, BODY_AT, COMMON_HEADER_SIZE, type PeerHeader, peerKey, readPeerHeader } from "./header.js";

const KINDS: ReadonlyMap<number, Origin["bmp"]> = new Map([
  [BmpType.ROUTE_MONITORING, "route-monitoring"],
  [BmpType.PEER_DOWN, "peer-down"],
  [BmpType.PEER_UP, "peer-up"],
  [BmpType.ROUTE_MIRRORING, "route-mirroring"],
]);
const OTHER_NAMES: ReadonlyMap<number, string> = new Map([
  [BmpType.STATISTICS, "Statistics Report"],
  [BmpType.INITIATION, "Initiation"],
  [BmpType.TERMINATION, "Termination"],
]);
const DOWN_REASONS: ReadonlyMap<number, string> = new Map([
  [1, "the router sent a NOTIFICATION"],
  [2, "the router closed the session"],
  [3, "the peer sent a NOTIFICATION"],
  [4, "the peer closed the session"],
  [5, "it is no longer monitored"],
  [6, "the router closed the instance"],
]);
const WITH_NOTIFICATION = [1, 3];
/** The local address and both ports come before the OPENs. */
const OPENS_AT = 20;
const BGP_LENGTH_AT = 16;
const TLV_HEADER_SIZE = 4;
const MIRRORED_MESSAGE = 0;
const MAX_PEERS = 100_000;
const ROUTER: Side = 0;
const PEER: Side = 1;

export class BmpMessages {
  private readonly sessions = new Map<string, SessionWatcher>();
  private readonly skipped = new Map<string, number>();

  constructor(private readonly emit: Emit) {}

  read(message: Uint8Array, place: Origin): void {
    const type = message[COMMON_HEADER_SIZE - 1]!;
    const bmp = KINDS.get(type);
    if (bmp === undefined) {
      const name = OTHER_NAMES.get(type) ?? `of type ${type}`;
      return void this.skipped.set(name, (this.skipped.get(name) ?? 0) + 1);
    }
    if (message.length <= BODY_AT) return this.fail(place, "the BMP message ends before its content");
    const header = readPeerHeader(message);
    const peer = bmp === "route-monitoring" ? { ...header.peer, rib: header.rib } : header.peer;
    const time = header.time ?? place.time;
    const origin: Origin = { ...place, ...(time && { time }), bmp, peer };
    const body = message.subarray(BODY_AT);
    if (bmp === "route-monitoring") this.scan(body, origin, () => this.factsOf(header));
    else if (bmp === "peer-up") this.readPeerUp(body, origin, header);
    else if (bmp === "peer-down") this.readPeerDown(body, origin, header);
    else this.readMirrored(body, origin, header);
  }

  /** Says what was skipped since the last call. */
  reportSkipped(): void {
    const counts = [...this.skipped].map(([name, count]) => `${count} ${name}`).join(", ");
    this.skipped.clear();
    if (counts)
      this.emit({ kind: "note", origin: {}, reason: `skipped BMP messages that hold no BGP message: ${counts}` });
  }

  /** Routers differ in which of their RIBs they report with path identifiers, so what was agreed is only likely. */
  private factsOf({ peer, rib, fourOctetAs }: PeerHeader): SessionFacts {
    const agreed = this.sessions.get(peerKey(peer))?.factsOf(rib.startsWith("adj-rib-in") ? PEER : ROUTER);
    return { options: { addPath: agreed?.options.addPath, fourOctetAs }, certain: false };
  }

  private readPeerUp(body: Uint8Array, origin: Origin, { peer }: PeerHeader): void {
    const session = new SessionWatcher();
    if (this.sessions.size === MAX_PEERS) this.sessions.delete(this.sessions.keys().next().value!);
    this.sessions.set(peerKey(peer), session);
    let at = OPENS_AT;
    for (const side of [ROUTER, PEER]) {
      const length = at + BGP_LENGTH_AT + 2 <= body.length ? u16At(body, at + BGP_LENGTH_AT) : 0;
      if (length === 0) return this.fail(origin, "the BMP Peer Up message ends before both OPENs");
      this.scan(body.subarray(at, at + length), origin, (open) => session.factsFor(open, side));
      at += length;
    }
  }

  private readPeerDown(body: Uint8Array, origin: Origin, { peer }: PeerHeader): void {
    const code = body[0]!;
    const reason = `peer ${peer.address} is down: ${DOWN_REASONS.get(code) ?? `reason ${code}`}`;
    this.sessions.delete(peerKey(peer));
    this.emit({ kind: "disconnection", origin, cause: "peer-down", reason });
    this.emit({ kind: "note", origin, reason });
    if (WITH_NOTIFICATION.includes(code)) this.scan(body.subarray(1), origin, () => NO_FACTS);
  }

  private readMirrored(body: Uint8Array, origin: Origin, header: PeerHeader): void {
    for (let at = 0; at < body.length; ) {
      const start = at + TLV_HEADER_SIZE;
      const end = start > body.length ? Infinity : start + u16At(body, at + 2);
      if (end > body.length) return this.fail(origin, "a TLV runs past the end of the BMP Route Mirroring message");
      if (u16At(body, at) === MIRRORED_MESSAGE)
        this.scan(body.subarray(start, end), origin, () => this.factsOf(header));
      at = end;
    }
  }

  private scan(bytes: Uint8Array, origin: Origin, factsFor: (message: Uint8Array) => SessionFacts): void {
    const scanner = new MessageScanner(this.emit, factsFor);
    scanner.push(bytes, origin);
    scanner.flush();
  }

  private fail(origin: Origin, reason: string): void {
    this.emit({ kind: "error", origin, reason });
  }
}

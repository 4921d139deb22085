import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onTestFinished, vi } from "vitest";
import { decodeMessage } from "../../../runtime/bgp/decode.js";
import { encodeAnnouncements, encodeMessage, encodeWithdrawals } from "../../../runtime/bgp/encode.js";
import { ROUTE_FAMILIES } from "../../../runtime/bgp/families.js";
import { Framer } from "../../../runtime/bgp/framer.js";
import type { ControlMessage, Message, Open } from "../../../runtime/bgp/messages.js";
import type { RouteFamily } from "../../../runtime/bgp/model.js";
import { negotiate } from "../../../runtime/bgp/negotiate.js";
import type { SessionOptions } from "../../../runtime/bgp/options.js";
import { idOf, type OpenOptions, openOf } from "./messages.js";

/** Waits for a check to stop throwing, or for a condition to hold. */
export function until<Value>(check: () => Value | Promise<Value>) {
  const attempt = async () => {
    const value = await check();
    if (value === false) throw new Error(`never true: ${String(check)}`);
    return value;
  };
  return vi.waitFor(attempt, { timeout: 60_000, interval: 5 });
}

/** A BGP peer that does only what a test tells it to, and keeps what it is sent. */
export class ScriptedPeer {
  readonly messages: Message<RouteFamily>[] = [];
  /** The UPDATEs that were not End-of-RIB, as they came. */
  readonly updates: Uint8Array[] = [];
  readonly table = new Map<string, any>();
  private inbound: SessionOptions = {};
  private outbound: SessionOptions = {};

  constructor(readonly socket: Socket) {
    const framer = new Framer(65535);
    onTestFinished(() => void socket.destroy());
    // A reset shows in a test as a missing message.
    socket.on("error", () => socket.destroy());
    socket.on("data", (chunk) => {
      framer.push(chunk);
      for (let bytes = framer.next(); bytes; bytes = framer.next()) this.take(bytes);
    });
  }

  static async connect(port: number, from: string, host = "127.0.0.1") {
    const socket = connect({ host, port, localAddress: from });
    const peer = new ScriptedPeer(socket);
    await once(socket, "connect");
    return peer;
  }

  /** Each incoming connection is added to `connections`. */
  static async listen(host: string) {
    const connections: ScriptedPeer[] = [];
    const server = createServer((socket) => connections.push(new ScriptedPeer(socket)));
    onTestFinished(() => void server.close());
    await once(server.listen({ host, port: 0 }), "listening");
    const accepted = (index = 0) => until(() => connections[index] ?? false) as Promise<ScriptedPeer>;
    return { port: (server.address() as AddressInfo).port, connections, accepted };
  }

  get routes() {
    return [...this.table.values()];
  }

  get ids() {
    return this.routes.map(idOf).sort((a, b) => a - b);
  }

  received(type: Message["type"]): Promise<any> {
    return until(() => this.messages.find((message) => message.type === type) ?? false);
  }

  /** The code and subcode of the NOTIFICATION that ends the connection. */
  async closingNotification() {
    const { code, subcode } = await this.received("notification");
    await until(() => this.socket.destroyed);
    return `${code}/${subcode}`;
  }

  async establish(options: OpenOptions = {}) {
    const ours = openOf(options);
    const theirs: Open = await this.received("open");
    [this.inbound, this.outbound] = [negotiate(theirs, ours, ROUTE_FAMILIES), negotiate(ours, theirs, ROUTE_FAMILIES)];
    // Without this, attributes that must not cross an AS boundary would be dropped before a test saw them.
    this.inbound = { ...this.inbound, external: false };
    this.send(ours, { type: "keepalive" });
    await this.received("keepalive");
    return this;
  }

  send(...messages: (ControlMessage | Uint8Array)[]) {
    this.socket.write(Buffer.concat(messages.map((each) => (each instanceof Uint8Array ? each : encodeMessage(each)))));
  }

  announce(routes: any[], family: RouteFamily = "ipv4") {
    this.send(...encodeAnnouncements(family, routes, this.outbound));
  }

  withdraw(routes: any[], family: RouteFamily = "ipv4") {
    this.send(...encodeWithdrawals(family, routes, this.outbound));
  }

  private take(bytes: Uint8Array) {
    const message = decodeMessage(bytes, { ...this.inbound, families: ROUTE_FAMILIES });
    this.messages.push(message);
    if (message.type !== "update" || message.endOfRib) return;
    this.updates.push(Uint8Array.from(bytes));
    const slot = (family: unknown, entry: any) => [family, entry["route-key"], entry["path-id"]].join();
    for (const entry of message.withdraw) this.table.delete(slot(message.withdrawFamily, entry));
    for (const entry of message.announce) this.table.set(slot(message.family, entry), entry);
  }
}

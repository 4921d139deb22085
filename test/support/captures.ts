// Builds the inputs of `decode`, from the formats' own layouts.
import { Buffer } from "node:buffer";
import type { CaptureItem } from "../../runtime/capture/items.js";
import { CaptureReader } from "../../runtime/capture/reader.js";

export const fromHex = (text: string) => Buffer.from(text.replace(/\s/g, ""), "hex");
export const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");
export const joined = (...parts: Uint8Array[]) => Buffer.concat(parts);

export function uint(size: number, value: number | bigint, littleEndian = false) {
  const bytes = fromHex(value.toString(16).padStart(2 * size, "0"));
  return littleEndian ? bytes.reverse() : bytes;
}

export function message(type: number, body: Uint8Array = new Uint8Array()) {
  return joined(Buffer.alloc(16, 0xff), uint(2, 19 + body.length), uint(1, type), body);
}

export const KEEPALIVE = message(4);

/** `addPath` is the mode for IPv4 MCAST-VPN: 1 receive, 2 send, 3 both. */
export function open({ addPath = 0, fourOctetAs = true, extended = false } = {}) {
  const capabilities = fromHex(
    `0104 0001 0005 ${fourOctetAs ? "4104 0000fde8" : ""} ${extended ? "0600" : ""} ${addPath ? `4504 0001 05 0${addPath}` : ""}`,
  );
  const parameter = joined(fromHex("02"), uint(1, capabilities.length), capabilities);
  return message(1, joined(fromHex("04 fde8 005a c0000201"), uint(1, parameter.length), parameter));
}

export function updateOf(...attributes: Uint8Array[]) {
  const all = joined(...attributes);
  return message(2, joined(uint(2, 0), uint(2, all.length), all));
}

export function attribute(flags: number, code: number, value: Uint8Array) {
  return joined(uint(1, flags | 0x10), uint(1, code), uint(2, value.length), value);
}

/** An Intra-AS I-PMSI A-D route with the distinguisher 0:65000:`number`, from 192.0.2.1. */
export const intraAsRoute = (number: number) => joined(fromHex("010c 0000 fde8"), uint(4, number), fromHex("c0000201"));

export function update(number: number, { pathId = -1, asPath = "", extra = new Uint8Array() as Uint8Array } = {}) {
  const route = joined(pathId < 0 ? new Uint8Array() : uint(4, pathId), intraAsRoute(number));
  const reach = attribute(0x80, 14, joined(fromHex("0001 05 04 c0000201 00"), route));
  return updateOf(reach, fromHex("40010100"), attribute(0x40, 2, fromHex(asPath)), extra);
}

export const SYN = 0x02;
export const FIN = 0x11;

export interface SegmentOptions {
  sequence: number;
  payload?: Uint8Array;
  flags?: number;
  /** From the server to the client. */
  back?: boolean;
  port?: number;
  clientPort?: number;
  ipv6?: boolean;
}

/** An IP packet between the client 192.0.2.1 or 2001:db8::1 and the server 192.0.2.2 or 2001:db8::2. */
export function ipPacket(options: SegmentOptions) {
  const { sequence, payload = new Uint8Array(), flags = 0x18, back, port = 179, clientPort = 50000, ipv6 } = options;
  const inOrder = (client: Uint8Array, server: Uint8Array) => (back ? joined(server, client) : joined(client, server));
  const tcp = joined(
    inOrder(uint(2, clientPort), uint(2, port)),
    uint(4, sequence >>> 0),
    fromHex("00000000 80"),
    uint(1, flags),
    fromHex("ffff 0000 0000 0101080a 00000001 00000002"),
    payload,
  );
  const address = (host: number) => fromHex(`${ipv6 ? "20010db8".padEnd(30, "0") : "c00002"}0${host}`);
  const addresses = inOrder(address(1), address(2));
  if (ipv6) return joined(fromHex("60000000"), uint(2, tcp.length), fromHex("06 40"), addresses, tcp);
  return joined(fromHex("4500"), uint(2, 20 + tcp.length), fromHex("0001 4000 40 06 0000"), addresses, tcp);
}

export const ethertypeOf = (packet: Uint8Array) => fromHex(packet[0]! >> 4 === 6 ? "86dd" : "0800");

export function ethernet(packet: Uint8Array, tags = "") {
  return joined(fromHex(`020000000002 020000000001 ${tags}`), ethertypeOf(packet), packet);
}

export const frame = (options: SegmentOptions) => ethernet(ipPacket(options));

/** The frames of a connection on which each side sends its payloads in turn. */
export function conversation(turns: [side: "client" | "server", payload: Uint8Array][], options = {}) {
  const next = { client: 1001, server: 9001 };
  const handshake = [
    { sequence: 1000, flags: SYN },
    { sequence: 9000, flags: SYN | 0x10, back: true },
  ];
  const data = turns.map(([side, payload]) => {
    next[side] += payload.length;
    return { sequence: next[side] - payload.length, payload, back: side === "server" };
  });
  return [...handshake, ...data].map((segment) => frame({ ...segment, ...options }));
}

/** 2020-09-13T12:26:40Z */
const SECONDS = 1_600_000_000;

export function pcap(frames: Uint8Array[], { linkType = 1, littleEndian = true, nanoseconds = false } = {}) {
  const word = (value: number) => uint(4, value, littleEndian);
  const version = joined(uint(2, 2, littleEndian), uint(2, 4, littleEndian));
  return joined(
    word(nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4),
    version,
    ...[0, 0, 262144, linkType].map(word),
    Buffer.concat(frames.flatMap((bytes) => [word(SECONDS), word(250), word(bytes.length), word(bytes.length), bytes])),
  );
}

export function block(type: number, body: Uint8Array, littleEndian = true) {
  const padded = joined(body, Buffer.alloc(-body.length & 3));
  const length = uint(4, padded.length + 12, littleEndian);
  return joined(uint(4, type, littleEndian), length, padded, length);
}

export function pcapng(frames: Uint8Array[], { linkType = 1, littleEndian = true, nanoseconds = false } = {}) {
  const field = (size: number, value: number | bigint) => uint(size, value, littleEndian);
  const resolution = nanoseconds ? [field(2, 9), field(2, 1), fromHex("09000000 00000000")] : [];
  const ticks = BigInt(SECONDS) * 10n ** (nanoseconds ? 9n : 6n) + 250n;
  const packet = (bytes: Uint8Array) =>
    joined(
      ...[0, ticks >> 32n, ticks & 0xffffffffn, bytes.length, bytes.length].map((value) => field(4, value)),
      bytes,
    );
  return joined(
    block(0x0a0d0d0a, joined(field(4, 0x1a2b3c4d), field(2, 1), field(2, 0), Buffer.alloc(8, 0xff)), littleEndian),
    block(1, joined(field(2, linkType), field(2, 0), field(4, 262144), ...resolution), littleEndian),
    ...frames.map((bytes) => block(6, packet(bytes), littleEndian)),
  );
}

export function mrtRecord(type: number, subtype: number, body: Uint8Array) {
  return joined(uint(4, SECONDS), uint(2, type), uint(2, subtype), uint(4, body.length), body);
}

/** A BGP4MP record of the peer 192.0.2.1 or 2001:db8::1. */
export function mrtMessage(subtype: number, bytes: Uint8Array, { microseconds = false, ipv6 = false } = {}) {
  const asSize = [4, 7, 9, 11].includes(subtype) ? 4 : 2;
  const prefix = ipv6 ? "20010db8".padEnd(30, "0") : "c00002";
  const peers = fromHex(`0000 000${ipv6 ? 2 : 1} ${prefix}01 ${prefix}02`);
  const body = joined(uint(asSize, 65001), uint(asSize, 65000), peers, bytes);
  return microseconds ? mrtRecord(17, subtype, joined(uint(4, 250), body)) : mrtRecord(16, subtype, body);
}

export function readCapture(input: Uint8Array | string, chunkSize = Infinity) {
  const bytes = Buffer.from(input);
  const reader = new CaptureReader();
  const items: CaptureItem[] = [];
  for (let at = 0; at < bytes.length; at += chunkSize) items.push(...reader.push(bytes.subarray(at, at + chunkSize)));
  return [...items, ...reader.end()];
}

/** Messages as hex and problems as text, in order. */
export function outline(input: Uint8Array | string, chunkSize?: number) {
  return readCapture(input, chunkSize)
    .filter(({ kind }) => kind !== "disconnection")
    .map((item) => (item.kind === "message" ? hexOf(item.bytes) : `${item.kind}: ${item.reason}`));
}

export function hexDump(
  bytes: Uint8Array,
  line: (offset: number, pairs: string[], text: string) => string,
  width = 16,
) {
  const lines = [];
  for (let at = 0; at < bytes.length; at += width) {
    const row = Buffer.from(bytes.subarray(at, at + width));
    lines.push(line(at, hexOf(row).match(/../g)!, row.toString("latin1").replace(/[^ -~]/g, ".")));
  }
  return `${lines.join("\n")}\n`;
}

export function bmp(type: number, ...content: Uint8Array[]) {
  const body = joined(...content);
  return joined(fromHex("03"), uint(4, 6 + body.length), uint(1, type), body);
}

/** The per-peer header of 192.0.2.`host` or 2001:db8::`host`, in AS 65001. */
export function bmpPeer(host: number, { flags = 0, type = 0, distinguisher = "00".repeat(8) } = {}) {
  const address = flags & 0x80 ? "20010db8".padEnd(30, "0") : "c00002".padStart(30, "0");
  const numbers = [uint(4, 65001), uint(4, 0x0a000000 + host), uint(4, SECONDS), uint(4, 250)];
  return joined(uint(1, type), uint(1, flags), fromHex(distinguisher + address), uint(1, host), ...numbers);
}

export const bmpPeerUp = (host: number, sent: Uint8Array, received: Uint8Array) =>
  bmp(3, bmpPeer(host), Buffer.alloc(20), sent, received);

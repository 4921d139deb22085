// The property behind both the quick test of the capture readers and the long run of `npm run fuzz`.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { encodeAnnouncements } from "../../runtime/bgp/encode.js";
import { interpret } from "../../runtime/capture/interpret.js";
import { route, vpnRoute } from "../bench/workload.js";
import {
  bmp,
  bmpPeer,
  bmpPeerUp,
  conversation,
  fromHex,
  hexDump,
  hexOf,
  joined,
  KEEPALIVE,
  message,
  mrtMessage,
  open,
  pcap,
  pcapng,
  readCapture,
  update,
} from "./captures.js";

const MESSAGES = [
  open({ addPath: 3, extended: true }),
  KEEPALIVE,
  message(3, fromHex("0602 03 627965")),
  message(5, fromHex("0001 00 05")),
  update(1, { pathId: 7, asPath: "0202 0000fde8 0000fde9" }),
  ...encodeAnnouncements("ipv4", [0, 1, 2, 3, 4, 5, 6].map(route)),
  ...encodeAnnouncements("vpn-ipv4", [vpnRoute(0), vpnRoute(1)]),
  ...encodeAnnouncements("vpn-ipv6", [vpnRoute(0, "ipv6")]),
  ...encodeAnnouncements("vpn-ipv4-multicast", [{ ...vpnRoute(0), "label-stack": [] }], { dialect: "odl" }),
];

const frames = (messages: Uint8Array[], ipv6: boolean) =>
  conversation(
    messages.map((bytes, index) => [index % 3 === 1 ? "server" : "client", bytes]),
    { ipv6 },
  );
const dump = (bytes: Uint8Array) =>
  hexDump(bytes, (at, row, text) => `${at.toString(16).padStart(8, "0")}  ${row.join(" ")}  |${text}|`);

const monitored = (messages: Uint8Array[]) => [
  bmpPeerUp(1, MESSAGES[0]!, messages[0]!),
  ...messages.map((bytes) => bmp(0, bmpPeer(1), bytes)),
  bmp(2, bmpPeer(1), fromHex("01"), messages[0]!),
];

const FORMATS: ((messages: Uint8Array[]) => Uint8Array | string)[] = [
  (messages) => joined(...messages),
  (messages) => messages.map(hexOf).join("\n"),
  (messages) => Buffer.from(`\ufeff${messages.map(hexOf).join("\r\n")}`, "utf16le"),
  (messages) => messages.map(dump).join(""),
  (messages) => frames(messages, false).map(dump).join(""),
  (messages) => pcap(frames(messages, false)),
  (messages) => joined(...monitored(messages)),
  (messages) =>
    pcap(
      conversation(
        monitored(messages).map((bytes) => ["client", bytes]),
        { port: 11019 },
      ),
    ),
  (messages) => pcapng(frames(messages, true), { nanoseconds: true }),
  (messages) => joined(...messages.map((bytes, index) => mrtMessage(index % 2 ? 9 : 4, bytes, { microseconds: true }))),
];

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0xff, ...Buffer.from("\n *0f:")));
const edit = fc.record({
  at: fc.noBias(fc.nat()),
  removed: fc.oneof(fc.nat(1), fc.nat(80)),
  added: fc.array(byte, { maxLength: 4 }),
});
const overwrite = fc.tuple(fc.noBias(fc.nat()), byte).map(([at, value]) => ({ at, removed: 1, added: [value] }));
const edits = fc.array(fc.oneof({ weight: 3, arbitrary: overwrite }, edit), { maxLength: 4 });

function damage(input: Uint8Array | string, changes: { at: number; removed: number; added: number[] }[]) {
  return changes.reduce((bytes, { at, removed, added }) => {
    const start = at % (bytes.length + 1);
    return joined(bytes.subarray(0, start), Uint8Array.from(added), bytes.subarray(start + removed));
  }, Buffer.from(input));
}

/** A message whose header is valid, so that the damage reaches the decoder. */
const damagedMessage = fc
  .tuple(fc.constantFrom(...MESSAGES), edits)
  .map(([bytes, changes]) => message(bytes[18]!, damage(bytes.subarray(19), changes)));

export const damagedInput = fc
  .tuple(fc.constantFrom(...FORMATS), fc.array(damagedMessage, { minLength: 1, maxLength: 5 }), edits)
  .map(([write, messages, changes]) => damage(write(messages), changes));

/** Nothing is thrown, neither chunks nor a trace make a difference, and every error and field lies inside its message. */
export function survivesDecoding(input: Uint8Array, chunkSize: number) {
  const items = readCapture(input);
  assert.deepEqual(readCapture(input, chunkSize), items);
  for (const item of items) {
    if (item.kind !== "message") continue;
    const { message: explained, errors, fields } = interpret(item, { explain: true });
    const quick = interpret(item);
    assert.deepEqual([quick.message, quick.errors], [explained, errors]);
    const ends = [...errors.map(({ offset }) => offset), ...fields.map(({ offset, length }) => offset + length)];
    assert.ok(ends.every((end) => end >= 0 && end <= item.bytes.length));
  }
}

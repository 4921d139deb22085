import { Buffer } from "node:buffer";
import { describe, expect, test } from "vitest";
import { decodeCapture } from "../../runtime/capture/index.js";
import {
  bmp,
  bmpPeer,
  bmpPeerUp,
  conversation,
  frame,
  fromHex,
  hexDump,
  hexOf,
  joined,
  message,
  open,
  outline,
  pcap,
  readCapture,
  uint,
  update,
} from "../support/captures.js";

const monitoring = (number, host = 1, options = {}) => bmp(0, bmpPeer(host, options), update(number));
const INITIATION = bmp(4, fromHex("0002 0003 727231"));
const CEASE = message(3, fromHex("0602"));
const STREAM = joined(
  INITIATION,
  bmpPeerUp(1, open(), open()),
  monitoring(1),
  bmp(1, bmpPeer(1), uint(4, 0)),
  monitoring(2, 2),
);
const EXPECTED = [
  ...[open(), open(), update(1), update(2)].map(hexOf),
  "note: skipped BMP messages that hold no BGP message: 1 Initiation, 1 Statistics Report",
];
const pieces = (size) =>
  Array.from({ length: Math.ceil(STREAM.length / size) }, (_, at) => STREAM.subarray(at * size, (at + 1) * size));
const captured = (size) =>
  pcap(
    conversation(
      pieces(size).map((piece) => ["client", piece]),
      { port: 11019 },
    ),
  );

test.each([
  ["raw", STREAM],
  ["in hex", hexOf(STREAM)],
  ["in wrapped hex", pieces(24).map(hexOf).join("\n")],
  [
    "in a hex dump",
    hexDump(STREAM, (at, row, text) => `${at.toString(16).padStart(8, "0")}  ${row.join(" ")}  |${text}|`),
  ],
  ["in a capture", captured(1000)],
  ["in a capture of tiny segments", captured(5)],
])("BMP is read %s, in chunks of any size", (_, input) => {
  expect(outline(input)).toEqual(EXPECTED);
  expect(readCapture(input, 7)).toEqual(readCapture(input));
});

test("a capture may start inside a BMP message", () => {
  const payload = joined(monitoring(1).subarray(9), monitoring(2));
  expect(outline(pcap([frame({ sequence: 5, port: 5000, payload })]))).toEqual([
    expect.stringMatching(/^note: .*start was not captured/),
    hexOf(update(2)),
  ]);
});

test.each([
  [{}, { address: "192.0.2.7", rib: "adj-rib-in" }],
  [{ flags: 0xc0 }, { address: "2001:db8::7", rib: "adj-rib-in-post-policy" }],
  [{ flags: 0x10 }, { address: "192.0.2.7", rib: "adj-rib-out" }],
  [{ flags: 0x50 }, { address: "192.0.2.7", rib: "adj-rib-out-post-policy" }],
  [
    { type: 3, flags: 0x80 },
    { address: "10.0.0.7", rib: "loc-rib" },
  ],
  [
    { type: 1, distinguisher: "0000fde800000009" },
    { address: "192.0.2.7", rib: "adj-rib-in", distinguisher: "0:65000:9" },
  ],
])("the per-peer header %j says whose message it is", (options, peer) => {
  expect(readCapture(monitoring(1, 7, options))[0].origin).toEqual({
    offset: 0,
    time: "2020-09-13T12:26:40.000250Z",
    bmp: "route-monitoring",
    peer: { ...peer, as: 65001, identifier: "10.0.0.7" },
  });
});

test("a Peer Up message says which of that peer's RIBs have path identifiers, and a flag the size of AS numbers", () => {
  const events: any[] = decodeCapture(
    joined(
      bmpPeerUp(1, open({ addPath: 1 }), open({ addPath: 2 })),
      bmp(0, bmpPeer(1), update(1, { pathId: 7 })),
      bmp(0, bmpPeer(1, { flags: 0x10 }), update(2)),
      // Some routers leave them out after policy.
      bmp(0, bmpPeer(1, { flags: 0x40 }), update(3)),
      bmp(0, bmpPeer(2, { flags: 0x20 }), update(4, { asPath: "0202 0001 0002 0201 0003" })),
    ),
  );
  const routes = events.slice(2).map((event) => event.message.announce[0]);
  expect(routes.map((route) => route["path-id"])).toEqual([7, 0, 0, 0]);
  expect(routes[3].attributes["as-path"].segments).toEqual([{ "as-sequence": [1, 2] }, { "as-sequence": [3] }]);
});

test("Peer Down gives its reason and its NOTIFICATION, and Route Mirroring its messages", () => {
  const mirrored = bmp(6, bmpPeer(1), fromHex("0001 0002 0000 0000"), uint(2, update(1).length), update(1));
  expect(outline(joined(mirrored, bmp(2, bmpPeer(1), uint(1, 3), CEASE), bmp(2, bmpPeer(2), uint(1, 4))))).toEqual([
    hexOf(update(1)),
    "note: peer 192.0.2.1 is down: the peer sent a NOTIFICATION",
    hexOf(CEASE),
    "note: peer 192.0.2.2 is down: the peer closed the session",
  ]);
});

describe("damage", () => {
  test.each([
    [bmp(0, bmpPeer(1)), "the BMP message ends before its content"],
    [bmp(0, bmpPeer(1), update(1).subarray(0, 30)), "the message is cut short after 30 bytes"],
    [bmp(3, bmpPeer(1), Buffer.alloc(30)), "ends before both OPENs"],
    [bmp(6, bmpPeer(1), fromHex("0000 0100 00")), "a TLV runs past the end"],
    [fromHex("04 00000006 04"), "skipped 6 bytes: a BMP message starts with its version, 3, not 4"],
    [fromHex("03 7fffffff 00 03"), "skipped 7 bytes: the BMP message declares an impossible length"],
  ])("%# is reported, and reading goes on", (damaged, reason) => {
    const input = joined(monitoring(1), damaged, monitoring(2));
    expect(outline(input)).toEqual([hexOf(update(1)), expect.stringMatching(`^error: .*${reason}`), hexOf(update(2))]);
    expect(readCapture(input, 1)).toEqual(readCapture(input));
  });

  test("a stream that ends inside a message is an error", () => {
    expect(outline(monitoring(1).subarray(0, 60))).toEqual(["error: the BMP message is cut short after 60 bytes"]);
  });
});

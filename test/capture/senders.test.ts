import { Buffer } from "node:buffer";
import { expect, test } from "vitest";
import { decodeCapture } from "../../runtime/capture/index.js";
import {
  bmp,
  bmpPeer,
  bmpPeerUp,
  conversation,
  FIN,
  frame,
  fromHex,
  hexOf,
  joined,
  message,
  mrtMessage,
  open,
  pcap,
  uint,
  update,
} from "../support/captures.js";

const CEASE = message(3, fromHex("0602"));
const RESET = 0x14;
const openOf = (identifier) => Buffer.from(open()).fill(identifier, 27, 28);

/** The sender of each UPDATE and the cause of each end, with senders and sessions numbered as they appear. */
function story(input) {
  const [keys, sessions] = [[], []];
  const numberIn = (list, name) => list.indexOf(name) + 1 || list.push(name);
  return decodeCapture(Buffer.from(input)).flatMap((event: any) => {
    if (event.kind === "session-end") return `session ${numberIn(sessions, event.session)}: ${event.cause}`;
    if (event.message?.type !== "update") return [];
    return `sender ${numberIn(keys, event.sender.key)} in ${numberIn(sessions, event.sender.session)}`;
  });
}

const session = (clientPort, identifier = 1, ...more) =>
  conversation([["client", openOf(identifier)], ["server", openOf(2)], ["client", update(1)], ...more], { clientPort });

test("each direction of a connection is a sender, with its address and identifier", () => {
  const capture = pcap(session(50000, 1, ["server", update(2)], ["server", CEASE]));
  expect(story(capture)).toEqual(["sender 1 in 1", "sender 2 in 1", "session 1: notification"]);
  expect(decodeCapture(capture)[3]).toMatchObject({
    sender: { address: "192.0.2.2", to: "192.0.2.1", identifier: "192.0.2.2" },
  });
});

test.each([FIN, RESET])("the TCP flags %i end a session", (flags) => {
  const last = frame({ sequence: 9001 + open().length, back: true, flags });
  expect(story(pcap([...session(50000), last, last]))).toEqual(["sender 1 in 1", "session 1: closed"]);
});

test("routes on a later connection of the same speakers end the earlier one, and those of other speakers do not", () => {
  expect(story(pcap([...session(50000), ...session(50001, 3), ...session(50002)]))).toEqual([
    "sender 1 in 1",
    "sender 2 in 2",
    "session 1: new-session",
    "sender 3 in 3",
  ]);
});

test("a connection that loses a collision ends nothing", () => {
  const loser = conversation(
    [
      ["client", openOf(1)],
      ["server", CEASE],
    ],
    { clientPort: 50001 },
  );
  expect(story(pcap([...session(50000), ...loser]))).toEqual(["sender 1 in 1"]);
});

test("hex text is one sender, whose session a new OPEN ends", () => {
  const text = [open(), open(), update(1), open(), open(), update(2)].map(hexOf).join("\n");
  expect(story(text)).toEqual(["sender 1 in 1", "session 1: new-session", "sender 1 in 1"]);
});

test("an MRT state change out of Established ends the peer's session", () => {
  const changes = [
    mrtMessage(5, fromHex("0005 0006")),
    mrtMessage(4, update(1)),
    mrtMessage(7, update(2)),
    mrtMessage(0, fromHex("0006 0001")),
  ];
  expect(story(joined(...changes))).toEqual(["sender 1 in 1", "sender 2 in 1", "session 1: peer-down"]);
});

test("each RIB of a BMP peer is a sender, and Peer Down or a new Peer Up ends them all", () => {
  const routes = [
    [1, 0],
    [1, 0x40],
    [2, 0],
  ].map(([host, flags]) => bmp(0, bmpPeer(host, { flags }), update(1)));
  expect(story(joined(...routes, bmp(2, bmpPeer(1), uint(1, 3), CEASE), bmpPeerUp(2, open(), open())))).toEqual([
    "sender 1 in 1",
    "sender 2 in 1",
    "sender 3 in 2",
    "session 1: peer-down",
    "session 2: new-session",
  ]);
});

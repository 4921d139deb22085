import { Buffer } from "node:buffer";
import { expect, test } from "vitest";
import { interpret } from "../../runtime/capture/interpret.js";
import {
  attribute,
  conversation,
  fromHex,
  hexOf,
  joined,
  mrtMessage,
  open,
  pcap,
  readCapture,
  update,
} from "../support/captures.js";

function updates(input: Uint8Array, options = {}): any[] {
  return readCapture(input).flatMap((item) =>
    item.kind === "message" && item.bytes[18] === 2 ? interpret(item, options) : [],
  );
}

const pathIds = (input: Uint8Array, options = {}) =>
  updates(input, options).map(({ message }) => message?.announce[0]?.["path-id"]);
const session = (client: object, server: object, ...turns: Parameters<typeof conversation>[0]) =>
  pcap(conversation([["client", open(client)], ["server", open(server)], ...turns]));

const WITH_ID = update(1, { pathId: 7 });
const WITHOUT_ID = update(1);

test("ADD-PATH is learned for each direction, whatever the flag says", () => {
  const capture = session({ addPath: 3 }, { addPath: 1 }, ["client", WITH_ID], ["server", WITHOUT_ID]);
  expect(pathIds(capture)).toEqual([7, 0]);
  expect(pathIds(capture, { addPath: true })).toEqual([7, 0]);
});

test("an offer that the other side does not take up changes nothing", () => {
  expect(pathIds(session({ addPath: 3 }, {}, ["client", WITHOUT_ID]))).toEqual([0]);
});

test("a new connection forgets what the old one agreed", () => {
  const old = conversation([
    ["client", open({ addPath: 3 })],
    ["server", open({ addPath: 3 })],
    ["client", WITH_ID],
  ]);
  const renewed = conversation([["client", WITHOUT_ID]]).map((frame) => Buffer.from(frame).fill(0x55, 38, 39));
  expect(pathIds(pcap([...old, ...renewed]))).toEqual([7, 0]);
});

test("with one OPEN, its offer is tried first", () => {
  for (const [message, pathId] of [
    [WITH_ID, 7],
    [WITHOUT_ID, 0],
  ] as const) {
    const stream = joined(open({ addPath: 2 }), message);
    expect(pathIds(pcap(conversation([["client", stream]])))).toEqual([pathId]);
    expect(pathIds(stream)).toEqual([pathId]);
  }
});

test("with no OPEN the flag decides, and is suggested when it would help", () => {
  expect(pathIds(WITH_ID, { addPath: true })).toEqual([7]);
  expect(updates(WITH_ID)).toMatchObject([{ fittingAddPath: true }]);
  expect(updates(WITHOUT_ID, { addPath: true })).toMatchObject([{ message: undefined, fittingAddPath: false }]);
});

test("the size of AS numbers follows the OPENs or the MRT subtype", () => {
  // Both readings are well-formed.
  const message = update(1, { asPath: "0202 0001 0002 0201 0003" });
  const segments = (input: Uint8Array) => updates(input)[0].message.announce[0].attributes["as-path"].segments;
  const short = [{ "as-sequence": [1, 2] }, { "as-sequence": [3] }];
  const long = [{ "as-sequence": [0x10002, 0x2010003] }];
  expect(segments(session({}, { fourOctetAs: false }, ["client", message]))).toEqual(short);
  expect(segments(session({}, {}, ["client", message]))).toEqual(long);
  expect(segments(mrtMessage(1, message))).toEqual(short);
  expect(segments(mrtMessage(4, message))).toEqual(long);
});

test("a message over 4096 bytes is an error only where the OPENs rule it out", () => {
  const large = update(1, { extra: attribute(0xc0, 99, Buffer.alloc(5000)) });
  expect(updates(large)[0].errors).toEqual([]);
  expect(updates(session({ extended: true }, { extended: true }, ["client", large]))[0].errors).toEqual([]);
  expect(updates(session({}, {}, ["client", large]))[0].errors).toMatchObject([{ offset: 16 }]);
});

test("OpenDaylight's routes are read although they lack the agreed path identifier", () => {
  expect(pathIds(session({ addPath: 3 }, { addPath: 3 }, ["client", WITHOUT_ID]))).toEqual([0]);
});

test("an external peer's LOCAL_PREF is shown", () => {
  const external = fromHex(hexOf(open()).replaceAll("fde8", "fde9"));
  const message = update(1, { extra: fromHex("400504 00000064") });
  const [read] = updates(
    pcap(
      conversation([
        ["client", external],
        ["server", open()],
        ["client", message],
      ]),
    ),
  );
  expect(read).toMatchObject({ errors: [], message: { announce: [{ attributes: { "local-pref": { pref: 100 } } }] } });
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as bgp from "../../runtime/bgp/index.js";
import { announcing, bytes, decodeError, decodeUpdate, hex, message, sized, unreach, update } from "./support.js";

const { decodeMessage, encodeMessage, Framer } = bgp;
const open = (capabilities: bgp.Capability[] = [], myAs = 64512): bgp.Open => ({
  type: "open",
  myAs,
  holdTime: 90,
  identifier: "10.0.0.1",
  capabilities,
});
const FIXED = "04 fc00 005a 0a000001";
const openWith = (capabilities: string) => message(1, FIXED + sized(`02 ${sized(capabilities)}`));
const mvpn = { afi: 2, safi: 5 };

test.each<[string, bgp.ControlMessage, Uint8Array]>([
  ["KEEPALIVE", { type: "keepalive" }, message(4)],
  ["NOTIFICATION", { type: "notification", code: 2, subcode: 1, data: bytes("0004") }, message(3, "02 01 0004")],
  ["ROUTE-REFRESH", { type: "route-refresh", ...mvpn, subtype: 0 }, message(5, "0002 00 05")],
  ["filters", { type: "route-refresh", ...mvpn, subtype: 0, filters: bytes("01") }, message(5, "0002 00 05 01")],
  ["a bare OPEN", open(), message(1, `${FIXED} 00`)],
  [
    "every capability",
    open([
      { type: "multiprotocol", ...mvpn },
      { type: "route-refresh" },
      { type: "extended-message" },
      { type: "four-octet-as", as: 64512 },
      { type: "add-path", families: [{ ...mvpn, send: true, receive: false }] },
      {
        type: "graceful-restart",
        restarting: true,
        notification: false,
        restartTime: 120,
        families: [{ ...mvpn, forwarding: true }],
      },
      { type: "unknown", code: 73, value: bytes("abcd") },
    ]),
    openWith("01 04 0002 00 05  02 00  06 00  41 04 0000fc00  45 04 0002 05 02  40 06 8078 0002 05 80  49 02 abcd"),
  ],
  [
    "an undefined ADD-PATH mode",
    open([{ type: "unknown", code: 69, value: bytes("00020504") }]),
    openWith("4504 00020504"),
  ],
  [
    "the longest short parameters",
    open([{ type: "unknown", code: 200, value: new Uint8Array(251) }]),
    openWith(`c8 fb ${"00".repeat(251)}`),
  ],
  [
    "extended parameters",
    open([{ type: "unknown", code: 200, value: new Uint8Array(252) }]),
    message(1, `${FIXED} ff ff 0101 02 00fe c8 fc ${"00".repeat(252)}`),
  ],
])("%s", (_, value, data) => {
  expect(decodeMessage(data)).toStrictEqual(value);
  expect(hex(encodeMessage(value))).toBe(hex(data));
});

test("capabilities may each have their own parameter", () => {
  expect(decodeMessage(message(1, `${FIXED} 08 0202 0200 0202 0600`))).toEqual(
    open([{ type: "route-refresh" }, { type: "extended-message" }]),
  );
});

test.each([
  [message(1, "03 fc00 005a 0a000001 00"), 2, 1],
  [message(1, "04 fc00 0002 0a000001 00"), 2, 6],
  [message(1, "04 fc00 005a 00000000 00"), 2, 3],
  [message(1, `${FIXED} 02 01 00`), 2, 4],
  [message(1, `${FIXED} 00 00`), 2, 0],
  [openWith("41 02 0001"), 2, 0],
  [message(5, "0001 01 05 00"), 7, 1],
])("a bad control message names its NOTIFICATION: %#", (data, code, subcode) => {
  expect(decodeError(data)).toMatchObject({ action: "reset-session", notification: { code, subcode } });
});

test.each([
  [open([], 65536), "/myAs"],
  [{ ...open(), holdTime: 2 }, "/holdTime"],
  [open([{ type: "unknown", code: 1, value: new Uint8Array(256) }]), "/capabilities[1]/value"],
  [{ type: "update" }, "/type"],
])("a control message with no encoding is refused: %#", (value: any, path) => {
  expect(() => encodeMessage(value)).toThrow(expect.objectContaining({ name: "EncodeError", path }));
});

test("End-of-RIB", () => {
  expect(hex(bgp.encodeEndOfRib("ipv6"))).toBe(hex(update(unreach("", 2))));
  expect(decodeUpdate(update(unreach("", 2))).endOfRib).toBe("ipv6");
  expect(decodeUpdate(update(unreach("0900"))).endOfRib).toBeUndefined();
  expect(decodeUpdate(announcing(unreach(""))).endOfRib).toBeUndefined();
});

test("each direction of a session is negotiated on its own", () => {
  const addPath = (send: boolean): bgp.Capability => ({
    type: "add-path",
    families: [{ ...mvpn, send, receive: true }],
  });
  const left = open([addPath(true), { type: "four-octet-as", as: 65536 }], 23456);
  const right = open([addPath(false), { type: "extended-message" }]);
  expect(bgp.speakerAs(left)).toBe(65536);
  expect(bgp.negotiate(left, right)).toEqual({ addPath: ["ipv6"], fourOctetAs: false, maxSize: 65535, external: true });
  expect(bgp.negotiate(right, left)).toMatchObject({ addPath: [], maxSize: 4096 });
  expect(bgp.negotiate(left, left)).toMatchObject({ fourOctetAs: true, external: false });
});

test.each([
  [6, 2, "03 610a62", 'Cease: Administrative Shutdown (6/2) "a\\nb"'],
  [4, 0, "", "Hold Timer Expired (4/0)"],
  [99, 1, "", "Unknown error (99/1)"],
])("NOTIFICATION %i/%i in words", (code, subcode, data, text) => {
  expect(bgp.describeNotification({ type: "notification", code, subcode, data: bytes(data) })).toBe(text);
});

describe("Framer", () => {
  const messages = [message(4), announcing(), message(3, "0602"), message(4)];
  const stream = new Uint8Array(Buffer.concat(messages));

  test("finds the same messages however the stream is cut and whenever it is read", () => {
    const steps = fc.array(fc.tuple(fc.nat(40), fc.boolean()), { maxLength: 30 });
    const property = fc.property(steps, (cuts) => {
      const framer = new Framer();
      const found: string[] = [];
      let at = 0;
      for (const [size, read] of [...cuts, [stream.length, true] as const]) {
        framer.push(stream.subarray(at, (at += size)));
        for (let next; read && (next = framer.next()); ) found.push(hex(next));
      }
      expect([found, framer.pending]).toEqual([messages.map(hex), 0]);
    });
    fc.assert(property, { seed: 4 });
  });

  test("checks a header before its body arrives, by the current limit", () => {
    const framer = new Framer();
    framer.push(bytes(`${"ff".repeat(16)} 1001 02`));
    expect(() => framer.next()).toThrow("message length 4097 is outside 19 to 4096");
    framer.maxSize = 65535;
    expect([framer.next(), framer.pending]).toEqual([undefined, 19]);
  });
});

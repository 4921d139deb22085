import { describe, expect, test } from "vitest";
import { splitMessage } from "../../runtime/bgp/decode.js";
import { decodeRouteKey } from "../../runtime/bgp/index.js";
import * as wire from "./support.js";

const { announcing, decodeError, decodeUpdate, message, reach, unreach, update, sized } = wire;
const { ORIGIN, EMPTY_PATH, INTRA_AS, RD } = wire;
const withRoutes = (routes: string) => update(reach(routes), ORIGIN, EMPTY_PATH);
const codeOf = ({ notification }: any) => `${notification.code}/${notification.subcode}`;

test.each([
  ["a bad marker", wire.bytes(`fe${"ff".repeat(15)} 0013 04`), "1/1", 0],
  ["a cut header", message(4).subarray(0, 10), "1/2", 0],
  ["a cut message", announcing().subarray(0, 30), "1/2", 16],
  ["a KEEPALIVE with a body", message(4, "00"), "1/2", 16],
  ["an unknown message type", message(9), "1/3", 18],
  ["withdrawals past the end", message(2, "0009 0000"), "3/1", 21],
  ["attributes past the end", message(2, "0000 0009"), "3/1", 23],
  ["MP_REACH_NLRI twice", announcing(reach()), "3/1", 56],
  ["MP_UNREACH_NLRI past the end", announcing("80 0f 20 0001 05"), "3/1", 56],
  ["an unknown well-known attribute", announcing("40 63 00"), "3/2", 56],
  ["MP_REACH_NLRI without a family", update("80 0e 02 0001"), "3/9", 28],
  ["a bad attribute with nothing announced", update(unreach(), "40 01 01 09"), "3/6", 46],
  ["a bad route beside another family's withdrawals", update(reach("0100"), unreach(INTRA_AS, 2)), "3/9", 37],
])("%s resets the session", (_, data, code, offset) => {
  const error = decodeError(data);
  expect([error.action, codeOf(error), error.offset]).toEqual(["reset-session", code, offset]);
});

test("a message over the agreed size is refused with its length", () => {
  expect(decodeError(announcing(), { maxSize: 55 }).notification).toMatchObject({
    subcode: 2,
    data: wire.bytes("0038"),
  });
});

test.each([
  ["a 32-octet next hop", update(reach(INTRA_AS, "20".repeat(32))), "next hop has 32 octets"],
  ["wrong flags", update(`40${reach().slice(2)}`), "flagged well-known"],
  ["a 5-octet originator", withRoutes(`01 ${sized(`${RD} 0a00000100`)}`), "originating router has 5 octets"],
  ["a route past the end", withRoutes(`01 20 ${RD}`), "the route is cut short"],
  ["octets after a join", withRoutes(`07 ${sized(`${RD} 00000001 20 0a000001 20 ef000001 00`)}`), "1 octet too many"],
  ["a wildcard in a join", withRoutes(`07 ${sized(`${RD} 00000001 00 20 ef000001`)}`), "length is 0, not 32 or 128"],
  ["a group prefix", withRoutes(`03 ${sized(`${RD} 20 0a000001 18 ef0000 0a000001`)}`), "length is 24"],
  ["a leaf of a join", withRoutes(`04 ${sized(`07 06 000000000000 0a000001`)}`), "neither a route of type"],
  ["a malformed route with an unknown RD", withRoutes(`02 ${sized("0009 000000000000 01")}`), "source AS is cut short"],
])("%s disables the family", (_, data, reason) => {
  const error = decodeError(data);
  expect([error.action, error.family, codeOf(error)]).toEqual(["disable-family", "ipv4", "3/9"]);
  expect(error.reason).toContain(reason);
});

test.each([
  ["no ORIGIN", update(reach(), EMPTY_PATH), "without ORIGIN"],
  ["no AS_PATH", update(reach(), ORIGIN), "without AS_PATH"],
  ["an undefined origin", update(reach(), "40 01 01 03", EMPTY_PATH), "origin 3 is undefined"],
  ["an empty segment", update(reach(), ORIGIN, "40 02 02 0200"), "segment is empty"],
  ["a long MED", announcing("80 04 05 0000000000"), "MULTI_EXIT_DISC: the value has 1 octet too many"],
  ["a wrong flag", announcing("c0 05 04 00000064"), "LOCAL_PREF: it is flagged optional transitive"],
  ["no communities", announcing("c0 08 00"), "non-zero multiple of 4"],
  ["short IPv6 communities", announcing(`c0 19 ${sized("00".repeat(19))}`), "multiple of 20"],
  ["an attribute past the end", announcing("c0 10 08 00"), "runs past the end"],
  ["a cut attribute header", announcing("c0"), "header is cut short"],
  ["an undefined tunnel", announcing("c0 16 05 00 09 000000"), "tunnel type 9 is undefined"],
  ["an identifier with no tunnel", announcing("c0 16 06 00 00 000000 01"), "1 octet too many"],
  ["an IPv6 tunnel", announcing(`c0 16 15 00 06 000000 ${"20".repeat(16)}`), "the next hop is IPv4"],
  ["a lone extension flag", announcing("c0 16 05 40 00 000000"), "0x0307"],
  ["an MP2MP FEC in a P2MP tunnel", announcing("c0 16 12 00 02 000000 08 0001 04 0a000001 0003 020000"), "mp2mp"],
  ["a multicast PE", announcing("c0 1b 07 e0000001 000100"), "not unicast"],
  ["IPv6 PE labels", announcing(`c0 1b 13 ${"20".repeat(16)} 000100`), "must be IPv4"],
])("%s withdraws the routes", (_, data, reason) => {
  const { announce, rejected, errors, family } = decodeUpdate(data);
  expect({ announce, rejected, family }).toMatchObject({
    announce: [],
    rejected: [wire.INTRA_AS_NLRI],
    family: "ipv4",
  });
  expect(errors).toMatchObject([{ action: "treat-as-withdraw", reason: expect.stringContaining(reason) }]);
});

test("routes flagged transitive are read from a recording, but not from a session", () => {
  const data = update(`c0${reach().slice(2)}`, ORIGIN, EMPTY_PATH);
  expect(decodeUpdate(data).announce).toHaveLength(1);
  expect(decodeError(data, { strict: true }).action).toBe("disable-family");
  expect(() => splitMessage(data)).toThrow("flagged optional transitive");
});

test("the extension flag is accepted with its community", () => {
  expect(decodeUpdate(announcing("c0 16 05 40 00 000000", "c0 10 08 0307 000000000000")).errors).toEqual([]);
});

test.each([
  ["a second ORIGIN", "40 01 01 02", {}],
  ["a long ATOMIC_AGGREGATE", "40 06 01 00", {}],
  ["a long AGGREGATOR", "c0 07 09 00000001 0a000001 00", {}],
  ["a malformed AIGP", "80 1a 04 01 0004 00", {}],
  ["a transitive AIGP", "c0 1a 0b 01 000b 0000000000000001", {}],
  ["an external LOCAL_PREF", "40 05 01 00", { external: true }],
  ["an external CLUSTER_LIST", "80 0a 04 0a000001", { external: true }],
])("%s is discarded", (_, attribute, options) => {
  const { announce, errors } = decodeUpdate(announcing(attribute), options);
  expect(announce[0].attributes).toEqual(wire.BASE_ATTRIBUTES);
  expect(errors).toMatchObject([{ action: "discard-attribute" }]);
});

test("an external peer may not send confederation segments", () => {
  const data = update(reach(), ORIGIN, "40 02 06 0301 00000009");
  expect(decodeUpdate(data, { external: true }).rejected).toHaveLength(1);
});

test.each([
  ["an unknown type", "09 02 abcd"],
  ["a source-specific active source", `05 ${sized(`${RD} 20 0a000001 20 e8000001`)}`],
  ["an IPv6 one", `05 ${sized(`${RD} 80 ${"20".repeat(16)} 80 ff3e0000 ${"01".repeat(12)}`)}`],
])("a route of %s is discarded and the next is kept", (_, route) => {
  const { announce, errors } = decodeUpdate(withRoutes(route + INTRA_AS));
  expect(announce).toMatchObject([wire.INTRA_AS_NLRI]);
  expect(errors).toMatchObject([{ action: "discard-route", offset: 35 }]);
});

test("a flood of discards is bounded and hides no stronger error", () => {
  const { errors, rejected } = decodeUpdate(update(reach("0900".repeat(5000) + INTRA_AS), ORIGIN));
  expect([errors.length, errors.at(-1)?.action, rejected.length]).toEqual([257, "treat-as-withdraw", 1]);
});

describe("other families", () => {
  test("are named, and their attributes not checked", () => {
    const evpn = update("80 0e 0b 0019 46 04 0a000001 00 0300", "c0 16 01 00");
    expect(decodeUpdate(evpn)).toMatchObject({ announce: [], errors: [], otherFamilies: [{ name: "L2VPN EVPN" }] });
  });

  test("may share a message with ours", () => {
    const mixed = message(2, `0002 080a ${sized(reach() + ORIGIN + EMPTY_PATH, 2)} 080b`);
    expect(decodeUpdate(mixed)).toMatchObject({
      announce: [{}],
      otherFamilies: [{ afi: 1, safi: 1, endOfRib: false }],
    });
  });

  test("have their End-of-RIB", () => {
    expect(decodeUpdate(update())).toMatchObject({ endOfRib: undefined, otherFamilies: [{ endOfRib: true }] });
  });
});

test.each(["!", "AQw=", "AgwAAAAAAAAAAAAAAAAA"])("the key %s is no route", (key) => {
  expect(() => decodeRouteKey(key)).toThrow(expect.objectContaining({ name: "DecodeError" }));
});

import { describe, expect, test } from "vitest";
import { MvpnRoutesIpv4_MvpnRoute } from "../../generated/bgp-mvpn-ipv4.js";
import { MvpnRoutesIpv6_MvpnRoute } from "../../generated/bgp-mvpn-ipv6.js";
import {
  decodeRouteKey,
  encodeAnnouncements,
  encodeEndOfRib,
  encodeWithdrawals,
  routeKey,
} from "../../runtime/bgp/index.js";
import { ATTRIBUTES, ROUTES } from "./samples.js";
import * as wire from "./support.js";

const { bytes, hex, decodeUpdate, routeWith, update, reach, unreach, sized, ORIGIN, EMPTY_PATH, RD } = wire;
const keyOf = (text: string) => Buffer.from(bytes(text)).toString("base64");
const encode = (route: any, options = {}) => hex(encodeAnnouncements("ipv4", [route], options)[0]);

describe.each(ROUTES)("%s", (_, nlri: any, text) => {
  const id = { "route-key": keyOf(text), "path-id": 0 };

  test.each([
    ["ipv4", 1, MvpnRoutesIpv4_MvpnRoute],
    ["ipv6", 2, MvpnRoutesIpv6_MvpnRoute],
  ] as const)("is announced in %s, and is a valid entry", (family, afi, binding) => {
    const message = update(reach(text, "0a000001", afi), ORIGIN, EMPTY_PATH);
    const route = { ...routeWith({}, nlri), ...id };
    expect(decodeUpdate(message)).toMatchObject({ family, errors: [] });
    expect(decodeUpdate(message).announce).toStrictEqual([route]);
    expect(encodeAnnouncements(family, [route]).map(hex)).toEqual([hex(message)]);
    expect(binding.fromXml(binding.toXml(route))).toEqual(route);
  });

  test("is withdrawn", () => {
    expect(decodeUpdate(update(unreach(text))).withdraw).toStrictEqual([{ ...id, ...nlri }]);
    expect(encodeWithdrawals("ipv4", [{ ...id, ...nlri }]).map(hex)).toEqual([hex(update(unreach(text)))]);
  });

  test("has its bytes as its key", () => {
    expect(routeKey(nlri)).toBe(id["route-key"]);
    expect(decodeRouteKey(id["route-key"])).toStrictEqual(nlri);
  });
});

test.each(ATTRIBUTES)("attribute: %s", (_, value, text) => {
  const [route] = decodeUpdate(wire.announcing(text)).announce;
  expect(route.attributes).toStrictEqual({ ...wire.BASE_ATTRIBUTES, ...value });
  expect(encode(routeWith(value))).toBe(hex(wire.announcing(text)));
  expect(MvpnRoutesIpv4_MvpnRoute.fromXml(MvpnRoutesIpv4_MvpnRoute.toXml(route))).toEqual(route);
});

test("empty containers and lists are absent attributes", () => {
  const empty = {
    "as-path": { segments: [{}] },
    "local-pref": {},
    aggregator: {},
    communities: [],
    aigp: { "aigp-tlv": {} },
  };
  expect(encode(routeWith(empty))).toBe(hex(wire.announcing()));
});

test("the deprecated leaves of an IPv4 specific community are written", () => {
  const body = { "global-administrator": "10.0.0.1", "local-administrator": "AAc=" };
  const route = routeWith({ "extended-communities": [{ "inet4-specific-extended-community": body }] });
  expect(encode(route)).toBe(hex(wire.announcing("c0 10 08 0100 0a000001 0007")));
});

test("133 octets of PE labels take their family from the originator", () => {
  const labels = `c0 1b ${sized("01".repeat(133))}`;
  const count = (route: string) =>
    decodeUpdate(update(reach(route), ORIGIN, EMPTY_PATH, labels)).announce[0].attributes[
      "pe-distinguisher-labels-attribute"
    ]?.["pe-distinguisher-label-attribute"]?.length;
  expect(count(wire.INTRA_AS)).toBe(19);
  expect(count(`01 ${sized(RD + "20".repeat(16))}`)).toBe(7);
});

describe("ADD-PATH", () => {
  const message = update(reach(`fffffffe ${wire.INTRA_AS}`), ORIGIN, EMPTY_PATH);

  test("puts the identifier before the route but not in its key", () => {
    const [route] = decodeUpdate(message, { addPath: true }).announce;
    expect(route).toMatchObject({ "path-id": 4294967294, "route-key": keyOf(wire.INTRA_AS) });
    expect(encode(route, { addPath: ["ipv4"] })).toBe(hex(message));
  });

  test("applies to the agreed families only", () => {
    expect(decodeUpdate(wire.announcing(), { addPath: ["ipv6"] }).announce).toHaveLength(1);
    expect(encode(routeWith(), { addPath: ["ipv6"] })).toBe(hex(wire.announcing()));
  });

  test("may be left out by an OpenDaylight neighbor alone", () => {
    const odl = { addPath: true, dialect: "odl" } as const;
    expect(decodeUpdate(wire.announcing(), odl).announce[0]["path-id"]).toBe(0);
    expect(decodeUpdate(message, odl).announce[0]["path-id"]).toBe(4294967294);
    expect(wire.decodeError(wire.announcing(), { addPath: true }).action).toBe("disable-family");
  });
});

describe("packing", () => {
  const many = Array.from({ length: 1000 }, (_, index) =>
    routeWith({}, { "inter-as-i-pmsi-a-d": { "route-distinguisher": "0:1:1", "source-as": index } }),
  );
  const numbers = (routes: readonly any[]) => routes.map((route) => route["inter-as-i-pmsi-a-d"]["source-as"]);

  test.each([4096, 65535, 57, 294, 295, 296])("fills messages of at most %i octets", (maxSize) => {
    const messages = encodeAnnouncements("ipv4", many, { maxSize });
    expect(numbers(messages.flatMap((message) => decodeUpdate(message, { maxSize }).announce))).toEqual(numbers(many));
    for (const message of messages.slice(0, -1)) expect(message.length).toBeGreaterThan(maxSize - 15);
  });

  test("fills withdrawals too", () => {
    const messages = encodeWithdrawals("ipv4", many);
    expect(messages).toHaveLength(4);
    expect(numbers(messages.flatMap((message) => decodeUpdate(message).withdraw))).toEqual(numbers(many));
  });

  test("groups equal attributes, however they are spelled and ordered", () => {
    const routes = [routeWith(), routeWith({ "local-pref": { pref: 1 } }), routeWith({ "as-path": {} })];
    expect(encodeAnnouncements("ipv4", routes).map((message) => decodeUpdate(message).announce.length)).toEqual([2, 1]);
  });

  test("gives no message for no routes, since an empty withdrawal is End-of-RIB", () => {
    expect([...encodeAnnouncements("ipv4", []), ...encodeWithdrawals("ipv4", [])]).toEqual([]);
  });
});

test("a family or dialect that does not exist is refused", () => {
  const [family, options] = ["IPv4", { dialect: "ODL", addPath: true }] as any;
  for (const encoder of [encodeAnnouncements, encodeWithdrawals]) {
    expect(() => encoder(family, [routeWith()])).toThrow('The family must be "ipv4" or "ipv6"');
    expect(() => encoder("ipv4", [routeWith()], options)).toThrow('The dialect must be "rfc" or "odl"');
  }
  expect(() => encodeEndOfRib(family)).toThrow(RangeError);
  expect(() => decodeUpdate(wire.announcing(), options)).toThrow(RangeError);
});

test("addresses that take each other's place in the decoder's caches are not mixed up", () => {
  const routes = Array.from({ length: 9000 }, (_, index) => {
    const address = index % 2 ? `10.0.${index >> 8}.${index & 0xff}` : `2001:db8:${(index + 1).toString(16)}::1`;
    return routeWith({}, { "intra-as-i-pmsi-a-d": { "route-distinguisher": "0:1:1", "orig-route-ip": address } });
  });
  const originators = (list) => list.map((route) => route["intra-as-i-pmsi-a-d"]["orig-route-ip"]).join();
  const decoded = encodeAnnouncements("ipv4", routes).flatMap((data) => decodeUpdate(data).announce);
  expect(originators(decoded)).toBe(originators(routes));
});

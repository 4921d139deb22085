// VPN-IP routes, with their bytes written out from RFC 4364, 4659, 6514 and 8277.
import { describe, expect, test } from "vitest";
import { splitMessage } from "../../runtime/bgp/decode.js";
import { packAnnouncements, packWithdrawals } from "../../runtime/bgp/encode.js";
import {
  decodeRouteKey,
  encodeAnnouncements,
  encodeEndOfRib,
  encodeWithdrawals,
  negotiate,
  ROUTE_FAMILIES,
  routeKey,
} from "../../runtime/bgp/index.js";
import { attributesObstacle } from "../../runtime/bgp/obstacles.js";
import { packRoute, unpackRoute } from "../../runtime/bgp/packed.js";
import { validate } from "../../runtime/index.js";
import { vpnRoute } from "../bench/workload.js";
import {
  BASE_ATTRIBUTES,
  bytes,
  decodeError,
  decodeUpdate,
  EMPTY_PATH,
  hex,
  INTRA_AS,
  ORIGIN,
  RD,
  reach,
  sized,
  update,
} from "./support.js";

const ALL = { families: ROUTE_FAMILIES };
const NO_RD = "00000000 00000000";
const V6 = "20010db8 00000000 00000000 00000001";
const HOP = `${NO_RD} 0a000001`;
const NUMBERS = {
  "vpn-ipv4": "0001 80",
  "vpn-ipv6": "0002 80",
  "vpn-ipv4-multicast": "0001 81",
  "vpn-ipv6-multicast": "0002 81",
};
const IPV6_HOP = { origin: { value: "igp" }, "ipv6-next-hop": { global: "2001:db8::1" } };

const announcing = (family, routes, hop = HOP, ...more) =>
  update(`80 0e ${sized(`${NUMBERS[family]} ${sized(hop)} 00 ${routes}`)}`, ORIGIN, EMPTY_PATH, ...more);
const unreach = (family, routes) => `80 0f ${sized(`${NUMBERS[family]} ${routes}`)}`;
const withdrawing = (family, routes) => update(unreach(family, routes));
const base64 = (text) => Buffer.from(bytes(text)).toString("base64");

function entry(prefix, labels?, attributes: object = BASE_ATTRIBUTES): any {
  const stack = labels && { "label-stack": labels.map((label) => ({ "label-value": label })) };
  return { "route-key": "r", "path-id": 0, "route-distinguisher": "0:64512:7", prefix, ...stack, attributes };
}

describe.each([
  ["vpn-ipv4", "203.0.113.0/24", [100], `70 000641 ${RD} cb0071`, `58 ${RD} cb0071`],
  ["vpn-ipv4", "0.0.0.0/0", [0], `58 000001 ${RD}`, `40 ${RD}`],
  ["vpn-ipv4", "10.128.0.0/9", [1048575], `61 fffff1 ${RD} 0a80`, `49 ${RD} 0a80`],
  ["vpn-ipv4", "10.0.0.1/32", [100, 16], `90 000640 000101 ${RD} 0a000001`, `60 ${RD} 0a000001`],
  ["vpn-ipv6", "2001:db8::/32", [3], `78 000031 ${RD} 20010db8`, `60 ${RD} 20010db8`],
  ["vpn-ipv6", "2001:db8::1/128", [16], `d8 000101 ${RD} ${V6}`, `c0 ${RD} ${V6}`],
  ["vpn-ipv4-multicast", "203.0.113.128/25", undefined, `59 ${RD} cb007180`, `20 ${RD} 19 cb007180 000000`],
  [
    "vpn-ipv6-multicast",
    "2001:db8::/64",
    undefined,
    `80 ${RD} 20010db8 00000000`,
    `80 ${RD} 40 20010db8 ${"00".repeat(11)}`,
  ],
])("%s %s", (family: any, prefix, labels, wire, keyBytes) => {
  const isIpv6 = prefix.includes(":");
  const route = { ...entry(prefix, labels, isIpv6 ? IPV6_HOP : BASE_ATTRIBUTES), "route-key": base64(keyBytes) };
  const data = announcing(family, wire, isIpv6 ? NO_RD + V6 : HOP);
  const bare = { "route-distinguisher": "0:64512:7", prefix };

  test("is read and written", () => {
    expect(decodeUpdate(data, ALL)).toMatchObject({ family, announce: [route], errors: [], otherFamilies: [] });
    expect(encodeAnnouncements(family, [route]).map(hex)).toEqual([hex(data)]);
    expect([routeKey(route, family), decodeRouteKey(route["route-key"], family)]).toEqual([route["route-key"], bare]);
  });

  test("goes through a RIB's form unchanged", () => {
    const { announce, attributes }: any = splitMessage(data, ALL);
    expect({ ...announce[0], attributes }).toEqual(packRoute(route, family));
    expect(unpackRoute({ ...announce[0], attributes }, family)).toEqual(route);
    expect(packAnnouncements(family, attributes, announce).map(hex)).toEqual([hex(data)]);
    expect(packWithdrawals(family, announce)).toEqual(encodeWithdrawals(family, [route]));
  });

  test("is withdrawn under the same key, with or without its labels", () => {
    const expected = [{ "route-key": route["route-key"], "path-id": 0, ...bare }];
    expect(decodeUpdate(encodeWithdrawals(family, [route])[0], ALL).withdraw).toEqual(expected);
    expect(decodeUpdate(withdrawing(family, wire), ALL).withdraw).toEqual(expected);
  });

  test("is skipped unless its family is asked for", () => {
    expect(decodeUpdate(data)).toMatchObject({ family: undefined, announce: [], otherFamilies: [{ endOfRib: false }] });
  });
});

test.each(["800000", "000000", "000001", "000640"])("a withdrawal may have %s for a label", (field) => {
  const { withdraw } = decodeUpdate(withdrawing("vpn-ipv4", `70 ${field} 0000 fde9 00000007 cb0071`), ALL);
  expect(withdraw).toMatchObject([{ "route-distinguisher": "0:65001:7", prefix: "203.0.113.0/24" }]);
});

test("a withdrawal is sent with the label field of RFC 8277", () => {
  expect(encodeWithdrawals("vpn-ipv4", [entry("203.0.113.0/24", [7, 8])]).map(hex)).toEqual([
    hex(withdrawing("vpn-ipv4", `70 800000 ${RD} cb0071`)),
  ]);
});

test("a single label needs no bottom-of-stack bit, and the bits after a prefix are ignored", () => {
  const { announce } = decodeUpdate(announcing("vpn-ipv4", "61 000640 0000 fde9 00000007 0aff"), ALL);
  expect(announce).toMatchObject([
    {
      prefix: "10.128.0.0/9",
      "label-stack": [{ "label-value": 100 }],
      "route-key": base64("49 0000fde900000007 0a80"),
    },
  ]);
});

test("path identifiers and End-of-RIB work as for MCAST-VPN", () => {
  const options = { addPath: ["vpn-ipv4" as const] };
  const [data] = encodeAnnouncements("vpn-ipv4", [{ ...entry("10.0.0.0/8", [16]), "path-id": 9 }], options);
  expect(hex(data)).toBe(hex(announcing("vpn-ipv4", `00000009 60 000101 ${RD} 0a`)));
  expect(decodeUpdate(data, { ...ALL, ...options }).announce[0]["path-id"]).toBe(9);
  expect(hex(encodeEndOfRib("vpn-ipv6"))).toBe(hex(withdrawing("vpn-ipv6", "")));
  expect(decodeUpdate(encodeEndOfRib("vpn-ipv6"), ALL).endOfRib).toBe("vpn-ipv6");

  const families = [5, 128].map((safi) => ({ afi: 1, safi, send: true, receive: true }));
  const open: any = { myAs: 1, capabilities: [{ type: "add-path", families }] };
  expect([negotiate(open, open).addPath, negotiate(open, open, ROUTE_FAMILIES).addPath]).toEqual([
    ["ipv4"],
    ["ipv4", "vpn-ipv4"],
  ]);
});

describe("next hops", () => {
  const ROUTE = `78 000101 ${RD} 20010db8`;

  test("an IPv4 one of a VPN-IPv6 route is sent as a mapped address", () => {
    const data = announcing("vpn-ipv6", ROUTE, `${NO_RD} ${NO_RD} 0000ffff 0a000001`);
    expect(encodeAnnouncements("vpn-ipv6", [entry("2001:db8::/32", [16])]).map(hex)).toEqual([hex(data)]);
  });

  test("a link-local address has a route distinguisher of its own", () => {
    const data = announcing("vpn-ipv6", ROUTE, `${NO_RD} ${V6} ${NO_RD} fe800000 ${NO_RD} 00000001`);
    const { announce } = decodeUpdate(data, ALL);
    expect(announce[0].attributes["ipv6-next-hop"]).toEqual({ global: "2001:db8::1", "link-local": "fe80::1" });
    expect(encodeAnnouncements("vpn-ipv6", announce as any).map(hex)).toEqual([hex(data)]);
    const packed: any = splitMessage(data, ALL);
    expect(packAnnouncements("vpn-ipv6", packed.attributes, packed.announce).map(hex)).toEqual([hex(data)]);
    expect(() => encodeAnnouncements("vpn-ipv6", announce as any, { dialect: "odl" })).toThrow("link-local");
  });

  test("an IPv6 one of a VPN-IPv4 route is read, and held back from a neighbor", () => {
    const { announce } = decodeUpdate(announcing("vpn-ipv4", `60 000101 ${RD} 0a`, NO_RD + V6), ALL);
    expect(attributesObstacle(announce[0].attributes, "vpn-ipv4", "rfc")).toContain("RFC 8950");
  });
});

describe("errors", () => {
  test.each([
    [`79 000101 ${RD} 0a000001 80`, HOP, "an IPv4 prefix cannot have 33 bits"],
    [`70 000101 ${RD} cb00`, HOP, "the route is cut short"],
    ["30 000101 0000fc", HOP, "route distinguisher is cut short"],
    [`57 000101 ${RD}`, HOP, "cannot have -1 bits"],
    ["00", HOP, "MPLS label is cut short"],
    [`60 000101 ${RD} 0a`, "0a000001", "the next hop has 4 octets, not 12, 24 or 48"],
  ])("%s disables only its family, and the attributes are still read", (route, hop, reason) => {
    const error = decodeError(announcing("vpn-ipv4", route, hop), ALL);
    expect(error).toMatchObject({ action: "disable-family", routeFamily: "vpn-ipv4", family: undefined });
    expect([error.reason, error.attributes.origin]).toEqual([expect.stringContaining(reason), { value: "igp" }]);
  });

  test("a malformed route beside routes of another family resets the session, if both are read", () => {
    const data = update(reach(INTRA_AS), unreach("vpn-ipv4", "70 00"), ORIGIN, EMPTY_PATH);
    expect([decodeError(data, ALL).action, decodeUpdate(data).announce.length]).toEqual(["reset-session", 1]);
  });

  test("a route distinguisher of an unknown type costs only its route", () => {
    const { announce, errors } = decodeUpdate(
      announcing("vpn-ipv4", `60 000101 0009fc0000000007 0a 60 000101 ${RD} 0b`),
      ALL,
    );
    expect([announce, errors]).toMatchObject([[{ prefix: "11.0.0.0/8" }], [{ action: "discard-route" }]]);
  });
});

test("a PMSI Tunnel attribute, which the model has no node for, is kept as bytes", () => {
  const data = announcing("vpn-ipv4", `60 000101 ${RD} 0a`, HOP, `c0 16 ${sized("00 06 000100 0a000001")}`);
  const [route]: any = decodeUpdate(data, ALL).announce;
  expect(Object.keys(route.attributes)).toEqual(["ipv4-next-hop", "origin", "unrecognized-attributes"]);
  expect(unpackRoute(packRoute(route, "vpn-ipv4"), "vpn-ipv4")).toEqual(route);
  expect(encodeAnnouncements("vpn-ipv4", [route]).map(hex)).toEqual([hex(data)]);
  route.attributes["unrecognized-attributes"][0].value = "AAY=";
  expect(() => packRoute(route, "vpn-ipv4")).toThrow("is not a well-formed PMSI_TUNNEL");
});

describe("the other forms of SAFI 129", () => {
  test.each([
    ["vpn-ipv4-multicast", "203.0.113.0/24", `20 ${RD} 18 cb0071 00000000`, "0a000001", BASE_ATTRIBUTES],
    ["vpn-ipv6-multicast", "2001:db8::/32", `80 ${RD} 20 20010db8 000000`, V6, IPV6_HOP],
    ["vpn-ipv6-multicast", "2001:db8::/64", `80 ${RD} 40 20010db8 00000000 00000000 000000`, V6, IPV6_HOP],
  ])("OpenDaylight's %s %s", (family: any, prefix, wire, hop, attributes) => {
    const data = announcing(family, wire, hop);
    const route = entry(prefix, undefined, attributes);
    const odl = { dialect: "odl" as const };
    expect(encodeAnnouncements(family, [route], odl).map(hex)).toEqual([hex(data)]);
    expect(decodeUpdate(data, ALL)).toMatchObject({
      announce: [{ ...route, "route-key": routeKey(route, family) }],
      notes: [expect.stringContaining("OpenDaylight's form")],
    });
    expect(decodeUpdate(withdrawing(family, wire), { ...ALL, ...odl }).withdraw).toMatchObject([{ prefix }]);
    expect(decodeUpdate(update(ORIGIN, EMPTY_PATH, unreach(family, wire)), ALL).withdraw).toMatchObject([{ prefix }]);
    expect(decodeError(data, { ...ALL, strict: true }).action).toBe("disable-family");
  });

  test("a label is ignored, with a note", () => {
    const data = announcing("vpn-ipv4-multicast", `70 000641 ${RD} cb0071`);
    const { announce, notes } = decodeUpdate(data, ALL);
    expect(announce).toEqual([{ ...entry("203.0.113.0/24"), "route-key": base64(`20 ${RD} 18 cb0071 00000000`) }]);
    expect([notes, decodeError(data, { ...ALL, strict: true }).reason]).toEqual([
      [expect.stringContaining("have labels")],
      expect.stringContaining("have labels"),
    ]);
  });
});

describe("route rules", () => {
  const LISTS = { 4: "bgp-vpn-ipv4:vpn-route", 6: "bgp-vpn-ipv6:vpn-route" };
  const diagnosticsOf = (list, route) =>
    validate({ [list]: [route] }).diagnostics.map(({ severity, message }) => `${severity}: ${message}`);

  test.each([
    [entry(undefined, [16]), "error: cannot be encoded without prefix"],
    [entry("10.0.0.0/8"), "error: cannot be encoded without a label"],
    [entry("2001:db8::/32", [16]), 'error: "2001:db8::/32" is not an IPv4 prefix'],
    [entry("10.0.0.0/8", [1, 2, 3, 4, 5, 6, 7, 8]), "error: with its labels the route has 264 bits"],
    [entry("10.0.0.0/8", [16, 17]), "warning: a stack of labels"],
    [entry("10.0.0.0/8", [16], IPV6_HOP), "warning: a VPN-IPv4 route with an IPv6 next hop"],
    [
      { ...entry("10.0.0.0/8", [16]), "route-distinguisher": "64500:1" },
      "warning: 64500:1 is a route distinguisher of type 2",
    ],
  ])("%#: %s", (route, expected) => {
    expect(diagnosticsOf(LISTS[4], route)).toContainEqual(expect.stringContaining(expected));
  });

  test("a prefix with host bits is sent without them", () => {
    expect(routeKey(entry("10.255.0.1/9", [16]), "vpn-ipv4")).toBe(base64(`49 ${RD} 0a80`));
  });

  test("a route of SAFI 129 should say where to send joins", () => {
    const table = { "l3vpn-mcast-route": [entry("10.0.0.0/8")] };
    const { diagnostics } = validate({ "bgp-l3vpn-mcast:l3vpn-mcast-routes-ipv4": table });
    expect(diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining("VRF Route Import") }]);
  });

  test.each([4, 6])("the benchmark's IPv%i routes are valid once decoded", (version) => {
    const family: any = `vpn-ipv${version}`;
    for (let index = 0; index < 50; index += 5) {
      const [data] = encodeAnnouncements(family, [vpnRoute(index, `ipv${version}` as any)]);
      expect(diagnosticsOf(LISTS[version], decodeUpdate(data, ALL).announce[0])).toEqual([]);
    }
  });
});

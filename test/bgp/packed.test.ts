import { describe, expect, test } from "vitest";
import { AttributeCode } from "../../runtime/bgp/attributes/codes.js";
import { splitMessage } from "../../runtime/bgp/decode.js";
import { packAnnouncements, packWithdrawals } from "../../runtime/bgp/encode.js";
import { encodeAnnouncements, encodeWithdrawals, routeKey } from "../../runtime/bgp/index.js";
import type { PackedUpdate } from "../../runtime/bgp/messages.js";
import { attributesObstacle, routeObstacle } from "../../runtime/bgp/obstacles.js";
import { editAttributes, packAttributes, packRoute, unpackAttributes, unpackRoute } from "../../runtime/bgp/packed.js";
import { ATTRIBUTES, ROUTES } from "./samples.js";
import * as wire from "./support.js";

const { announcing, hex, routeWith, update, reach, ORIGIN, EMPTY_PATH } = wire;
const split = (data: Uint8Array, options = {}) => splitMessage(data, options) as PackedUpdate;
const sample = (table: typeof ROUTES, name: string): any => table.find(([found]) => found === name)![1];

function resend(data: Uint8Array, edit = {}) {
  const { attributes, announce } = split(data);
  return hex(packAnnouncements("ipv4", editAttributes(attributes!, edit), announce)[0]);
}

test.each(ATTRIBUTES)("%s is the same packed from bytes or from a route", (_, value, text) => {
  const { attributes, announce } = split(announcing(text));
  const packed = packRoute(routeWith(value));
  expect(packed).toEqual({ ...announce[0], attributes });
  expect(unpackRoute(packed)).toEqual({ ...routeWith(value), "route-key": packed.key });
});

test("attributes keep their bytes, even where the encoder would write others", () => {
  const unusual = announcing("50 05 0004 00000064", "c0 10 08 02d1 00010000 0000");
  expect(resend(unusual)).toBe(hex(unusual));
});

test("NEXT_HOP and discarded attributes are not kept", () => {
  expect(resend(announcing("40 03 04 0a000009", "40 06 01 00", "40 01 01 02"))).toBe(hex(announcing()));
});

test("an edit changes only what it names", () => {
  const edit = {
    set: { "ipv4-next-hop": { global: "10.0.0.9" }, "local-pref": { pref: 7 }, "cluster-id": { cluster: ["0.0.0.1"] } },
    remove: [AttributeCode.MULTI_EXIT_DISC],
  };
  const kept = "d0 08 0004 00010002";
  const after = update(
    reach(undefined, "0a000009"),
    ORIGIN,
    EMPTY_PATH,
    "40 05 04 00000007",
    kept,
    "80 0a 04 00000001",
  );
  expect(resend(announcing(kept, "80 04 04 00000001", "40 05 04 00000064"), edit)).toBe(hex(after));
});

test("passing on marks unknown transitive attributes and drops the others", () => {
  expect(resend(announcing("c0 c8 01 01", "80 c9 01 02"), { passOn: true })).toBe(hex(announcing("e0 c8 01 01")));
});

test("rejected and withdrawn routes come as keys", () => {
  const id = { key: routeKey(wire.INTRA_AS_NLRI), pathId: 0 };
  expect(split(update(reach(), ORIGIN))).toMatchObject({ announce: [], rejected: [id], attributes: undefined });
  expect(split(packWithdrawals("ipv6", [id])[0])).toMatchObject({ withdrawFamily: "ipv6", withdraw: [id] });
  expect(() => packWithdrawals("ipv4", [{ key: "AQw=", pathId: 0 }])).toThrow("one whole route");
});

test("attributes that a receiver would refuse still unpack", () => {
  const { attributes } = routeWith({
    "pmsi-tunnel": { "leaf-information-required": true, "yangcast-mvpn:other-flags": 64 },
  });
  expect(unpackAttributes(packAttributes(attributes))).toEqual(attributes);
});

describe("OpenDaylight's dialect", () => {
  const odl = { dialect: "odl" } as const;
  const inDialect = (name: string) => hex(encodeAnnouncements("ipv4", [routeWith(sample(ATTRIBUTES, name))], odl)[0]);
  const BARE_GROUP = `03 ${wire.sized(`${wire.RD} 20 ac100009 01 0004 00000102 0a000001`)}`;

  test("has its own Source AS 4, which is read unless strict", () => {
    const data = announcing("c0 10 08 02d1 00010000 0000");
    expect(inDialect("source AS 4")).toBe(hex(data));
    expect(split(data).decoded).toMatchObject(sample(ATTRIBUTES, "source AS 4"));
    expect(split(data, { strict: true }).decoded?.["extended-communities"]).toEqual([
      { transitive: true, "yangcast-mvpn:raw-extended-community": "02:d1:00:01:00:00:00:00" },
    ]);
  });

  test("has no MP2MP root", () => {
    const data = announcing("c0 16 0c 00 07 000000 01 0004 00000102");
    expect(inDialect("MP2MP")).toBe(hex(data));
    expect(split(data, { strict: true }).rejected).toHaveLength(1);
  });

  test("sends an opaque group with no length, which it cannot read back", () => {
    const data = update(reach(BARE_GROUP), ORIGIN, EMPTY_PATH);
    const [route] = wire.decodeUpdate(data).announce;
    expect(route).toMatchObject(sample(ROUTES, "S-PMSI with an opaque group"));
    expect(routeObstacle(route["route-key"], "odl")).toContain("cannot read back");
    expect(wire.decodeError(data, { strict: true }).action).toBe("disable-family");
  });

  test("refuses what would make it reset the session", () => {
    const wildcard = routeWith({}, sample(ROUTES, "(*,G)"));
    const ipv6Hop = routeWith({ "ipv4-next-hop": undefined, "ipv6-next-hop": { global: "fd00::1" } });
    expect(wire.encodeError(wildcard, odl).reason).toContain("cannot read yangcast-mvpn:wildcard-s-pmsi-a-d");
    expect(() => encodeWithdrawals("ipv4", [wildcard], odl)).toThrow("cannot read");
    expect(wire.encodeError(ipv6Hop, odl).at).toEqual(["attributes", "ipv6-next-hop"]);
    expect(attributesObstacle(ipv6Hop.attributes, "ipv4", "odl")).toContain("IPv6 next hop");
    expect(attributesObstacle(ipv6Hop.attributes, "ipv6", "odl")).toBeUndefined();
  });

  test.each([
    ["S-PMSI", false, false],
    ["S-PMSI with an opaque group", true, false],
    ["leaf of (*,*)", false, true],
    ["an unknown RD type", false, true],
  ])("%s is held back from rfc neighbors: %s, from odl ones: %s", (name, ...held) => {
    const key = routeKey(sample(ROUTES, name));
    expect([routeObstacle(key, "rfc"), routeObstacle(key, "odl")].map(Boolean)).toEqual(held);
  });

  test("alone gets an MP2MP tunnel without a root", () => {
    const { attributes } = unpackRoute(packRoute(routeWith(sample(ATTRIBUTES, "MP2MP without a root"))));
    expect(attributesObstacle(attributes, "ipv4", "rfc")).toContain("without a root");
    expect(attributesObstacle(attributes, "ipv4", "odl")).toBeUndefined();
  });
});

test("no neighbor is sent an active source in a source-specific group", () => {
  const body = { "route-distinguisher": "0:1:1", "multicast-source": "10.0.0.1", "multicast-group": "232.0.0.1" };
  expect(routeObstacle(routeKey({ "source-active-a-d": body }), "odl")).toContain("source-specific");
});

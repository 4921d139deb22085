import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MvpnRoutesIpv4_MvpnRoute } from "../../generated/bgp-mvpn-ipv4.js";
import { MvpnRoutesIpv6_MvpnRoute } from "../../generated/bgp-mvpn-ipv6.js";
import * as bgp from "../../runtime/bgp/index.js";
import {
  attributesOf,
  bytes,
  decodeError,
  decodeUpdate,
  EMPTY_PATH,
  hex,
  ORIGIN,
  RD,
  reach,
  routeWith,
  sized,
  update,
} from "../bgp/support.js";
import { conformancePath } from "../support/conformance.js";
import { attributesView, nlriView } from "../support/wire-view.js";

const vectors: any[] = JSON.parse(readFileSync(conformancePath("wire-vectors.json"), "utf8"));
const named = (list: any[]) => list.map((vector) => [vector.name, vector]);

/** A route or an attribute is put in an UPDATE whose addresses have the vector's family. */
function messageOf({ kind, afi, hex: text }: any) {
  if (kind === "update") return bytes(text);
  const address = afi === 1 ? "0a000001" : "20".repeat(16);
  if (kind === "nlri") return update(reach(text, address, afi), ORIGIN, EMPTY_PATH);
  return update(reach(`01 ${sized(RD + address)}`, address, afi), ORIGIN, EMPTY_PATH, text);
}

function viewOf(vector: any, options: bgp.DecodeOptions) {
  const message = messageOf(vector);
  const { announce, withdraw, endOfRib, errors } = decodeUpdate(message, options);
  const routesView = (routes: readonly bgp.Withdrawal[]) =>
    routes.map((route) => ({
      ...nlriView(route),
      "route-key": route["route-key"],
      "path-id": vector["add-path"] && route["path-id"],
    }));
  if (vector.kind === "nlri") {
    return {
      routes: [...errors.map(({ offset }) => ({ type: message[offset], discard: true })), ...routesView(announce)],
    };
  }
  if (errors.length > 0) return { error: errors[0].action };
  if (endOfRib) return { "end-of-rib": endOfRib === (vector.afi === 1 ? "ipv4" : "ipv6") };
  if (withdraw.length > 0) return { withdraw: routesView(withdraw) };
  const attributes = attributesView(announce[0].attributes);
  if (vector.kind === "attribute") return { ...attributes, origin: undefined, "next-hop": undefined };
  return { ...attributes, announce: routesView(announce) };
}

test("there are 112 vectors", () => {
  expect(vectors).toHaveLength(112);
});

test.each(named(vectors))("%s gives its values or its error", (_, vector) => {
  const { "odl-dialect": odl, ...expected } = vector.expect;
  const options = { addPath: vector["add-path"], strict: odl !== undefined };
  if (expected.error === "mp-attribute-incorrect") {
    const { action, notification } = decodeError(messageOf(vector), options);
    expect([action, notification.code, notification.subcode]).toEqual(["disable-family", 3, 9]);
  } else {
    expect(viewOf(vector, options)).toEqual(expected);
  }
});

test.each(named(vectors.filter((vector) => vector.expect["odl-dialect"])))(
  "%s is read as ODL means it",
  (_, vector) => {
    const view: any = viewOf(vector, {});
    expect(view.routes?.[0] ?? view.pmsi ?? view["extended-communities"][0]).toMatchObject(
      vector.expect["odl-dialect"],
    );
  },
);

describe("decode, JSON, XML, encode", () => {
  test.each(named(vectors.filter((vector) => !vector.expect.error)))("%s", (_, vector) => {
    const family = vector.afi === 1 ? "ipv4" : "ipv6";
    const { fromJson, fromXml, toJson, toXml } = vector.afi === 1 ? MvpnRoutesIpv4_MvpnRoute : MvpnRoutesIpv6_MvpnRoute;
    const throughText = (route: any) => fromXml(toXml(fromJson(toJson(route))));
    const original = messageOf(vector);
    const options = {
      addPath: vector["add-path"],
      fourOctetAs: !vector.note.includes("2-octet AS numbers"),
      dialect: vector.expect["odl-dialect"] ? "odl" : "rfc",
    } as const;
    const { announce, withdraw, endOfRib } = decodeUpdate(original, options);
    if (endOfRib) return expect(hex(bgp.encodeEndOfRib(family))).toBe(vector.hex);

    // The model demands attributes even of a route that is withdrawn.
    const withdrawals = withdraw.map((route) => throughText({ ...routeWith({}, {}), ...route }));
    const [message, ...more] = [
      ...bgp.encodeAnnouncements(family, announce.map(throughText), options),
      ...bgp.encodeWithdrawals(family, withdrawals, options),
    ];
    expect(more).toEqual([]);
    expect(decodeUpdate(message, options)).toMatchObject({ announce, withdraw, errors: [] });
    const { 3: _nextHop, ...expected } = attributesOf(original);
    // One recorded router flags MP_REACH_NLRI transitive.
    if (14 in expected) expected[14] = expected[14].replace(/^c0/, "80");
    if (!vector.expect.routes?.[0].discard) expect(attributesOf(message)).toEqual(expected);
  });
});

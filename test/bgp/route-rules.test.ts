import { expect, test } from "vitest";
import { model } from "../../generated/model.js";
import { routeRules } from "../../runtime/bgp/route-rules.js";
import { readValue } from "../../runtime/yang/payloads.js";
import { route as workloadRoute } from "../bench/workload.js";
import { encodeError, routeWith } from "./support.js";

const X = "yangcast-mvpn:";
const vpn = { "route-distinguisher": "0:1:1" };
const pe = { "orig-route-ip": "10.0.0.1" };
const source = { ...vpn, "multicast-source": "10.0.0.9" };
const opaque = { "opaque-type": 1, opaque: "00:00:00:01" };
const selective = (members: object) => routeWith({}, { "s-pmsi-a-d": { ...source, ...pe, ...members } });
const tunnel = (members: object) => routeWith({ "pmsi-tunnel": { "leaf-information-required": false, ...members } });
const community = (entry: object) => routeWith({ "extended-communities": [entry] });
const segment = (entry: object) => routeWith({ "as-path": { segments: [entry] } });
const unknown = (type: number, size: number) => ({
  type,
  partial: false,
  transitive: true,
  value: btoa("x".repeat(size)),
});
const unrecognized = (...entries: object[]) => routeWith({ "unrecognized-attributes": entries });
const labels = (...addresses: string[]) =>
  routeWith({
    "pe-distinguisher-labels-attribute": {
      "pe-distinguisher-label-attribute": addresses.map((address) => ({ "pe-address": address, "mpls-label": 16 })),
    },
  });
const p2mp = (members: object) =>
  tunnel({
    "mldp-p2mp-lsp": { "address-family": "bgp-types:ipv4-address-family", "root-node-address": "10.0.0.1", ...members },
  });
const withNextHop = (hop: object) => ({ ...routeWith(), attributes: { origin: { value: "igp" }, ...hop } });

function reports(route: object, severity: string, module = "bgp-mvpn-ipv4") {
  const { diagnostics } = readValue(model, { [`${module}:mvpn-route`]: [route] }, { rules: routeRules });
  return diagnostics.filter((found) => found.severity === severity);
}

const LABEL = "/attributes/pe-distinguisher-labels-attribute/pe-distinguisher-label-attribute";
const TUNNEL = "/attributes/pmsi-tunnel";
const COMMUNITY = "/attributes/extended-communities[1]";

test.each([
  [withNextHop({}), "/attributes", "without ipv4-next-hop or ipv6-next-hop"],
  [withNextHop({ "ipv6-next-hop": { global: "fd00::1", "link-local": "fe80::1" } }), "/link-local", "one address"],
  [selective({}), "/s-pmsi-a-d", "without c-g-address"],
  [selective({ "ldp-mp-opaque-value": { ...opaque, opaque: `00${":00".repeat(240)}` } }), "/s-pmsi-a-d", "at most 255"],
  [selective({ "ldp-mp-opaque-value": { ...opaque, "opaque-extended-type": 5 } }), "/opaque-extended-type", "only"],
  [routeWith({ communities: [{ "as-number": 65536, semantics: 1 }] }), "/communities[1]/as-number", "0 to 65535"],
  [routeWith({ aggregator: { "as-number": 1 } }), "/aggregator", "without network-address"],
  [segment({ "as-sequence": [1], "as-set": [2] }), "/segments[1]/as-set", "a sequence or a set"],
  [segment({ "as-set": Array.from({ length: 256 }, (_, as) => as) }), "/as-set", "at most 255"],
  [community({ transitive: true }), COMMUNITY, "without a community"],
  [community({ "route-target-ipv4": { "local-administrator": 1 } }), "/route-target-ipv4", "global-administrator"],
  [
    community({ transitive: false, [`${X}raw-extended-community`]: "03:07:00:00:00:00:00:00" }),
    "/transitive",
    "disagrees",
  ],
  [
    tunnel({ "pim-sm-tree": { "p-address": "10.0.0.1", "p-multicast-group": "ff05::1" } }),
    "/p-multicast-group",
    "IPv4",
  ],
  [tunnel({ "mldp-mp2mp-lsp": { ...opaque, "opaque-type": 7 } }), "/opaque-type", "1 or 255"],
  [tunnel({ [`${X}other-flags`]: 1 }), `${TUNNEL}/${X}other-flags`, "leaf-information-required"],
  [tunnel({ "ingress-replication": {} }), "/ingress-replication", "without receiving-endpoint-address"],
  [p2mp({}), "/mldp-p2mp-lsp", "without an opaque-value"],
  [p2mp({ "root-node-address": "fd00::1", "opaque-value": [opaque] }), "/address-family", "ipv6-address-family"],
  [labels("10.0.0.1", "fd00::1"), `${LABEL}[2]/pe-address`, "as the first is"],
  [labels("fd00::1"), `${LABEL}[1]/pe-address`, "originating router"],
  [unrecognized(unknown(14, 4)), "/type", "MP_REACH_NLRI"],
  [unrecognized(unknown(25, 19)), "/value", "well-formed"],
  [routeWith({ [`${X}partial-attributes`]: [1] }), `/${X}partial-attributes`, "ORIGIN"],
  [routeWith({}, { [`${X}raw-route`]: { "route-type": 1, value: "00" } }), "/value", "no route of type 1"],
  [
    routeWith({}, { [`${X}wildcard-s-pmsi-a-d`]: { ...source, "multicast-group": "*-bidir", ...pe } }),
    "/multicast-group",
    "needs the source *",
  ],
])("valid YANG with no encoding is an error at its path: %#", (route, path, reason) => {
  const error = encodeError(route);
  expect(error.path.startsWith('/mvpn-route[route-key="r"][path-id="0"]')).toBe(true);
  expect(error.path.slice(-path.length)).toBe(path);
  expect(error.reason).toContain(reason);
  expect(reports(route, "error")).toMatchObject([{ message: expect.stringContaining(error.reason) }]);
});

test.each([
  [routeWith({ "local-pref": { pref: 2 ** 32 } }), "pref"],
  [routeWith({ "local-pref": { pref: -1 } }), "pref"],
  [routeWith({ "local-pref": { pref: 1.5 } }), "pref"],
  [routeWith({ aigp: { "aigp-tlv": { metric: "18446744073709551616" } } }), "metric"],
  [tunnel({ "mpls-label": 2 ** 20 }), "mpls-label"],
  ...["10.0.0.256", "10.0.0", "10.0.0.1.1", "010.0.0.1", "fe80::1%eth0", ""].map((address) => [
    selective({ "c-g-address": address }),
    "c-g-address",
  ]),
  ...["65536:65536", "0:65536:1", "1:2:3", "1.2.3.4:65536", "7", ":", "0::1"].map((text) => [
    selective({ "c-g-address": "239.0.0.1", "route-distinguisher": text }),
    "route-distinguisher",
  ]),
  [{ ...routeWith(), "inter-as-i-pmsi-a-d": { ...vpn, "source-as": 1 } }, "inter-as-i-pmsi-a-d"],
])("a value that was never validated is refused, not wrapped: %#", (route, member) => {
  expect(encodeError(route).at.at(-1)).toBe(member);
});

test("every error of a route is reported", () => {
  const route = { ...selective({}), attributes: { origin: { value: "igp" }, aggregator: { "as-number": 1 } } };
  expect(reports(route, "error")).toHaveLength(3);
});

test("size is checked against both limits", () => {
  const large = unrecognized(unknown(200, 4037));
  expect(encodeError(large).reason).toBe("the route needs a message of 4097 octets; the limit is 4096");
  expect(reports(large, "warning")).toMatchObject([{ message: expect.stringContaining("4097 octets") }]);
  expect(reports(unrecognized(unknown(200, 4036)), "warning")).toEqual([]);
  expect(reports(unrecognized(unknown(200, 40000), unknown(201, 40000)), "error")).toHaveLength(1);
});

test.each([
  [selective({ "c-g-address": "12.0.0.1" }), "/c-g-address", "not a multicast address"],
  [selective({ "c-g-address": "ff05::1" }), "/c-g-address", "not IPv4"],
  [selective({ "c-g-address": "239.0.0.1", "route-distinguisher": "65000:1" }), "/route-distinguisher", "0:65000:1"],
  [selective({ "ldp-mp-opaque-value": opaque }), "/ldp-mp-opaque-value", "no standard encoding"],
  [
    routeWith({}, { "leaf-a-d": { ...pe, "s-pmsi-a-d": { ...source, "c-g-address": "240.0.0.1", ...pe } } }),
    "/leaf-a-d/s-pmsi-a-d/c-g-address",
    "not a multicast address",
  ],
  [
    routeWith({}, { "source-active-a-d": { ...source, "multicast-group": "232.1.1.1" } }),
    "/multicast-group",
    "specific",
  ],
  [tunnel({ "ingress-replication": { "receiving-endpoint-address": "fd00::1" } }), TUNNEL, "the next hop is IPv4"],
  [
    tunnel({ "pim-sm-tree": { "p-address": "10.0.0.1", "p-multicast-group": "10.0.0.2" } }),
    "/p-multicast-group",
    "not a",
  ],
  [tunnel({ "mldp-mp2mp-lsp": opaque }), "/mldp-mp2mp-lsp", "without a root"],
  [p2mp({ "opaque-value": [{ ...opaque, opaque: "01" }] }), "/opaque", "four octets"],
  [withNextHop({ "ipv6-next-hop": { global: "::ffff:10.0.0.1" } }), "/ipv6-next-hop", "goes in ipv4-next-hop"],
  [labels("224.0.0.1"), "/pe-address", "not unicast"],
  [tunnel({ [`${X}other-flags`]: 32 }), `/${X}other-flags`, "OpenDaylight does not know"],
  [
    routeWith({}, { [`${X}wildcard-s-pmsi-a-d`]: { ...vpn, "multicast-source": "*", "multicast-group": "*", ...pe } }),
    `/${X}wildcard-s-pmsi-a-d`,
    "OpenDaylight does not know",
  ],
])("what routers reject or misread is a warning: %#", (route, path, text) => {
  expect(reports(route, "error")).toEqual([]);
  const [warning, ...rest] = reports(route, "warning");
  expect([warning.path.slice(-path.length), rest]).toEqual([path, []]);
  expect(warning.message).toContain(text);
});

const fec = { "fec-type": "mp2mp-upstream", "root-node-address": "10.0.0.1", "opaque-value": [opaque] };

test.each([
  [tunnel({ [`${X}bier`]: { "sub-domain": 0, "bfr-id": 1, "bfr-prefix": "10.0.0.1" } }), TUNNEL, "other than 0"],
  [
    tunnel({ [`${X}rooted-mldp-mp2mp-lsp`]: { ...fec, "opaque-value": [{ ...opaque, opaque: "01" }] } }),
    "/opaque",
    "four octets",
  ],
  [
    routeWith({}, { [`${X}mldp-s-pmsi-a-d`]: { ...vpn, ...pe, fec: { ...fec, "root-node-address": "fd00::1" } } }),
    "/fec/root-node-address",
    "not IPv4",
  ],
])("the nodes that OpenDaylight does not know are checked too: %#", (route, path, text) => {
  const warnings = reports(route, "warning").filter(({ message }) => !message.includes("does not know"));
  expect(warnings.map((found) => [found.path.slice(-path.length), found.message])).toEqual([
    [path, expect.stringContaining(text)],
  ]);
});

test("a container that another module adds does not hide the route", () => {
  const messages: string[] = [];
  const route = { "acme:owner": { name: "x" }, ...selective({ "c-g-address": "12.0.0.1" }) };
  const node = model.node("/bgp-rib:application-rib/tables/bgp-mvpn-ipv4:mvpn-routes-ipv4/mvpn-route");
  routeRules[0].check(route, node, ({ message }) => messages.push(message));
  expect(messages).toEqual(["12.0.0.1 is not a multicast address"]);
});

test("repeats in a path or a cluster list are valid", () => {
  const route = routeWith({
    "as-path": { segments: [{ "as-sequence": [1, 1] }, { "as-set": [2, 2] }] },
    "cluster-id": { cluster: ["10.0.0.1", "10.0.0.1"] },
  });
  expect(reports(route, "error")).toEqual([]);
});

test("valid routes get no diagnostic", () => {
  const ipv6 = selective({ "multicast-source": "fd00::9", "c-g-address": "ff3e::1", "route-distinguisher": "65536:1" });
  expect(reports(ipv6, "warning", "bgp-mvpn-ipv6")).toEqual([]);
  for (let index = 0; index < 14; index++) expect(reports(workloadRoute(index), "warning")).toEqual([]);
});

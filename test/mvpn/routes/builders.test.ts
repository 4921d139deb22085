import { describe, expect, test } from "vitest";
import * as mvpn from "../../../runtime/mvpn/index.js";

const { formatRoute, leafAd, mldpP2mp, sourceTreeJoin, sPmsi, summarize } = mvpn;
const FLOW = { rd: "64500:1", source: "203.0.113.1", group: "232.1.1.1", originator: "192.0.2.1" };

test("a target may be pasted with the prefix that a router prints, and an RD may not", () => {
  const route = sPmsi({ ...FLOW, targets: ["target:64500:1", "RT:192.0.2.1:7"] });
  expect(formatRoute(route)).toContain("targets 64500:1 192.0.2.1:7");
  expect(() => sPmsi({ ...FLOW, rd: "target:64500:1" })).toThrow("rd must be");
});

test("a builder that was not called, or a whole selection as the upstream, is named", () => {
  expect(() => sPmsi({ ...FLOW, tunnel: mldpP2mp })).toThrow(/tunnel must be an object, not a function$/);
  const route = mvpn.vpnRoute({ rd: "64500:1", prefix: "203.0.113.0/24", label: 16, routeImport: "192.0.2.1:7" });
  const upstream = mvpn.selectUpstream([route], { source: FLOW.source });
  expect(() => sourceTreeJoin({ ...FLOW, upstream })).toThrow("selectUpstream(...).route");
});

test("an S-PMSI route is the plain value of the model", () => {
  const route = sPmsi({ ...FLOW, targets: ["65000:100"], tunnel: mldpP2mp({ root: "192.0.2.1", lspId: 7 }) });
  expect(route).toStrictEqual({
    "route-key": Buffer.from("03160000fbf40000000120cb00710120e8010101c0000201", "hex").toString("base64"),
    "path-id": 0,
    "s-pmsi-a-d": {
      "route-distinguisher": "0:64500:1",
      "multicast-source": "203.0.113.1",
      "c-g-address": "232.1.1.1",
      "orig-route-ip": "192.0.2.1",
    },
    attributes: {
      origin: { value: "igp" },
      "as-path": {},
      "ipv4-next-hop": { global: "192.0.2.1" },
      "extended-communities": [
        {
          transitive: true,
          "route-target-extended-community": { "global-administrator": 65000, "local-administrator": "AAAAZA==" },
        },
      ],
      "pmsi-tunnel": {
        "leaf-information-required": false,
        "mldp-p2mp-lsp": {
          "address-family": "bgp-types:ipv4-address-family",
          "root-node-address": "192.0.2.1",
          "opaque-value": [{ "opaque-type": 1, opaque: "00:00:00:07" }],
        },
      },
    },
  });
  expect(formatRoute(summarize(route))).toBe(
    "s-pmsi-a-d rd 64500:1 (203.0.113.1, 232.1.1.1) from 192.0.2.1, next-hop 192.0.2.1, targets 65000:100, " +
      "tunnel mldp-p2mp root 192.0.2.1 lsp-id 7",
  );
});

test.each([
  ["64500:1", "0:64500:1", "64500:1"],
  ["64500:4000000000", "0:64500:4000000000", "64500:4000000000"],
  ["64500L:1", "64500:1", "64500L:1"],
  ["4200000000:1", "4200000000:1", "4200000000:1"],
  ["1.10:1", "65546:1", "65546:1"],
  ["192.0.2.1:1", "192.0.2.1:1", "192.0.2.1:1"],
  ["0:64500:1", "0:64500:1", "64500:1"],
  ["0:7", "0:0:7", "0:7"],
  ["0L:7", "0:7", "0L:7"],
])("the RD %s is %s in the model and is printed as %s", (rd, model, printed) => {
  const route = sPmsi({ ...FLOW, rd });
  expect([route["s-pmsi-a-d"]["route-distinguisher"], summarize(route).rd]).toEqual([model, printed]);
});

test("addresses are made canonical, and a P2MP ID may be written as an address", () => {
  const tunnel = mvpn.rsvpTeP2mp({ p2mpId: "0.0.1.2", tunnelId: 3, extendedTunnelId: "192.0.2.1" });
  const route = sPmsi({ ...FLOW, source: "2001:DB8:0::01", group: "FF3E::0:1", targets: ["[2001:DB8::0]:1"], tunnel });
  expect(summarize(route)).toMatchObject({
    source: "2001:db8::1",
    group: "ff3e::1",
    targets: ["[2001:db8::]:1"],
    tunnel: { p2mpId: 258 },
  });
});

test("communities from their builders go to the list of their size", () => {
  const extendedCommunities = [
    mvpn.routeTarget("[2001:db8::1]:7"),
    mvpn.vrfRouteImport("10.0.0.1:1"),
    mvpn.sourceAs(65555),
  ];
  const { attributes } = sPmsi({ ...FLOW, extendedCommunities, attributes: { origin: { value: "egp" } } });
  expect(attributes).toMatchObject({
    origin: { value: "egp" },
    "yangcast-mvpn:ipv6-extended-communities": [{ "route-target": { "global-administrator": "2001:db8::1" } }],
    "extended-communities": [
      {
        "vrf-route-import-extended-community": {
          "inet4-specific-extended-community-common": { "local-administrator": "AAE=" },
        },
      },
      { "source-as-4-extended-community": { "global-administrator": 65555 } },
    ],
  });
});

describe("a leaf", () => {
  test("takes its target from the next hop of the route that it answers, not from its originator", () => {
    const answered = sPmsi({ ...FLOW, nextHop: "192.0.2.9", targets: ["64500:100"] });
    const leaf = leafAd(answered, { originator: "192.0.2.2" });
    expect(leaf["leaf-a-d"]).toEqual({ "s-pmsi-a-d": answered["s-pmsi-a-d"], "orig-route-ip": "192.0.2.2" });
    expect(summarize(leaf)).toMatchObject({
      targets: ["192.0.2.9:0"],
      nextHop: "192.0.2.2",
      communities: ["no-export"],
    });
    expect(leafAd(summarize(answered), { originator: "192.0.2.2" })).toEqual(leaf);
  });

  test("has an IPv6 target on an IPv6 core", () => {
    const answered = mvpn.interAsIPmsi({ rd: "64500:1", sourceAs: 64501, nextHop: "2001:db8::9" });
    expect(summarize(leafAd(answered, { originator: "2001:db8::2" })).targets).toEqual(["[2001:db8::9]:0"]);
  });
});

test("a Source Active route's next hop defaults to the address in its RD, and a join's does not", () => {
  const flow = { rd: "192.0.2.1:1", source: "203.0.113.1", group: "239.1.1.1" };
  expect(summarize(mvpn.sourceActive(flow)).nextHop).toBe("192.0.2.1");
  expect(() => sourceTreeJoin({ ...flow, sourceAs: 64500 })).toThrow("sourceTreeJoin: nextHop is missing");
});

test("lenient builds the forms of OpenDaylight's guide", () => {
  const tunnel = mvpn.mldpMp2mp({ opaque: [{ type: 255, extendedType: 11111, value: "aa:aa" }], lenient: true });
  const route = sPmsi({ ...FLOW, group: "opaque(1)=00:00:00:01", tunnel, lenient: true });
  expect(route["s-pmsi-a-d"]["ldp-mp-opaque-value"]).toEqual({ "opaque-type": 1, opaque: "00:00:00:01" });
  expect(tunnel["mldp-mp2mp-lsp"]).toEqual({ "opaque-type": 255, "opaque-extended-type": 11111, opaque: "aa:aa" });
  expect(sPmsi({ ...summarize(route), lenient: true })).toEqual(route);
  expect(summarize(sPmsi({ ...FLOW, group: "12.0.0.12", lenient: true })).group).toBe("12.0.0.12");
});

test.each([
  [
    { rd: "64500" },
    'rd must be a route distinguisher such as 64500:1, 192.0.2.1:1 or, for type 2, 64500L:1, not "64500"',
  ],
  [{ rd: "64500L:65536" }, "rd must be"],
  [{ rd: "4200000000:65536" }, "rd must be"],
  [{ rd: "192.0.2.1:65536" }, "rd must be"],
  [{ rd: "0:65536:1" }, "rd must be"],
  [{ rd: "[2001:db8::1]:1" }, "rd must be"],
  [{ rd: "raw:ffffffffffffffff" }, "rd must be"],
  [{ rd: undefined }, "rd is missing"],
  [{ source: "203.0.113.256" }, "source must be an IP address"],
  [{ source: "232.1.1.1", group: "203.0.113.1" }, "source must be a unicast address"],
  [{ group: "10.1.1.1" }, "group must be a multicast address"],
  [{ group: "ff3e::1" }, "group must be of the family of the source"],
  [{ group: "*-bidir" }, "source must be * with the group *-bidir"],
  [{ originator: 7 }, "originator must be an IP address, not 7"],
  [
    { originator: undefined, orginator: "192.0.2.1" },
    'originator is missing: give an IP address (is "orginator" meant for it?)',
  ],
  [{ fec: { root: "192.0.2.1", lspId: 7 } }, "fec stands in place of source and group"],
  [{ nextHop: "0.0.0.0" }, "nextHop must be unicast"],
  [{ targets: "64500:100" }, 'targets must be a list, not "64500:100"'],
  [{ targets: ["64500:100", "100"] }, "targets[1] must be a route target"],
  [{ target: ["64500:100"] }, '"target" is not an option; did you mean targets?'],
  [{ routeImport: "64500:1" }, "routeImport must be a PE's address"],
  [{ communities: ["64500:65536"] }, "communities[0] must be a community"],
  [{ pathId: -1 }, "pathId must be a whole number"],
  [{ type: "leaf-a-d" }, "type must be s-pmsi-a-d"],
  [{ tunnel: { root: "192.0.2.1" } }, "tunnel.type is missing"],
  [{ tunnel: { type: "mldp-p2mp", root: "192.0.2.1", lspId: 1.5 } }, "tunnel.lspId must be a whole number"],
  [{ tunnel: mldpP2mp({ root: "2001:db8::1", lspId: 7 }) }, "tunnel does not fit the route: the tunnel is IPv6"],
  [{ peLabels: [{ address: "2001:db8::1", label: 16 }] }, "pe-address"],
])("sPmsi names the bad argument in %j", (change, message) => {
  expect(() => sPmsi({ ...FLOW, ...change })).toThrow(RangeError);
  expect(() => sPmsi({ ...FLOW, ...change })).toThrow(message);
});

test.each([
  [() => sPmsi(), "sPmsi: the argument must be an object, not undefined"],
  [() => mldpP2mp({ root: "192.0.2.1" }), "mldpP2mp: lspId is missing"],
  [
    () => mldpP2mp({ root: "192.0.2.1", lspId: 1, label: 2 ** 20 }),
    "mldpP2mp: label must be a whole number from 0 to 1048575",
  ],
  [() => mvpn.mldpMp2mp({ lspId: 1 }), "mldpMp2mp: root is missing"],
  [() => mvpn.pimSsm({ root: "192.0.2.1", group: "ff3e::1" }), "pimSsm: group must be of the family of root"],
  [() => mvpn.bier({ subDomain: 0, bfrId: 1, bfrPrefix: "192.0.2.1" }), "bier: label must be given"],
  [() => mvpn.routeTarget("64500"), "routeTarget: the target must be a route target"],
  [() => mvpn.sourceActive(FLOW), "sourceActive: group must be outside the source-specific range"],
  [
    () => leafAd(sourceTreeJoin({ ...FLOW, sourceAs: 1 }), { originator: "192.0.2.2" }),
    "only I-PMSI and S-PMSI A-D routes are answered",
  ],
  [() => leafAd(undefined, { originator: "192.0.2.2" }), "leafAd: the answered route must be a route or its summary"],
])("a bad call says what is wrong: %#", (call, message) => {
  expect(call).toThrow(message);
});

test("summarize reads whatever part of a route there is", () => {
  const empty = { pathId: 0, targets: [], communities: [] };
  expect(summarize({ "route-key": "k" })).toEqual({ type: "unknown", key: "k", ...empty });
  const attributes = {
    "extended-communities": [
      {},
      { "route-target-extended-community": {} },
      { "vrf-route-import-extended-community": {} },
    ],
    "pmsi-tunnel": { "mldp-p2mp-lsp": { "root-node-address": "192.0.2.1", "opaque-value": [{ "opaque-type": 1 }] } },
  };
  expect(summarize({ "leaf-a-d": {}, attributes })).toMatchObject({
    answers: { type: "unknown" },
    targets: ["0:0"],
    tunnel: { type: "mldp-p2mp", root: "192.0.2.1" },
  });
});

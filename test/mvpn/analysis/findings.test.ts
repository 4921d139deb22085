import { describe, expect, test } from "vitest";
import { explain, ingressReplication, mldpMp2mp, mldpP2mp, noTunnel, rsvpTeP2mp } from "../../../runtime/mvpn/index.js";
import {
  BLUE,
  FLOW,
  found,
  healthy,
  inBlue,
  join,
  leaf,
  member,
  members,
  PE1,
  PE2,
  PE3,
  PE4,
  RED,
  selective,
  tree,
  unicast,
} from "./network.js";

const base = [...members, unicast(PE1)];
const bare = [member(PE1, { tunnel: undefined }), member(PE2), unicast(PE1)];
const replicate = (pe, options = {}) => ({ tunnel: ingressReplication({ endpoint: pe, label: 100, ...options }) });
const replicated = selective(PE1, replicate(PE1, { label: undefined, leafInfoRequired: true }));
const lsp = (options = {}) => ({ tunnel: mldpP2mp({ root: PE1, lspId: 9, ...options }) });
const unasked = { tunnel: rsvpTeP2mp({ p2mpId: 1, tunnelId: 1, extendedTunnelId: PE1 }) };
const mp2mp = { tunnel: mldpMp2mp({ root: "192.0.2.100", lspId: 1 }) };
const reflected = (pe, options = {}) => join(pe, { attributes: { "originator-id": { originator: pe } }, ...options });

test("a healthy network has no finding", () => {
  expect(found(healthy)).toEqual([]);
});

// Each row: what is wrong, the routes, the findings, and a near twin's routes with its findings.
describe.each([
  [
    "a receiver of inclusive ingress replication has no I-PMSI route",
    [member(PE1, replicate(PE1)), unicast(PE1), join(PE2)],
    [`no-endpoint ${PE2}`],
    [member(PE1), unicast(PE1), join(PE2)],
    [],
  ],
  [
    "a receiver of an inclusive RSVP-TE tunnel has no I-PMSI route",
    [member(PE1, unasked), unicast(PE1), join(PE2)],
    [`no-endpoint ${PE2}`],
    [member(PE1, unasked), member(PE2, inBlue(PE2)), unicast(PE1), join(PE2)],
    [],
  ],
  [
    "a selective RSVP-TE tunnel asks for no leaves",
    [...base, join(PE2), selective(PE1, unasked)],
    [`not-checked ${PE1}`],
    [...base, selective(PE1, unasked)],
    [],
  ],
  [
    "an S-PMSI has a target that no member has",
    [...base, join(PE2), selective(PE1, { ...lsp(), targets: ["64500:10"] })],
    [`not-checked ${PE1}`],
    [...base, join(PE2), selective(PE1, { ...lsp(), targets: ["64500:10", RED] })],
    [],
  ],
  [
    "a join's target has the wrong number",
    [...base, join(PE2, { targets: [`${PE1}:7`] })],
    [`join-unmatched ${PE2}`],
    [...base, join(PE2)],
    [],
  ],
  [
    "a join has no target",
    [...base, join(PE2, { targets: [] })],
    [`join-unmatched ${PE2}`],
    [...base, join(PE2, { targets: ["64500:7", `${PE1}:1`] })],
    [],
  ],
  [
    "with no VPN-IP routes, a join names no member",
    [...members, join(PE2, { targets: [`${PE4}:1`] })],
    [`join-unmatched ${PE2}`, "not-checked"],
    [...members, join(PE2, { targets: [`${PE1}:7`] })],
    ["not-checked"],
  ],
  [
    "a join has the VPN's target where PEs announce VRF Route Imports",
    [...base, join(PE2, { targets: [RED] })],
    [`join-unmatched ${PE2}`],
    [...members, unicast(PE1, { routeImport: undefined }), join(PE2, { targets: [RED] })],
    ["join-to-vpn-target"],
  ],
  [
    "only another VPN has VPN-IP routes",
    [...members, unicast(PE3), join(PE2)],
    [`join-unmatched ${PE2}`],
    [...members, unicast(PE3, { ...inBlue(PE3), routeImport: `${PE3}:2` }), join(PE2)],
    ["not-checked"],
  ],
  [
    "another PE has a longer match",
    [...base, unicast(PE3, { prefix: "203.0.113.0/25" }), join(PE2)],
    [`join-wrong-upstream ${PE2}`],
    [...base, unicast(PE3), join(PE2)],
    [],
  ],
  [
    "the longer match is in the same VPN",
    [...base, unicast(PE3, { prefix: "203.0.113.9/32" }), join(PE2)],
    [`join-wrong-upstream ${PE2}`],
    [...base, unicast(PE3, { ...inBlue(PE3), routeImport: `${PE3}:2`, prefix: "203.0.113.9/32" }), join(PE2)],
    [],
  ],
  [
    "the upstream PE has no route to the source",
    [...members, unicast(PE1, { prefix: "203.0.113.128/25" }), join(PE2)],
    [`join-wrong-upstream ${PE2}`],
    [...members, unicast(PE1, { prefix: "0.0.0.0/0" }), join(PE2)],
    [],
  ],
  [
    "the route to a joined source has no VRF Route Import",
    [...base, unicast(PE1, { prefix: "203.0.113.0/28", routeImport: undefined }), join(PE2)],
    [`no-route-import ${PE1}`],
    [...base, unicast(PE1, { prefix: "203.0.113.16/28", routeImport: undefined }), join(PE2)],
    [],
  ],
  ["the upstream PE has no tunnel", [...bare, join(PE2)], [`no-tunnel ${PE1}`], [...bare, join(PE1)], []],
  [
    "its S-PMSI is for another group",
    [...bare, join(PE2), selective(PE1, { ...lsp(), group: "232.5.5.6" })],
    [`no-tunnel ${PE1}`],
    [...bare, join(PE2), selective(PE1, lsp())],
    [],
  ],
  [
    "the S-PMSI is another PE's",
    [...bare, join(PE2), selective(PE2, lsp())],
    [`no-tunnel ${PE1}`],
    [...bare, join(PE2), selective(PE1, { ...lsp(), source: "*", group: "*" })],
    [],
  ],
  [
    "the I-PMSI route has tunnel type 0",
    [member(PE1, { tunnel: noTunnel() }), member(PE2), unicast(PE1), join(PE2)],
    [`no-tunnel ${PE1}`],
    [member(PE2, replicate(PE2)), unicast(PE1), join(PE2)],
    [],
  ],
  [
    "a receiver sends no leaf",
    [...base, join(PE2), join(PE3), tree, leaf(PE2, tree)],
    [`leaf-missing ${PE3}`],
    [...base, join(PE2), join(PE3), selective(PE1, lsp())],
    [],
  ],
  [
    "a receiver sends no leaf, and no border router stands between",
    [...base, join(PE2), tree],
    [`leaf-missing ${PE2}`],
    [...base, join(PE2), selective(PE1, { nextHop: PE4 })],
    ["not-checked"],
  ],
  [
    "a receiver sends no leaf, and no border router sends one",
    [...base, join(PE2), tree, leaf(PE3, tree)],
    [`leaf-missing ${PE2}`],
    [...base, join(PE2), tree, leaf(PE4, tree)],
    ["not-checked"],
  ],
  [
    "a receiver behind a reflector sends no leaf",
    [...base, reflected(PE2), tree],
    [`leaf-missing ${PE2}`, "not-checked"],
    [...base, reflected(PE4), tree],
    ["not-checked", "not-checked"],
  ],
  [
    "a route with no tunnel tracks receivers",
    [...base, join(PE2), selective(PE1, { tunnel: noTunnel({ leafInfoRequired: true }) })],
    [`leaf-missing ${PE2}`],
    [member(PE1, lsp({ leafInfoRequired: true })), member(PE2), unicast(PE1), join(PE2)],
    [],
  ],
  [
    "a leaf answers a withdrawn route",
    [...base, leaf(PE2, tree)],
    [`leaf-orphan ${PE2}`],
    [...base, leaf(PE2, tree), tree],
    [],
  ],
  [
    "a leaf names the originator, not the next hop",
    [...base, join(PE2), selective(PE1, { nextHop: PE4 }), leaf(PE2, tree)],
    [`leaf-wrong-target ${PE2}`],
    [...base, join(PE2), selective(PE1, { nextHop: PE4 }), leaf(PE2, tree, { targets: [`${PE4}:0`] })],
    [],
  ],
  [
    "a leaf names another router than a segmented next hop",
    [...base, tree, leaf(PE2, tree, { targets: [`${PE4}:0`] })],
    [`leaf-wrong-target ${PE2}`],
    [
      ...base,
      selective(PE1, { extendedCommunities: [{ "yangcast-mvpn:raw-extended-community": "01:12:c0:00:02:04:00:00" }] }),
      leaf(PE2, tree, { targets: [`${PE4}:0`] }),
    ],
    [],
  ],
  [
    "two VPNs have one tunnel and no label",
    [member(PE1, lsp()), member(PE1, { ...inBlue(PE1), ...lsp() })],
    [`tunnel-shared ${PE1}`],
    [member(PE1, lsp({ label: 16 })), member(PE1, { ...inBlue(PE1), ...lsp({ label: 17 }) })],
    [],
  ],
  [
    "an S-PMSI has another VPN's tunnel",
    [member(PE1, lsp()), selective(PE1, { ...inBlue(PE1), ...lsp() })],
    [`tunnel-shared ${PE1}`],
    [member(PE1, lsp()), selective(PE1, lsp())],
    [],
  ],
  [
    "two VPNs replicate under one label",
    [member(PE1, replicate(PE1)), member(PE1, { ...inBlue(PE1), ...replicate(PE1) })],
    [`tunnel-shared ${PE1}`],
    [replicated, selective(PE1, { ...inBlue(PE1), ...replicate(PE1, { label: undefined }) })],
    [],
  ],
  [
    "one PE puts two VPNs on one MP2MP tree",
    [member(PE1, mp2mp), member(PE1, { ...inBlue(PE1), ...mp2mp })],
    [`tunnel-shared ${PE1}`],
    [member(PE1, mp2mp), member(PE2, { ...inBlue(PE2), ...mp2mp })],
    [],
  ],
  [
    "a leaf gives no endpoint for ingress replication",
    [...base, join(PE2), replicated, leaf(PE2, replicated)],
    [`no-endpoint ${PE2}`],
    [...base, join(PE2), replicated, leaf(PE2, replicated, replicate(PE2))],
    [],
  ],
  [
    "a member gives none",
    [member(PE1, replicate(PE1)), member(PE2), unicast(PE1), join(PE2)],
    [`no-endpoint ${PE2}`],
    [member(PE1, replicate(PE1)), member(PE2, replicate(PE2)), unicast(PE1), join(PE2)],
    [],
  ],
  [
    "an A-D route has no target",
    [member(PE1, { targets: [] })],
    [`no-route-target ${PE1}`],
    [member(PE1, { targets: [], rd: "0:0" })],
    [],
  ],
  [
    "joins came through a reflector",
    [...base, reflected(PE2)],
    ["not-checked"],
    [...base, reflected(PE2), join(PE2)],
    [],
  ],
  [
    "there are only best paths",
    [...base, { ...join(PE2), peer: undefined }],
    ["not-checked"],
    [...base, join(PE2)],
    [],
  ],
])("when %s", (_, routes, findings, twin, twinFindings) => {
  test(`it finds ${findings.join(", ")}`, () => {
    expect(found(routes)).toEqual(findings);
    expect(found(routes.toReversed())).toEqual(findings);
  });

  test("its near twin does not", () => {
    expect(found(twin)).toEqual(twinFindings);
  });
});

describe("a source that is asked for", () => {
  const lacking = unicast(PE1, { routeImport: undefined });

  test("has its route checked although nobody joins", () => {
    expect(found([...members, lacking])).toEqual([]);
    expect(found([...members, lacking], FLOW)).toEqual([`no-route-import ${PE1}`, "no-join"]);
    expect(found(base, FLOW)).toEqual(["no-join"]);
  });

  test("is found in a VPN that has no multicast at all", () => {
    expect(found([lacking], { source: FLOW.source })).toEqual([`no-route-import ${PE1}`, "no-join"]);
    expect(found([lacking], { source: FLOW.source, routeTarget: BLUE })).toEqual(["no-join"]);
  });

  test("leaves out the findings of other flows", () => {
    const routes = [...healthy, join(PE2, { group: "232.5.5.6", targets: [`${PE4}:1`] })];
    expect(found(routes, FLOW)).toEqual([]);
    expect(found(routes, { group: "232.5.5.6" })).toEqual([`join-unmatched ${PE2}`]);
  });

  test("must be an address", () => {
    expect(() => explain([], { source: "203.0.113" })).toThrow(/source must be an/);
  });
});

test("a finding names the router, what to look at, the rule and the routes", () => {
  const [finding] = explain([...base, join(PE2), tree]).findings;
  expect(finding).toMatchObject({
    severity: "error",
    message: `${PE2} has not answered the S-PMSI A-D route for (203.0.113.9, 232.5.5.5) from ${PE1} with a Leaf A-D route, so it is not on the tunnel.`,
    advice: expect.stringContaining("imports that route (target 64500:100)"),
    rule: "RFC 6514, section 12.3",
    vpns: ["ipv4/64500:100"],
    routes: [
      { route: tree.route, peers: [PE1] },
      { route: join(PE2).route, peers: [PE2] },
    ],
  });
});

test("one missing leaf under a wildcard route is one finding for all its flows", () => {
  const wildcard = selective(PE1, { source: "*", group: "*" });
  const { findings } = explain([...base, wildcard, join(PE2), join(PE2, { group: "232.5.5.6" })]);
  expect(findings.map(({ code, flows }) => [code, flows.length])).toEqual([["leaf-missing", 2]]);
});

test("a route target that no VPN has is said to be that", () => {
  expect(found(healthy, { routeTarget: "64500:10" })).toEqual(["not-checked"]);
  expect(found(healthy, { routeTarget: RED })).toEqual([]);
});

test("a wildcard asks for every source", () => {
  expect(explain(healthy, { source: "*", group: FLOW.group })).toEqual(explain(healthy, { group: FLOW.group }));
});

import { describe, expect, test } from "vitest";
import { RouteSieve } from "../../../runtime/mvpn/analysis/snapshot.js";
import {
  explain,
  ingressReplication,
  interAsIPmsi,
  mldpP2mp,
  sharedTreeJoin,
  sourceActive,
  vpnMulticastRoute,
} from "../../../runtime/mvpn/index.js";
import {
  BLUE,
  FLOW,
  flowsOf,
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
  unicast,
} from "./network.js";

const base = [...members, unicast(PE1)];
const lsp = (lspId) => ({ tunnel: mldpP2mp({ root: PE1, lspId }) });

test("a VPN has its members, and a flow its upstream PE, receivers, tunnel and leaves", () => {
  expect(explain(healthy).vpns).toMatchObject([
    {
      family: "ipv4",
      routeTargets: [RED],
      health: "ok",
      members: [
        { address: PE1, rd: `${PE1}:1`, routeImport: `${PE1}:1`, tunnel: { type: "mldp-p2mp", root: PE1, lspId: 1 } },
        { address: PE2 },
        { address: PE3 },
      ],
      flows: [
        {
          ...FLOW,
          upstream: PE1,
          receivers: [PE2, PE3],
          leaves: [PE2, PE3],
          tunnel: { kind: "selective", type: "rsvp-te-p2mp" },
        },
      ],
    },
  ]);
});

test("a route that two reflectors pass on counts once", () => {
  const twice = ["192.0.2.100", "192.0.2.101"].flatMap((peer) => healthy.map((each) => ({ ...each, peer })));
  expect(explain(twice).vpns).toEqual(explain(healthy).vpns);
});

test("equal joins stay apart when a reflector gives them its own next hop", () => {
  const via = (pe) => join("192.0.2.100", { attributes: { "originator-id": { originator: pe } } });
  expect(flowsOf([...base, via(PE2), via(PE3)])[0].receivers).toEqual([PE2, PE3]);
});

describe("the tunnel of a flow (RFC 6625)", () => {
  const ASM = "239.5.5.5";
  const routes = {
    "S,G": [FLOW.source, undefined],
    "S,*": [FLOW.source, "*"],
    "*,G": ["*", undefined],
    "*,*": ["*", "*"],
  };
  const names = ["inclusive", ...Object.keys(routes)];

  test.each([
    ["source", FLOW.group, ["S,G", "S,*", "*,G", "*,*"], "S,G"],
    ["source", FLOW.group, ["S,*", "*,G", "*,*"], "S,*"],
    ["source", FLOW.group, ["*,G", "*,*"], "*,*"],
    ["source", FLOW.group, ["*,G"], "inclusive"],
    ["source", ASM, ["S,*", "*,G", "*,*"], "*,G"],
    ["source", ASM, ["S,*"], "inclusive"],
    ["shared", ASM, ["S,G", "*,G", "*,*"], "*,G"],
    ["shared", ASM, ["S,*", "*,*"], "*,*"],
    ["shared", ASM, ["S,G"], "inclusive"],
  ])("on the %s tree of %s, among %j, is %s", (kind, group, offered, wanted) => {
    const trees = offered.map((name) =>
      selective(PE1, { source: routes[name][0], group: routes[name][1] ?? group, ...lsp(names.indexOf(name) + 1) }),
    );
    const [flow] = flowsOf([...base, ...trees, join(PE2, { group }, kind === "shared" ? sharedTreeJoin : undefined)]);
    expect(flow.tunnel).toMatchObject({
      kind: wanted === "inclusive" ? wanted : "selective",
      lspId: names.indexOf(wanted) + 1,
    });
  });
});

test("a shared tree has its rendezvous point and the group's active sources", () => {
  const group = "239.5.5.5";
  const active = {
    family: "ipv4",
    peer: PE3,
    route: sourceActive({ rd: `${PE3}:1`, source: "198.51.100.7", group, targets: [RED] }),
  };
  expect(flowsOf([...base, active, join(PE2, { group }, sharedTreeJoin)])).toMatchObject([
    { source: "*", group, rp: FLOW.source, upstream: PE1, sourceActive: [{ source: "198.51.100.7", announcer: PE3 }] },
  ]);
  expect(flowsOf([...base, active])).toMatchObject([{ source: "198.51.100.7", upstream: PE3, receivers: [] }]);
});

test("ingress replication shows each receiver's endpoint and label", () => {
  const replicate = (endpoint, label?) => ({
    tunnel: ingressReplication({ endpoint, label, leafInfoRequired: !label }),
  });
  const routes = [
    member(PE1, replicate(PE1, 101)),
    member(PE2, replicate("198.51.100.2", 102)),
    unicast(PE1),
    join(PE2),
  ];
  expect(flowsOf(routes)[0].tunnel).toMatchObject({
    kind: "inclusive",
    endpoints: [{ receiver: PE2, address: "198.51.100.2", label: 102 }],
  });
  const tree = selective(PE1, replicate(PE1));
  expect(flowsOf([...routes, tree, leaf(PE2, tree, replicate(PE2, 202))])[0].tunnel).toMatchObject({
    kind: "selective",
    endpoints: [{ address: PE2, label: 202 }],
  });
});

test("IPv6 customers over an IPv4 core are a VPN of their own", () => {
  const flow = { source: "2001:db8::9", group: "ff3e::5" };
  const wildcard = selective(PE1, { source: flow.source, group: "*", ...lsp(6) });
  const ipv6 = [member(PE1), member(PE2), join(PE2, flow), wildcard].map((each) => ({ ...each, family: "ipv6" }));
  const { vpns, findings } = explain([
    ...healthy,
    ...ipv6,
    { ...unicast(PE1, { prefix: "2001:db8::/48" }), family: "vpn-ipv6" },
  ]);
  expect(findings).toEqual([]);
  expect(vpns.map(({ id }) => id)).toEqual([`ipv4/${RED}`, `ipv6/${RED}`]);
  expect(vpns[1].flows).toMatchObject([{ ...flow, upstream: PE1, receivers: [PE2], tunnel: { lspId: 6 } }]);
});

test("two VPNs with the same customer addresses stay apart, even under a common management target", () => {
  const blue = [
    member(PE2, { ...inBlue(PE2), ...lsp(21) }),
    member(PE3, { ...inBlue(PE3), ...lsp(31) }),
    unicast(PE3, { rd: `${PE3}:2`, targets: [BLUE, "64500:999"], routeImport: `${PE3}:2`, prefix: "203.0.113.0/25" }),
    join(PE2, { rd: `${PE3}:2`, targets: [`${PE3}:2`] }),
  ];
  const routes = [...members, unicast(PE1, { targets: [RED, "64500:999"] }), join(PE3), ...blue];
  expect(found(routes)).toEqual([]);
  expect(flowsOf(routes)).toMatchObject([
    { upstream: PE1, receivers: [PE3] },
    { upstream: PE3, receivers: [PE2] },
  ]);
  expect(flowsOf(routes, { routeTarget: "64500L:200" })).toMatchObject([{ upstream: PE3 }]);
});

test("spokes that join at their hub, past another spoke's longer prefix, raise no alarm", () => {
  const spoke = { targets: [BLUE] };
  for (const hubTargets of [[RED], [RED, BLUE]]) {
    const hub = [member(PE1, { targets: hubTargets }), unicast(PE1, { prefix: "0.0.0.0/0" })];
    const spokes = [member(PE2, spoke), member(PE3, spoke), unicast(PE3, spoke), join(PE2)];
    const routes = [...hub, ...spokes, join(PE1, { rd: `${PE3}:1`, targets: [`${PE3}:1`] })];
    expect(found(routes)).toEqual([]);
    expect(flowsOf(routes)).toMatchObject([
      { upstream: PE1, receivers: [PE2] },
      { upstream: PE3, receivers: [PE1] },
    ]);
  }
});

test("an extranet's receiver, second RD and second target raise no alarm", () => {
  const extranet = { rd: `${PE1}:50`, targets: [RED, BLUE] };
  const tree = selective(PE1, extranet);
  const routes = [
    ...members,
    member(PE4, inBlue(PE4)),
    unicast(PE1, extranet),
    tree,
    join(PE4, { rd: extranet.rd }),
    leaf(PE4, tree),
  ];
  expect(found(routes)).toEqual([]);
  expect(explain(routes).vpns).toMatchObject([
    { members: { length: 3 }, flows: [{ receivers: [PE4], leaves: [PE4] }] },
    { flows: [] },
  ]);
});

test("one RD on every PE does not make them one", () => {
  const rd = "64500:1";
  const routes = [PE1, PE2, PE3].map((pe) => member(pe, { rd }));
  expect(explain([...routes, join(PE2, { rd })]).vpns).toMatchObject([
    { members: { length: 3 }, flows: [{ upstream: PE1 }] },
  ]);
});

test("SAFI 129 routes choose the upstream PE where there are any", () => {
  const route = vpnMulticastRoute({
    rd: `${PE3}:1`,
    prefix: "203.0.0.0/16",
    nextHop: PE3,
    routeImport: `${PE3}:1`,
    targets: [RED],
  });
  const routes = [...base, { family: "vpn-ipv4-multicast", peer: PE3, route }];
  expect(found([...routes, join(PE2)])).toEqual([`join-wrong-upstream ${PE2}`]);
  expect(found([...routes, join(PE2, { rd: `${PE3}:1`, targets: [`${PE3}:1`] })])).toEqual([]);
});

test("a flow from another AS is followed to the border router", () => {
  const route = interAsIPmsi({
    rd: "64501:1",
    sourceAs: 64501,
    nextHop: PE4,
    targets: [RED],
    tunnel: mldpP2mp({ root: PE4, lspId: 4 }),
  });
  const toBorder = join(PE2, { rd: "64501:1", sourceAs: 64501, targets: ["198.51.100.1:1", `${PE4}:0`] });
  const { vpns, findings } = explain([...members, { family: "ipv4", peer: PE4, route }, toBorder]);
  expect(vpns[0].flows).toMatchObject([{ receivers: [PE2], tunnel: { kind: "inclusive", root: PE4 } }]);
  expect(findings.map(({ severity }) => severity)).toEqual(["info", "info"]);
  expect(findings[1].message).toContain("only as far as that router");
});

test("the sieve drops VPN-IP routes of a large table, and the explanation stays the same", () => {
  const template = unicast(PE3);
  const filler = Array.from({ length: 10_100 }, (_, at) => ({
    ...template,
    route: { ...template.route, prefix: `10.${at >> 8}.${at & 255}.0/24` },
  }));
  const routes = [...members, join(PE2), ...filler, unicast(PE1), unicast(PE3, { prefix: "203.0.113.0/25" })];
  const sieve = new RouteSieve({});
  const kept = routes.filter((route) => sieve.keeps(route));
  expect(sieve.omitted).toBe(99);
  expect(explain(kept)).toEqual(explain(routes));
  expect(found(kept)).toEqual([`join-wrong-upstream ${PE2}`]);
});

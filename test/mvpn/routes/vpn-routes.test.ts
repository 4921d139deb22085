import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeMessage, encodeAnnouncements } from "../../../runtime/bgp/index.js";
import * as mvpn from "../../../runtime/mvpn/index.js";
import { summarizeIn } from "../../../runtime/mvpn/routes/summarize.js";

const { selectUpstream, sourceTreeJoin, summarize, vpnMulticastRoute, vpnRoute } = mvpn;

test.each([
  ["vpn-ipv4", vpnRoute, ["0.0.0.0/0", "203.0.113.128/25", "203.0.113.9/32"], ["192.0.2.1"]],
  ["vpn-ipv6", vpnRoute, ["::/0", "2001:db8:8000::/33"], ["192.0.2.1", "2001:db8::1"]],
  ["vpn-ipv4-multicast", vpnMulticastRoute, ["203.0.113.0/24"], ["192.0.2.1"]],
  ["vpn-ipv6-multicast", vpnMulticastRoute, ["2001:db8::1/128"], ["192.0.2.1", "2001:db8::1"]],
])("summarize is the inverse of the builder for %s, across the wire too", (family, build, prefixes, nextHops) => {
  const options = fc.record({
    rd: fc.constantFrom("64500:1", "64500L:1", "192.0.2.1:1"),
    prefix: fc.constantFrom(...prefixes),
    nextHop: fc.constantFrom(...nextHops),
    routeImport: fc.constantFrom("192.0.2.1:7", "[2001:db8::1]:7"),
    sourceAs: fc.constantFrom(64500, 4200000000),
    targets: fc.subarray(["64500:100", "192.0.2.1:0"]),
    ...(build === vpnRoute && {
      labels: fc.array(fc.integer({ min: 16, max: 500_000 }), { minLength: 1, maxLength: 1 }),
    }),
  });
  const property = fc.property(options, (given) => {
    const route = build(given);
    expect(summarize(route)).toMatchObject({ ...given });
    expect(build(summarize(route))).toEqual(route);
    const [bytes] = encodeAnnouncements(family, [route]);
    expect(decodeMessage(bytes, { families: [family] }).announce.map(summarize)).toEqual([summarize(route)]);
  });
  fc.assert(property, { seed: 4364, numRuns: 40 });
});

test.each([
  [{ prefix: "203.0.113.9/24" }, "vpnRoute: prefix must be a prefix"],
  [{ prefix: "203.0.113.0/33" }, "vpnRoute: prefix must be a prefix"],
  [{ label: undefined }, "vpnRoute: label is missing"],
  [{ rd: "64500:1" }, "vpnRoute: nextHop is missing"],
  [{ tunnel: mvpn.noTunnel() }, "vpnRoute: tunnel is only for MCAST-VPN routes"],
])("vpnRoute names the bad argument in %j", (change, message) => {
  expect(() => vpnRoute({ rd: "192.0.2.1:1", prefix: "203.0.113.0/24", label: 16, ...change })).toThrow(message);
});

test("a withdrawal has no labels, so its family says which kind it is", () => {
  const withdrawal = { "route-distinguisher": "0:64500:1", prefix: "203.0.113.0/24" };
  expect(["vpn-ipv4", "vpn-ipv4-multicast"].map((family) => mvpn.formatRoute(summarizeIn(family, withdrawal)))).toEqual(
    ["vpn-unicast rd 64500:1 203.0.113.0/24", "vpn-multicast rd 64500:1 203.0.113.0/24"],
  );
});

describe("upstream selection", () => {
  const source = "203.0.113.9";
  const from = (pe, prefix, more = {}) =>
    vpnRoute({
      rd: `${pe}:1`,
      prefix,
      label: 16,
      routeImport: `${pe}:7`,
      sourceAs: 64500,
      targets: ["64500:100"],
      ...more,
    });
  const multihomed = ["192.0.2.9", "192.0.2.10", "10.0.0.200"].map((pe) => from(pe, "203.0.113.0/24"));
  const select = (routes, options = {}) => selectUpstream(routes, { source, ...options })?.upstream;

  test("takes the numerically highest PE among the longest matches", () => {
    const routes = [from("192.0.2.200", "203.0.0.0/16"), ...multihomed, from("192.0.2.201", "203.0.113.128/25")];
    const { upstream, candidates } = selectUpstream(routes, { source });
    expect(upstream).toBe("192.0.2.10");
    expect(candidates.map(({ nextHop }) => nextHop)).toEqual(["10.0.0.200", "192.0.2.9", "192.0.2.10"]);
    expect(select(routes, { source: "198.51.100.1" })).toBeUndefined();
    expect(select([from("192.0.2.1", "0.0.0.0/0"), from("192.0.2.2", "::/0")])).toBe("192.0.2.1");
  });

  test("hashes source and group over the PEs, each counted once", () => {
    const routes = [...multihomed, from("192.0.2.9", "203.0.113.0/24", { rd: "64500:2" })];
    // 203 ^ 113 ^ 9 ^ 232 is 91, and the two ones of the group cancel.
    const chosen = [0, 1, 2].map((last) => select(routes, { method: "hash", group: `232.1.1.${last}` }));
    expect(chosen).toEqual(["192.0.2.9", "10.0.0.200", "192.0.2.10"]);
    expect(() => select(routes, { method: "hash" })).toThrow("selectUpstream: group is missing");
  });

  test("knows a PE by its VRF Route Import, or else by the next hop", () => {
    expect(select([from("192.0.2.1", "203.0.113.0/24", { nextHop: "192.0.2.250" })])).toBe("192.0.2.1");
    expect(select([from("192.0.2.1", "203.0.113.0/24", { nextHop: "192.0.2.250", routeImport: undefined })])).toBe(
      "192.0.2.250",
    );
  });

  test("keeps to the VRF's targets, and to its SAFI 129 routes if it has any", () => {
    const special = vpnMulticastRoute({ rd: "192.0.2.3:1", prefix: "203.0.0.0/16", targets: ["64500:200"] });
    expect(select([...multihomed, special], { targets: ["64500:100"] })).toBe("192.0.2.10");
    expect(select([...multihomed, special], { targets: ["64500:100", "64500:200"] })).toBe("192.0.2.3");
  });

  test("gives a join its RD, source AS and target", () => {
    const { route: upstream } = selectUpstream(multihomed, { source });
    const options = { upstream, source, group: "232.1.1.1", originator: "192.0.2.2" };
    expect(summarize(sourceTreeJoin(options))).toMatchObject({
      rd: "192.0.2.10:1",
      sourceAs: 64500,
      targets: ["192.0.2.10:7"],
      nextHop: "192.0.2.2",
    });
    const via = mvpn.interAsIPmsi({ rd: "64500:9", sourceAs: 64500, nextHop: "192.0.2.50" });
    expect(summarize(mvpn.sharedTreeJoin({ ...options, via }))).toMatchObject({
      rd: "64500:9",
      targets: ["192.0.2.10:7", "192.0.2.50:0"],
    });
    const lacking = (name) => () => sourceTreeJoin({ ...options, upstream: { ...upstream, [name]: undefined } });
    expect(lacking("routeImport")).toThrow("upstream has no VRF Route Import");
    expect(lacking("sourceAs")).toThrow("sourceAs is missing");
    expect(() => sourceTreeJoin({ ...options, targets: ["64500:100"] })).toThrow("targets must have 192.0.2.10:7");
    expect(() => sourceTreeJoin({ ...options, source: "198.51.100.1" })).toThrow("prefix 203.0.113.0/24");
    const targets = ["64500:100", "192.0.2.10:7"];
    expect(summarize(sourceTreeJoin({ ...options, targets })).targets).toEqual(targets);
  });
});

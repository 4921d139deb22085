import { describe, expect, test } from "vitest";
import { attributesOf } from "../bgp/support.js";
import { APPLICATION, CLIENT, families, IPV4, passive } from "./support/config.js";
import { addPath, asPath, localPref, RAW_BASICS, rawReach, rawUpdate, route } from "./support/messages.js";
import { until } from "./support/peer.js";
import { startSpeaker } from "./support/speaker.js";

const [A, B, C, D] = ["127.0.0.2", "127.0.0.3", "127.0.0.4", "127.0.0.5"];
const external = (address: string, as: number, more = {}) => passive(address, { config: { "peer-as": as }, ...more });
const MED = { "multi-exit-disc": { med: 7 } };
const PREF = localPref(100);
const NEXT_HOP = { "ipv4-next-hop": { global: "10.1.1.1" } };

describe("to an internal peer", () => {
  test("an application route has its own attributes, plus LOCAL_PREF where it has none", async () => {
    const { join, originate, rib, instance } = await startSpeaker([passive(A)]);
    await originate(route(1, MED));
    const peer = await join(A);
    await originate(route(2, localPref(300)));
    await until(() => peer.updates.length === 2);
    expect(peer.updates.map(attributesOf)).toEqual([
      attributesOf(rawUpdate(...RAW_BASICS, "80 04 00000007", rawReach(1))),
      attributesOf(rawUpdate("40 01 00", "40 02", "40 05 0000012c", rawReach(2))),
    ]);
    await rib.delete(APPLICATION, "ipv4", "route-1", 0);
    await until(() => expect(peer.ids).toEqual([2]));
    expect(instance().peer("bgp://10.0.0.2")!.adjRibOut("ipv4").size).toBe(1);
  });

  test("an external route gains LOCAL_PREF and keeps its next hop, path and MED", async () => {
    const { join } = await startSpeaker([external(A, 65001), passive(B)]);
    const [source, peer] = [await join(A, { as: 65001 }), await join(B)];
    source.announce([route(1, { ...asPath(65001), ...MED, ...localPref(999) })]);
    await until(() => peer.ids.length === 1);
    expect(peer.routes[0].attributes).toEqual({
      origin: { value: "igp" },
      ...NEXT_HOP,
      ...asPath(65001),
      ...MED,
      ...PREF,
    });
  });

  test("the next best path takes over, and nothing goes back to its source", async () => {
    const { join } = await startSpeaker([A, B, C].map((address) => passive(address, CLIENT)));
    const [worse, better, peer] = [await join(A), await join(B), await join(C)];
    const preference = () => peer.routes[0]?.attributes["local-pref"].pref;
    worse.announce([route(1, PREF)]);
    await until(() => preference() === 100 && better.ids.length === 1);
    better.announce([route(1, localPref(200))]);
    await until(() => preference() === 200 && better.ids.length === 0 && worse.ids.length === 1);
    better.socket.destroy();
    await until(() => preference() === 100 && worse.ids.length === 0);
  });
});

describe("reflection", () => {
  test("a client's routes go to all, a non-client's to clients only", async () => {
    const { join } = await startSpeaker([passive(A, CLIENT), passive(B, CLIENT), passive(C), passive(D)]);
    const peers = [await join(A), await join(B), await join(C), await join(D)];
    peers[2].announce([route(1, PREF)]);
    await until(() => peers[1].ids.length === 1);
    peers[0].announce([route(2, PREF)]);
    await until(() => expect(peers.map((peer) => peer.ids)).toEqual([[1], [1, 2], [2], [2]]));
  });

  test("keeps attribute bytes, adds originator and cluster, and treats unknown attributes as RFC 4271 says", async () => {
    const global = { "route-reflector-cluster-id": 0x01020304 };
    const { join } = await startSpeaker([passive(A, CLIENT), passive(B)], { global });
    const [source, peer] = [await join(A), await join(B)];
    const kept = [...RAW_BASICS, "e0 10 7f7f010203040506", "c0 16 00 06 00001f 0a010101"];
    source.send(rawUpdate(...kept, rawReach(1), "c0 f0 abcd", "80 f1 ef"));
    await until(() => peer.updates.length === 1);
    source.send(rawUpdate(...kept, rawReach(2), "80 09 0b0b0b0b", "80 0a 0c0c0c0c"));
    await until(() => peer.updates.length === 2);
    expect(peer.updates.map(attributesOf)).toEqual([
      attributesOf(rawUpdate(...kept, rawReach(1), "e0 f0 abcd", "80 09 0a000002", "80 0a 01020304")),
      attributesOf(rawUpdate(...kept, rawReach(2), "80 09 0b0b0b0b", "80 0a 01020304 0c0c0c0c")),
    ]);
  });

  test("gives a route without LOCAL_PREF the default, and clears the unused flag bits", async () => {
    const { join } = await startSpeaker([passive(A, CLIENT), passive(B)]);
    const [source, peer] = [await join(A), await join(B)];
    source.send(rawUpdate("4f 01 00", "41 02", "c8 08 00010002", rawReach(1), "c3 f0 abcd"));
    await until(() => peer.updates.length === 1);
    const sent = Buffer.from(peer.updates[0]).toString("hex");
    for (const attribute of ["40010100", "400200", "c0080400010002", "e0f002abcd"]) expect(sent).toContain(attribute);
    expect(attributesOf(peer.updates[0])).toEqual(
      attributesOf(
        rawUpdate(...RAW_BASICS, "c0 08 00010002", rawReach(1), "e0 f0 abcd", "80 09 0a000002", "80 0a 0a000001"),
      ),
    );
  });

  test("a new cluster id is applied in both directions without a reset", async () => {
    const neighbors = [passive(A, CLIENT), passive(B)];
    const { join, configure } = await startSpeaker(neighbors);
    const [source, peer] = [await join(A), await join(B)];
    const through = (id: string) => ({ ...PREF, "cluster-id": { cluster: [id] } });
    source.announce([route(1, through("10.0.0.1")), route(2, through("7.7.7.7")), route(3, PREF)]);
    await until(() => expect(peer.ids).toEqual([2, 3]));
    await configure(neighbors, { global: { "route-reflector-cluster-id": "7.7.7.7" } });
    await until(() => expect(peer.ids).toEqual([1, 3]));
    await until(() => peer.routes.every(({ attributes }) => attributes["cluster-id"].cluster[0] === "7.7.7.7"));
  });
});

describe("to an external peer", () => {
  const target = (transitive: boolean) => ({
    transitive,
    "route-target-ipv4": { "global-administrator": "10.0.0.2", "local-administrator": 1 },
  });
  const SELF = { origin: { value: "igp" }, "ipv4-next-hop": { global: "127.0.0.1" } };

  test("we are the next hop and the first AS, and what is internal stays behind", async () => {
    const { join, originate } = await startSpeaker([passive(A), external(B, 65001)]);
    const [source, peer] = [await join(A), await join(B, { as: 65001 })];
    const inside = {
      ...PREF,
      ...MED,
      "originator-id": { originator: "9.9.9.9" },
      "cluster-id": { cluster: ["8.8.8.8"] },
    };
    source.announce([route(1, { ...inside, ...asPath(7), "extended-communities": [target(true), target(false)] })]);
    await until(() => peer.ids.length === 1);
    await originate(route(2, { ...PREF, ...MED, "extended-communities": [target(false)] }));
    await until(() => peer.ids.length === 2);
    expect(peer.routes.map((each) => each.attributes)).toEqual([
      { ...SELF, ...asPath(65000, 7), "extended-communities": [target(true)] },
      { ...SELF, ...asPath(65000), ...MED },
    ]);
  });

  test("next-hop-unchanged keeps the next hop, and takes effect without a reset", async () => {
    const { join, originate, configure } = await startSpeaker([external(A, 65001)]);
    const peer = await join(A, { as: 65001 });
    await originate(route(1));
    await until(() => expect(peer.routes[0].attributes).toMatchObject(SELF));
    await configure([passive(A, { config: { "peer-as": 65001, "yangcast-speaker:next-hop-unchanged": true } })]);
    await until(() => expect(peer.routes[0].attributes).toMatchObject({ ...NEXT_HOP, ...asPath(65000) }));
  });

  test("a full segment gets a new one in front, and a 2-octet peer can still read a large AS", async () => {
    const { join, originate } = await startSpeaker([external(A, 65001)], { global: { as: 70000 } });
    const peer = await join(A, { as: 65001, fourOctetAs: false });
    const full = Array.from({ length: 255 }, (_, index) => index + 1);
    await originate(route(1, asPath(...full)));
    await until(() => peer.ids.length === 1);
    expect(peer.routes[0].attributes["as-path"].segments).toEqual([
      { "as-sequence": [70000] },
      { "as-sequence": full },
    ]);
  });

  test("local-as is what is put in front, and replace-peer-as hides the peer's own", async () => {
    const more = {
      config: { "peer-as": 7, "local-as": 9 },
      "as-path-options": { config: { "replace-peer-as": true } },
    };
    const { join, originate } = await startSpeaker([passive(A, more)]);
    const peer = await join(A, { as: 7 });
    await originate(route(1, asPath(7, 8)));
    await until(() => expect(peer.routes[0].attributes).toMatchObject(asPath(9, 9, 8)));
  });
});

test("NO_EXPORT and NO_EXPORT_SUBCONFED stay in the AS; NO_ADVERTISE goes nowhere", async () => {
  const { join, locRibIds } = await startSpeaker([passive(A, CLIENT), passive(B), external(C, 65001)]);
  const [source, inside, outside] = [await join(A), await join(B), await join(C, { as: 65001 })];
  source.announce(
    [1, 2, 3, 4].map((id) => route(id, { ...PREF, communities: [{ "as-number": 65535, semantics: 0xff00 + id }] })),
  );
  await until(() => inside.ids.includes(4) && outside.ids.includes(4));
  expect([locRibIds(), inside.ids, outside.ids]).toEqual([[1, 2, 3, 4], [1, 3, 4], [4]]);
});

test.each([
  ["our AS", 65001, asPath(65001, 65000), {}, 0],
  [
    "our AS, with allow-own-as",
    65001,
    asPath(65001, 65000),
    { "as-path-options": { config: { "allow-own-as": 1 } } },
    1,
  ],
  ["another AS first", 65001, asPath(65002), {}, 0],
  ["us as originator", 65000, { ...PREF, "originator-id": { originator: "10.0.0.1" } }, {}, 0],
  ["our cluster", 65000, { ...PREF, "cluster-id": { cluster: ["1.1.1.1", "10.0.0.1"] } }, {}, 0],
])("a route with %s is received, and installed only if it is no loop", async (_, as, attributes, more, installed) => {
  const { join, instance } = await startSpeaker([external(A, as, more)]);
  (await join(A, { as })).announce([route(1, attributes)]);
  const tables = instance().peer("bgp://10.0.0.2")!;
  await until(() => tables.adjRibIn("ipv4").size === 1);
  expect([tables.effectiveRibIn("ipv4").size, instance().locRib("ipv4").size]).toEqual([installed, installed]);
});

describe("what is not passed on", () => {
  const via = (global: string) =>
    global.includes(":")
      ? { "ipv4-next-hop": undefined, "ipv6-next-hop": { global } }
      : { "ipv4-next-hop": { global } };

  test.each([
    ["0.0.0.0", 65000, "unspecified"],
    ["::", 65000, "unspecified"],
    ["224.0.0.5", 65000, "multicast"],
    ["239.255.0.1", 65001, "multicast"],
    ["ff02::1", 65000, "multicast"],
    ["::ffff:232.1.1.1", 65000, "multicast"],
    ["255.255.255.255", 65000, "broadcast"],
    ["127.0.0.1", 65001, "our own"],
    ["127.0.0.9", 65001, "our own"],
  ])("the next hop %s from AS %d, which also takes the place of the route before it", async (nextHop, as, reason) => {
    const elsewhere = { transport: { config: { "passive-mode": true, "local-address": "127.0.0.9" } } };
    const { join, neighbor } = await startSpeaker([external(A, as), passive(B, CLIENT), passive(C, elsewhere)]);
    const [source, peer] = [await join(A, { as }), await join(B)];
    source.announce([route(1, asPath(65001))]);
    await until(() => peer.ids.length === 1);
    source.announce([route(1, { ...asPath(65001), ...via(nextHop) })]);
    await until(() => peer.ids.length === 0);
    expect(neighbor(A).state["yangcast-speaker:discards"].message).toContain(reason);
    expect(neighbor(A)["afi-safis"]["afi-safi"][0].state.prefixes).toMatchObject({ received: 1, installed: 0 });
  });

  test.each(["223.255.255.1", "22.4.0.1", "ff::1", "127.0.0.1"])("but %s from an internal peer is", async (nextHop) => {
    const { join } = await startSpeaker([passive(A), passive(B, CLIENT)]);
    const [source, peer] = [await join(A), await join(B)];
    source.announce([route(1, via(nextHop))]);
    await until(() => expect(peer.ids).toEqual([1]));
  });

  test("an application's unspecified next hop, unless ours replaces it", async () => {
    const { join, originate, logs } = await startSpeaker([passive(A), external(B, 65001)]);
    const [inside, outside] = [await join(A), await join(B, { as: 65001 })];
    await originate(route(1, via("0.0.0.0")));
    await originate(route(2));
    await until(() => expect([inside.ids, outside.ids]).toEqual([[2], [1, 2]]));
    expect(logs).toContainEqual(expect.objectContaining({ msg: "route held back", routeKey: "route-1", neighbor: A }));
  });

  test("AIGP from an external peer, though it is from an internal one", async () => {
    const { join } = await startSpeaker([external(A, 65001), passive(B), passive(C, CLIENT)]);
    const [outside, inside, peer] = [await join(A, { as: 65001 }), await join(B), await join(C)];
    const aigp = { "aigp-tlv": { metric: "5" } };
    outside.announce([route(1, { ...asPath(65001), aigp })]);
    await until(() => peer.ids.length === 1);
    inside.announce([route(2, { aigp })]);
    await until(() => peer.ids.length === 2);
    expect(peer.routes.map(({ attributes }) => attributes.aigp)).toEqual([undefined, aigp]);
  });
});

test("ROUTE-REFRESH has the table sent again", async () => {
  const { join, originate } = await startSpeaker([passive(A)]);
  await originate(route(1));
  const peer = await join(A);
  await until(() => peer.updates.length === 1);
  peer.send({ type: "route-refresh", afi: 1, safi: 5, subtype: 0 });
  await until(() => expect(peer.updates).toEqual([peer.updates[0], peer.updates[0]]));
});

test("under ADD-PATH every path is kept, the best send-max are sent, and a path keeps its id", async () => {
  const paths = (more: object) => ({ ...CLIENT, ...families([IPV4, more]) });
  const { join, instance } = await startSpeaker([
    passive(A, paths({ receive: true })),
    passive(B, paths({ "send-max": 2 })),
    passive(C),
  ]);
  const capabilities = [addPath({ send: true, receive: true })];
  const [source, peer, plain] = [
    await join(A, { capabilities }),
    await join(B, { capabilities }),
    await join(C, { capabilities }),
  ];
  const path = (pref: number) => ({ ...route(1, localPref(pref)), "path-id": pref });
  const held = (by: typeof peer) =>
    Object.fromEntries(by.routes.map((each) => [each["path-id"], each.attributes["local-pref"].pref]));
  source.announce([10, 20, 30].map(path));
  await until(() => expect([held(peer), held(plain)]).toEqual([{ 1: 30, 2: 20 }, { 0: 30 }]));
  expect(instance().peer("bgp://10.0.0.2")!.adjRibIn("ipv4").size).toBe(3);
  source.withdraw([path(30)]);
  await until(() => expect(held(peer)).toEqual({ 1: 10, 2: 20 }));
  source.withdraw([path(10)]);
  await until(() => expect(held(peer)).toEqual({ 2: 20 }));
  source.withdraw([path(20)]);
  await until(() => expect([held(peer), held(plain)]).toEqual([{}, {}]));
});

test("a route that outgrows 4096 octets is withdrawn from a peer without extended messages", async () => {
  const { join, neighbor } = await startSpeaker([passive(A, CLIENT), passive(B), passive(C)]);
  const capabilities = [{ type: "extended-message" as const }];
  const [source, roomy, narrow] = [await join(A, { capabilities }), await join(B, { capabilities }), await join(C)];
  source.announce([route(1, PREF)]);
  await until(() => narrow.ids.length === 1);
  const communities = Array.from({ length: 1100 }, (_, semantics) => ({ "as-number": 1, semantics }));
  source.announce([route(1, { ...PREF, communities })]);
  await until(() => narrow.ids.length === 0 && roomy.routes[0]?.attributes.communities?.length === 1100);
  expect(neighbor(C).state).toMatchObject({ "session-state": "ESTABLISHED", "yangcast-speaker:routes-held-back": 1 });
});

test("a route with no standard encoding goes only to an odl neighbor, and the log says why", async () => {
  const { join, originate, configure, logs } = await startSpeaker([passive(A)]);
  const peer = await join(A);
  const tunnel = { "leaf-information-required": false, "mldp-mp2mp-lsp": { "opaque-type": 1, opaque: "00:00:00:01" } };
  await originate(route(1, { "pmsi-tunnel": tunnel }));
  await originate(route(2));
  await until(() => expect(peer.ids).toEqual([2]));
  expect(logs).toContainEqual(expect.objectContaining({ msg: "route held back", routeKey: "route-1", neighbor: A }));
  await configure([passive(A, { config: { "yangcast-speaker:dialect": "odl" } })]);
  await until(() => expect(peer.ids).toEqual([1, 2]));
  await configure([passive(A)]);
  await until(() => expect(peer.ids).toEqual([2]));
});

import { describe, expect, test } from "vitest";
import { model } from "../../generated/model.js";
import { encodeEndOfRib } from "../../runtime/bgp/encode.js";
import { addressFamily, FAMILY, ROUTE_FAMILIES, VPN_FAMILIES } from "../../runtime/bgp/families.js";
import { routeKey } from "../../runtime/bgp/packed.js";
import { canonicalAddress } from "../../runtime/speaker/sockets/addresses.js";
import { readValue } from "../../runtime/yang/payloads.js";
import { CLIENT, passive } from "./support/config.js";
import { addPath, localPref, RAW_BASICS, rawUpdate, restart, route, vpnRoute } from "./support/messages.js";
import { until } from "./support/peer.js";
import { startSpeaker } from "./support/speaker.js";

const [A, B, C, D] = ["127.0.0.2", "127.0.0.3", "127.0.0.4", "127.0.0.5"];
const ALL = { families: ROUTE_FAMILIES };
const labelsOf = (entry: any) => entry["label-stack"]?.map((each: any) => each["label-value"]);

/** A reflector of all families, with three clients and an external neighbor. */
function reflector(settings: object = {}) {
  const neighbors = [...[A, B, C].map((each) => passive(each, CLIENT)), passive(D, { config: { "peer-as": 65001 } })];
  return startSpeaker(neighbors, { afiSafis: ROUTE_FAMILIES.map((family) => [FAMILY[family].afiSafiName, settings]) });
}

describe.each(VPN_FAMILIES)("%s", (family) => {
  test("the best path is reflected, refreshed and withdrawn, and the next takes over", async () => {
    const { join, instance, speaker } = await reflector();
    const [worse, better, peer] = [await join(A, ALL), await join(B, ALL), await join(C, { families: [family] })];
    await until(() => expect(peer.messages.flatMap((each: any) => each.endOfRib ?? [])).toEqual([family]));
    const [low, high] = [vpnRoute(family, 1, 16, localPref(1)), vpnRoute(family, 1, 17, localPref(2))];
    const holds = (entry: any) =>
      until(() => expect(peer.routes).toMatchObject([{ ...entry, "route-key": routeKey(entry, family) }]));
    worse.announce([low], family);
    better.announce([high], family);
    await holds(high);
    expect([...instance().locRib(family)].map(labelsOf)).toEqual([labelsOf(high)]);
    expect([...instance().peer("bgp://10.0.0.4")!.adjRibOut(family)]).toEqual(peer.routes);
    expect(readValue(model, speaker.state(), {}).valid).toBe(true);

    peer.table.clear();
    peer.send({ type: "route-refresh", ...addressFamily(family), subtype: 0 });
    await holds(high);
    better.withdraw([high], family);
    await holds(low);
    worse.socket.destroy();
    await until(() => peer.routes.length === 0);
  });

  test("routes outlive a graceful restart until End-of-RIB", async () => {
    const { join, neighbor, locRibIds } = await reflector();
    const open = { ...ALL, capabilities: [restart(120, [family])] };
    const source = await join(A, open);
    source.announce([vpnRoute(family, 1), vpnRoute(family, 2)], family);
    await until(() => locRibIds(family).length === 2);
    source.socket.destroy();
    await until(() => neighbor(A)["graceful-restart"].state["peer-restarting"]);
    expect(locRibIds(family)).toEqual([1, 2]);
    const back = await join(A, open);
    back.announce([vpnRoute(family, 2)], family);
    back.send(encodeEndOfRib(family));
    await until(() => expect(locRibIds(family)).toEqual([2]));
  });

  test("an external peer gets us as the next hop only if the route has no label", async () => {
    const { join } = await reflector();
    const [source, peer] = [await join(A, ALL), await join(D, { ...ALL, as: 65001 })];
    const { version, labelled } = FAMILY[family];
    const [member, mapped] = [`${version}-next-hop`, version === "ipv4" ? "" : "::ffff:"];
    source.announce([vpnRoute(family, 1, 16, { [member]: { global: `${mapped}10.1.1.1` } })], family);
    await until(() => peer.routes.length === 1);
    expect(canonicalAddress(peer.routes[0].attributes[member].global)).toBe(labelled ? "10.1.1.1" : "127.0.0.1");
  });
});

describe("a label", () => {
  const family = "vpn-ipv4";

  test("is no part of a route's identity: a new one replaces the route, and a withdrawal need not repeat it", async () => {
    const { join, instance } = await reflector();
    const [source, peer] = [await join(A, ALL), await join(B, ALL)];
    for (const label of [16, 17]) {
      source.announce([vpnRoute(family, 1, label)], family);
      await until(() => expect(peer.routes.map(labelsOf)).toEqual([[label]]));
    }
    expect(instance().peer("bgp://10.0.0.2")!.adjRibIn(family).size).toBe(1);
    source.withdraw([vpnRoute(family, 1, 99)], family);
    await until(() => peer.routes.length === 0);
  });

  test("tells paths apart under ADD-PATH", async () => {
    const { join } = await reflector({ receive: true, "send-max": 0 });
    const open = { ...ALL, capabilities: [addPath({ send: true, receive: true }, family)] };
    const [source, peer] = [await join(A, open), await join(B, open)];
    const path = (label: number) => ({ ...vpnRoute(family, 1, label), "path-id": label });
    const held = () => Object.fromEntries(peer.routes.map((each) => [each["path-id"], labelsOf(each)]));
    source.announce([16, 17, 18].map(path), family);
    await until(() => expect(held()).toEqual({ 1: [16], 2: [17], 3: [18] }));
    source.withdraw([path(16)], family);
    await until(() => expect(held()).toEqual({ 2: [17], 3: [18] }));
  });
});

test("a route that has looped is in adj-rib-in only", async () => {
  const { join, instance } = await reflector();
  const looped = vpnRoute("vpn-ipv6", 1, 16, { "cluster-id": { cluster: ["10.0.0.1"] } });
  (await join(A, ALL)).announce([looped], "vpn-ipv6");
  const tables = instance().peer("bgp://10.0.0.2")!;
  await until(() => tables.adjRibIn("vpn-ipv6").size === 1);
  expect([tables.effectiveRibIn("vpn-ipv6").size, instance().locRib("vpn-ipv6").size]).toEqual([0, 0]);
});

test("a link-local next hop is kept in the RIB and not passed on", async () => {
  const { join, instance } = await reflector();
  const [source, peer] = [await join(A, ALL), await join(B, ALL)];
  const hop = { global: "2001:db8::1", "link-local": "fe80::1" };
  source.announce([vpnRoute("vpn-ipv6", 1, 16, { "ipv6-next-hop": hop })], "vpn-ipv6");
  await until(() => expect(peer.routes[0].attributes["ipv6-next-hop"]).toEqual({ global: hop.global }));
  expect([...instance().locRib("vpn-ipv6")]).toMatchObject([{ attributes: { "ipv6-next-hop": hop } }]);
});

test("an unreadable VPN-IP route disables its family alone", async () => {
  const { join, locRibIds, neighbor } = await reflector();
  const source = await join(A, ALL);
  source.announce([vpnRoute("vpn-ipv4", 1)], "vpn-ipv4");
  source.send(rawUpdate(...RAW_BASICS, "80 0e 0001 80 0c 0000000000000000 0a010101 00 70 0001"));
  source.announce([route(2)]);
  await until(() => expect([locRibIds(), locRibIds("vpn-ipv4")]).toEqual([[2], []]));
  expect(neighbor(A).state["yangcast-speaker:disabled-family"]).toMatchObject([
    { "afi-safi-name": FAMILY["vpn-ipv4"].afiSafiName },
  ]);
});

test("the members that were released with MCAST-VPN alone show nothing else", async () => {
  const { join, instance, rib, locRibIds } = await reflector();
  const changes: string[] = [];
  rib.subscribe(({ family }) => changes.push(family));
  const source = await join(A, ALL);
  source.announce([vpnRoute("vpn-ipv4", 1)], "vpn-ipv4");
  source.announce([route(2)]);
  await until(() => locRibIds().length === 1);
  const peer = instance().peer("bgp://10.0.0.2")!;
  expect([changes, instance().families, peer.families]).toEqual([["ipv4"], ["ipv4", "ipv6"], ["ipv4", "ipv6"]]);
  expect([instance().allFamilies, peer.allFamilies]).toEqual([ROUTE_FAMILIES, ROUTE_FAMILIES]);
  expect([peer.supportedTables.length, peer.allSupportedTables.length]).toEqual([2, 6]);
});

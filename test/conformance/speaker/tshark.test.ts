import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FAMILY, VPN_FAMILIES } from "../../../runtime/bgp/families.js";
import { CLIENT, passive } from "../../speaker/support/config.js";
import { everyRouteType, localPref, route, vpnRoute } from "../../speaker/support/messages.js";
import { until } from "../../speaker/support/peer.js";
import { startSpeaker } from "../../speaker/support/speaker.js";
import { conversation, pcap } from "../../support/captures.js";
import { scratch } from "../../support/cli.js";

const ATTRIBUTE = "bgp.update.path_attribute";

/** What tshark reads in the messages, by field. */
function dissect(messages: Uint8Array[], fields: string[]) {
  const capture = pcap(conversation(messages.map((message) => ["server", message])));
  const file = join(scratch({ "sent.pcap": capture }), "sent.pcap");
  const flags = ["-n", "-r", file, "-Y", "bgp", "-T", "json", ...fields.flatMap((field) => ["-e", field])];
  const packets = JSON.parse(execFileSync("tshark", flags, { encoding: "utf8", stdio: "pipe" }));
  expect(packets).toHaveLength(messages.length);
  return Object.fromEntries(
    fields.map((field) => [field, packets.flatMap((each: any) => each._source.layers[field] ?? [])]),
  );
}

test.each([
  ["ipv4", "172.16.0.1", "239.1.1.1"],
  ["ipv6", "2001:db8:1::1", "ff0e::1"],
] as const)("tshark reads all seven %s route types as we send them", async (family, source, group) => {
  const { join: connect, originate } = await startSpeaker([passive("127.0.0.2")]);
  const peer = await connect("127.0.0.2");
  for (const each of everyRouteType(family, 7)) await originate(each, family);
  await until(() => peer.table.size === 7);
  const expected = {
    "_ws.expert.message": [],
    "bgp.mcast_vpn_nlri_route_type": ["1", "2", "3", "4", "5", "6", "7"],
    [`bgp.mcast_vpn_nlri_source_addr_${family}`]: Array(4).fill(source),
    [`bgp.mcast_vpn_nlri_group_addr_${family}`]: Array(4).fill(group),
    "bgp.mcast_vpn_nlri_rd": Array(6).fill("0000fde800000007"),
  };
  expect(dissect(peer.updates, Object.keys(expected))).toEqual(expected);
});

test("tshark reads what reflection and eBGP add, the tunnel that they keep, and the withdrawals", async () => {
  const neighbors = [
    passive("127.0.0.2", CLIENT),
    passive("127.0.0.3"),
    passive("127.0.0.4", { config: { "peer-as": 7 } }),
  ];
  const { join: connect } = await startSpeaker(neighbors);
  const [source, ...peers] = [
    await connect("127.0.0.2"),
    await connect("127.0.0.3"),
    await connect("127.0.0.4", { as: 7 }),
  ];
  const tunnel = {
    "leaf-information-required": true,
    "ingress-replication": { "receiving-endpoint-address": "10.1.1.1" },
  };
  source.announce([route(9, { ...localPref(200), "pmsi-tunnel": tunnel })]);
  await until(() => peers.every((peer) => peer.table.size === 1));
  source.withdraw([route(9)]);
  await until(() => peers.every((peer) => peer.table.size === 0));
  const expected = {
    "_ws.expert.message": [],
    [`${ATTRIBUTE}.local_pref`]: ["200"],
    [`${ATTRIBUTE}.originator_id`]: ["10.0.0.2"],
    "bgp.path_attribute.cluster_id": ["10.0.0.1"],
    [`${ATTRIBUTE}.as_path_segment.as4`]: ["65000"],
    [`${ATTRIBUTE}.mp_reach_nlri.next_hop.ipv4`]: ["10.1.1.1", "127.0.0.1"],
    [`${ATTRIBUTE}.pmsi.ingress_rep_ip`]: ["10.1.1.1", "10.1.1.1"],
    [`${ATTRIBUTE}.mp_unreach_nlri.safi`]: ["5", "5"],
    "bgp.mcast_vpn_nlri_source_as": ["9", "9", "9", "9"],
  };
  expect(
    dissect(
      peers.flatMap((peer) => peer.updates),
      Object.keys(expected),
    ),
  ).toEqual(expected);
});

test("tshark reads the four VPN-IP families as we reflect and withdraw them", async () => {
  const afiSafis = VPN_FAMILIES.map((family) => FAMILY[family].afiSafiName);
  const { join: connect } = await startSpeaker([passive("127.0.0.2", CLIENT), passive("127.0.0.3")], { afiSafis });
  const open = { families: VPN_FAMILIES };
  const [source, peer] = [await connect("127.0.0.2", open), await connect("127.0.0.3", open)];
  for (const family of VPN_FAMILIES) {
    source.announce([vpnRoute(family, 7, 777)], family);
    await until(() => peer.table.size === 1);
    source.withdraw([vpnRoute(family, 7)], family);
    await until(() => peer.table.size === 0);
  }
  const fields = [`${ATTRIBUTE}.mp_reach_nlri.safi`, `${ATTRIBUTE}.mp_unreach_nlri.safi`, `${ATTRIBUTE}.originator_id`];
  expect(Object.values(dissect(peer.updates, fields))).toEqual([
    ["128", "128", "129", "129"],
    ["128", "128", "129", "129"],
    Array(4).fill("10.0.0.2"),
  ]);
  // tshark expects a label in SAFI 129, which has none (RFC 6514 section 10), so it can read only the routes of 128.
  const expected = {
    "_ws.expert.message": [],
    "bgp.rd": ["65000:7", "65000:7"],
    "bgp.mp_reach_nlri_ipv4_prefix": ["203.0.113.0"],
    "bgp.mp_unreach_nlri_ipv4_prefix": ["203.0.113.0"],
    "bgp.label_stack": ["777 (bottom)", "0 (withdrawn)", "777 (bottom)", "0 (withdrawn)"],
    [`${ATTRIBUTE}.mp_reach_nlri.next_hop.ipv4`]: ["10.1.1.1"],
    [`${ATTRIBUTE}.mp_reach_nlri.next_hop.ipv6`]: ["2001:db8::1"],
  };
  expect(dissect(peer.updates.slice(0, 4), Object.keys(expected))).toEqual(expected);
});

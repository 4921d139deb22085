import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { model } from "../../generated/model.js";
import { encodeAnnouncements, routeKey } from "../../runtime/bgp/index.js";
import { routeRules } from "../../runtime/bgp/route-rules.js";
import { readPayload } from "../../runtime/yang/payloads.js";
import { decodeUpdate, hex } from "../bgp/support.js";
import { scratch } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";
import { attributesView, nlriView } from "../support/wire-view.js";

const payloads = readdirSync(conformancePath("guide/payloads"))
  .filter((name) => name.startsWith("ok-"))
  .map((name) => ({
    name,
    ...readPayload(model, readFileSync(conformancePath("guide/payloads", name)), { rules: routeRules }),
  }));

const routes = payloads.flatMap(({ name, document }) => {
  const [[member, root]] = Object.entries<any>(document!.members);
  const family = name.includes("ipv6") ? "ipv6" : "ipv4";
  const list = member.endsWith("mvpn-route") ? root : (root["mvpn-route"] ?? []);
  return list.map((route: any) => ({ name, route, message: encodeAnnouncements(family, [route])[0] }));
});

test("all 26 payloads pass the route rules, and 24 hold a route", () => {
  expect([payloads.filter(({ valid }) => valid).length, routes.length]).toEqual([26, 24]);
});

test.each(routes)("$name decodes to what was encoded", ({ route, message }) => {
  const [decoded] = decodeUpdate(message).announce;
  expect(decoded["route-key"]).toBe(routeKey(route));
  expect(attributesView(decoded.attributes)).toEqual(attributesView(route.attributes));
});

/** The fields that tshark should show, from the payload's values. */
function expectedFields(route: any) {
  const nlri: any = nlriView(route);
  const { pmsi, "next-hop": nextHop, "extended-communities": [community] = [] } = attributesView(route.attributes);
  const pim = { 3: "pimssm.root_node", 4: "pimsm.sender_address", 5: "bidir_pim_tree.sender" }[
    pmsi?.["tunnel-type"] as 3
  ];
  const tunnel = pmsi && {
    "tunnel.flags": pmsi.flags,
    "tunnel.type": pmsi["tunnel-type"],
    "rsvp.id": pmsi["p2mp-id"] && Buffer.from(pmsi["p2mp-id"].toString(16), "hex").join("."),
    "rsvp.tunnel_id": pmsi["tunnel-id"],
    "rsvp.ext_tunnel_idv4": pmsi["extended-tunnel-id"],
    "mldp.fec.root_nodev4": pmsi.fec?.root,
    "mldp.fec.opaque_ext_value_type": pmsi.fec?.opaque[0]["extended-type"],
    ingress_rep_ip: pmsi.endpoint,
    ...(pim && { [pim]: pmsi["p-address"], [pim.replace(/\..*/, ".pmulticast_group")]: pmsi["p-multicast-group"] }),
  };
  const fields = {
    mcast_vpn_nlri_route_type: nlri.type,
    mcast_vpn_nlri_source_as: nlri["source-as"],
    mcast_vpn_nlri_source_addr_ipv4: nlri.source,
    mcast_vpn_nlri_group_addr_ipv4: nlri.group,
    mcast_vpn_nlri_origin_router_ipv4: nlri.originator,
    "update.path_attribute.mp_reach_nlri.next_hop.ipv4": nextHop,
    "update.path_attribute.mpls_label_value_20bits": pmsi?.label,
    [`ext_com.value_${["as2", "IP4", "as4"][community?.type ?? 0]}`]: community?.global,
    ...Object.fromEntries(
      Object.entries(tunnel ?? {}).map(([name, value]) => [`update.path_attribute.pmsi.${name}`, value]),
    ),
  };
  const present = Object.entries(fields).filter(([, value]) => value !== undefined);
  return { rd: nlri.rd, fields: present.map(([name, value]) => `bgp.${name}=${value}`) };
}

test("tshark reads the same fields", () => {
  // It stops at an opaque group or a tunnel without a root, and sizes the originator by the AFI.
  const trusted = routes.filter(({ name }) => !/opaque|mp2mp|ipv6/.test(name));
  const dump = trusted.map(({ message }) => `000000 ${hex(message).replaceAll(/../g, "$& ")}\n`).join("");
  const folder = scratch({ "dump.txt": dump });
  const run = (tool: string, ...args: string[]) => execFileSync(tool, args, { encoding: "utf8", stdio: "pipe" });
  run("text2pcap", "-T", "50000,179", join(folder, "dump.txt"), join(folder, "routes.pcap"));
  const packets = run("tshark", "-n", "-r", join(folder, "routes.pcap"), "-T", "pdml").split("<packet>").slice(1);

  expect([trusted.length, packets.length]).toEqual([18, 18]);
  trusted.forEach(({ name, route }, index) => {
    const packet = packets[index];
    const shown = [...packet.matchAll(/name="(bgp\.[^"]+)".* show="([^"]*)"/g)].map(
      (match) => `${match[1]}=${match[2]}`,
    );
    const { rd, fields } = expectedFields(route);
    expect(packet, name).not.toMatch(/_ws\.malformed|_ws\.expert/);
    expect(shown, name).toEqual(expect.arrayContaining(fields));
    if (rd) expect(packet, name).toContain(`Route Distinguisher: ${rd.replace(/^0:/, "")}"`);
  });
});

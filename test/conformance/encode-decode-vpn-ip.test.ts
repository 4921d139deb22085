// VPN-IP routes and BMP, as we write and read them and as tshark does.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { encodeAnnouncements, encodeWithdrawals } from "../../runtime/bgp/index.js";
import { decodeCapture } from "../../runtime/capture/index.js";
import { vpnRoute } from "../bench/workload.js";
import { bmp, bmpPeer, conversation, pcap } from "../support/captures.js";
import { scratch } from "../support/cli.js";

const sent = (messages, options = {}) =>
  pcap(
    conversation(
      messages.map((bytes) => ["client", bytes]),
      options,
    ),
  );

/** What tshark says of each packet that has a payload. */
function dissect(capture, ...flags) {
  const file = join(scratch({ capture }), "capture");
  const text = execFileSync("tshark", ["-r", file, "-V", "-Y", "tcp.len > 0", ...flags], {
    encoding: "utf8",
    stdio: "pipe",
  });
  expect(text).not.toMatch(/Malformed|Expert Info \(Error/);
  return text.split(/^Frame \d+:/m).slice(1);
}

test("tshark reads our VPN-IPv4 and VPN-IPv6 routes as they were given", () => {
  const cases = ["ipv4", "ipv6"].flatMap((version: any) =>
    Array.from({ length: 12 }, (_, index) => ({
      family: `vpn-${version}` as any,
      route: vpnRoute(5 * index, version),
    })),
  );
  const packets = dissect(
    sent(
      cases.flatMap(({ family, route }) => [
        ...encodeAnnouncements(family, [route]),
        ...encodeWithdrawals(family, [route]),
      ]),
    ),
  );
  cases.forEach(({ route }, index) => {
    const { attributes, prefix, "label-stack": labels, "route-distinguisher": distinguisher } = route;
    const [announced, withdrawn] = packets.slice(2 * index);
    // For VPN-IPv6, tshark 4.0 checks the route's lengths but prints only its label.
    for (const text of prefix.includes(":") ? [] : [announced, withdrawn]) {
      const [administrator, number] = distinguisher.split(":").slice(-2);
      const [network, length] = prefix.split("/");
      expect(text).toMatch(new RegExp(`Route Distinguisher: \\S*${administrator}\\S*:${number}\\n`));
      expect(text).toContain(`IPv4 prefix: ${network}\n`);
      expect(text).toContain(`Prefix Length: ${88 + Number(length)}\n`);
    }
    expect(announced).toContain(`${labels[0]["label-value"]} (bottom)`);
    expect(announced).toMatch(
      `RD=0:0 IPv${prefix.includes(":") ? 6 : 4}=${(attributes["ipv4-next-hop"] ?? attributes["ipv6-next-hop"]).global}`,
    );
    expect(withdrawn).toContain("(withdrawn)");
  });
});

test("tshark and decode agree on the peer of a BMP message", () => {
  const [update] = encodeAnnouncements("vpn-ipv4", [vpnRoute(0)]);
  const peers = [{}, { flags: 0xc0 }, { type: 1, flags: 0x10, distinguisher: "0001c00002010009" }];
  const capture = sent(
    peers.map((options) => bmp(0, bmpPeer(7, options), update)),
    { port: 11019 },
  );
  const packets = dissect(capture, "-d", "tcp.port==11019,bmp");
  const ours = decodeCapture(capture).map(({ origin }) => origin.peer);
  expect(ours).toHaveLength(3);
  ours.forEach(({ address, as, identifier, distinguisher = "0:0", rib }, index) => {
    const policy = `Post-policy: ${rib.endsWith("post-policy") ? "Set" : "Not set"}`;
    const direction = `Adj-RIB-Out: ${rib.includes("out") ? "Set" : "Not set"}`;
    const facts = [
      `Address: ${address}`,
      `ASN: ${as}`,
      `BGP ID: ${identifier}`,
      `Distinguisher: ${distinguisher}`,
      policy,
      direction,
    ];
    for (const fact of facts) expect(packets[index]).toContain(fact);
  });
});

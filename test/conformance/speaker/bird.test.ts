import { expect, test } from "vitest";
import { FAMILY, VPN_FAMILIES } from "../../../runtime/bgp/families.js";
import { active, CLIENT, passive } from "../../speaker/support/config.js";
import { addPath, asPath, localPref, vpnRoute } from "../../speaker/support/messages.js";
import { until } from "../../speaker/support/peer.js";
import { birdSession, freePort } from "../../speaker/support/routers.js";
import { startSpeaker } from "../../speaker/support/speaker.js";
import { startBird } from "./support/bird.js";

const [BIRD, PE] = ["127.0.0.2", "127.0.0.3"];
const BIRD_FAMILIES = {
  "vpn-ipv4": ["vpn4", "mpls", "198.51.100.0/24", "10.2.2.2"],
  "vpn-ipv6": ["vpn6", "mpls", "2001:db8:2::/48", "2001:db8::2"],
  "vpn-ipv4-multicast": ["vpn4", "multicast", "198.51.100.0/24", "10.2.2.2"],
  "vpn-ipv6-multicast": ["vpn6", "multicast", "2001:db8:2::/48", "2001:db8::2"],
};

/** BIRD, with one route of its own, and a scripted PE, as clients of our reflector. In another AS, BIRD is external. */
async function lab(family: keyof typeof BIRD_FAMILIES, as = 65000) {
  const [type, channel, prefix, nextHop] = BIRD_FAMILIES[family];
  const port = await freePort(BIRD);
  const settings = { ...CLIENT, config: { "peer-as": as }, timers: { config: { "connect-retry": "0.1" } } };
  const afiSafis: any = VPN_FAMILIES.map((each) => [FAMILY[each].afiSafiName, { receive: true, "send-max": 0 }]);
  const speaker = await startSpeaker([active(BIRD, port, settings), passive(PE, CLIENT)], { afiSafis });
  const body = `passive; graceful restart; ${type} ${channel} { import all; export all; add paths; next hop address ${nextHop}; };`;
  const birdc = await startBird(`${type} table vpns;
    protocol static own { ${type}; route 65000:2 ${prefix} unreachable { bgp_ext_community.add((rt, 65000, 100)); }; }
    ${birdSession({ address: BIRD, port, as }, { address: "127.0.0.1", port: speaker.port }, body)}`);
  const pe = await speaker.join(PE, {
    families: [family],
    capabilities: [addPath({ send: true, receive: false }, family)],
  });
  await until(() => speaker.instance().peer("bgp://10.0.0.2")?.isUpToDate(family) === true);
  return { ...speaker, pe, birdc, learned: () => birdc("show route all table vpns protocol bgp1") };
}

test.each(VPN_FAMILIES)("%s is reflected to and from BIRD, with ADD-PATH, refresh and withdrawals", async (family) => {
  const { pe, birdc, learned, neighbor, instance } = await lab(family);
  const [, , prefix, nextHop] = BIRD_FAMILIES[family];
  const { version, labelled } = FAMILY[family];
  await until(() =>
    expect(pe.routes).toMatchObject([
      { "route-distinguisher": "0:65000:2", prefix, attributes: { [`${version}-next-hop`]: { global: nextHop } } },
    ]),
  );
  expect([...instance().locRib(family).query({ routeTarget: "65000:100", prefix })]).toHaveLength(1);

  const paths = [1, 2].map((id) => ({ ...vpnRoute(family, 1, 770 + id, localPref(id)), "path-id": id }));
  pe.announce(paths, family);
  await until(async () => expect((await learned()).match(/BGP.originator_id: 10.0.0.3/g)).toHaveLength(2));
  const shown = await learned();
  expect(shown).toContain(`65000:1 ${paths[0].prefix}`);
  expect(shown.match(/(?<=mpls_label_stack: )\d+/g)?.sort()).toEqual(labelled ? ["771", "772"] : undefined);

  const sent = () => Number(neighbor(BIRD).state.messages.sent.UPDATE);
  const before = sent();
  await birdc("reload in bgp1");
  await until(() => sent() === before + 2);

  pe.withdraw(paths, family);
  await until(async () => expect(await learned()).not.toContain("65000:1"));
  await birdc("disable own");
  await until(() => expect(pe.routes).toEqual([]));
  expect(neighbor(BIRD).state["yangcast-speaker:established-transitions"]).toBe(1);
  expect(neighbor(BIRD).state).not.toHaveProperty("yangcast-speaker:discards");
});

test("as an external peer, BIRD gets a labelled route with its own next hop", async () => {
  const { pe, learned } = await lab("vpn-ipv4", 65001);
  await until(() => expect(pe.routes).toMatchObject([{ attributes: { ...asPath(65001), ...localPref(100) } }]));
  pe.announce([vpnRoute("vpn-ipv4", 1, 777)], "vpn-ipv4");
  await until(async () =>
    expect(await learned()).toMatch(/as_path: 65000\n.*next_hop: 10.1.1.1\n[^]*label_stack: 777/),
  );
});

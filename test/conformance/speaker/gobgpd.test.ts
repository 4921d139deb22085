import { expect, test } from "vitest";
import { FAMILY, VPN_FAMILIES } from "../../../runtime/bgp/families.js";
import { active, CLIENT, passive } from "../../speaker/support/config.js";
import { localPref, vpnRoute } from "../../speaker/support/messages.js";
import { until } from "../../speaker/support/peer.js";
import { startSpeaker } from "../../speaker/support/speaker.js";
import { GOBGP, startGobgpd } from "./support/gobgpd.js";

const PE = "127.0.0.3";
const RETRY = { timers: { config: { "connect-retry": "0.2" } } };

test("gobgpd holds a session for longer than its hold time, and sees our Cease", async () => {
  const { port, log } = await startGobgpd({ timers: { config: { "hold-time": 6, "keepalive-interval": 1 } } });
  const { speaker, neighbor, stateOf } = await startSpeaker([active(GOBGP, port, RETRY)]);

  await until(() => expect(stateOf(GOBGP), log()).toBe("ESTABLISHED"));
  await until(() => neighbor(GOBGP).timers?.state.uptime > 700);
  expect(neighbor(GOBGP)).toMatchObject({
    state: { "yangcast-speaker:established-transitions": 1 },
    timers: { state: { "negotiated-hold-time": "6.0" } },
  });
  expect(log()).toContain("Peer Up");
  expect(log()).not.toContain("Peer Down");

  await speaker.close();
  await until(() => expect(log()).toMatch(/"Code":6,.*"Subcode":2,.*received notification/));
});

test.each([
  ["vpn-ipv4", "vpnv4", "198.51.100.0/24", "10.2.2.2"],
  ["vpn-ipv6", "vpnv6", "2001:db8:2::/48", "2001:db8::2"],
] as const)("%s is reflected to and from gobgpd, whose routes outlive it", async (family, name, prefix, nextHop) => {
  const restart = { config: { enabled: true } };
  const { port, gobgp, kill } = await startGobgpd({
    "graceful-restart": restart,
    "afi-safis": [
      { config: { "afi-safi-name": `l3vpn-${FAMILY[family].version}-unicast` }, "mp-graceful-restart": restart },
    ],
  });
  const afiSafis = VPN_FAMILIES.map((each) => FAMILY[each].afiSafiName);
  const lab = await startSpeaker([active(GOBGP, port, { ...CLIENT, ...RETRY }), passive(PE, CLIENT)], { afiSafis });
  const pe = await lab.join(PE, { families: [family] });
  const tables = () => lab.instance().peer("bgp://10.0.0.2");
  await until(() => tables()?.isUpToDate(family) === true);

  const received = async () => JSON.parse(await gobgp(`-j neighbor 127.0.0.1 adj-in -a ${name}`));
  const ours = vpnRoute(family, 1, 777, localPref(100));
  pe.announce([ours], family);
  await until(async () =>
    expect(Object.values(await received())).toMatchObject([
      [
        {
          nlri: { prefix: ours.prefix, labels: [777], rd: { type: 0, admin: 65000, assigned: 1 } },
          attrs: expect.arrayContaining([
            { type: 9, value: "10.0.0.3" },
            { type: 10, value: ["10.0.0.1"] },
          ]),
        },
      ],
    ]),
  );
  pe.withdraw([ours], family);
  await until(async () => expect(await received()).toEqual({}));

  const theirs = (action: string, rd: number) =>
    gobgp(`global rib -a ${name} ${action} ${prefix} label 888 rd 65000:${rd} rt 65000:100 nexthop ${nextHop}`);
  for (const rd of [2, 3]) await theirs("add", rd);
  await until(() => expect(pe.ids).toEqual([2, 3]));
  await theirs("del", 2);
  await until(() => expect(pe.ids).toEqual([3]));
  expect(pe.routes[0]).toMatchObject({
    prefix,
    "label-stack": [{ "label-value": 888 }],
    attributes: { [`${FAMILY[family].version}-next-hop`]: { global: nextHop } },
  });

  kill();
  await until(() => lab.neighbor(GOBGP)["graceful-restart"].state["peer-restarting"]);
  expect(lab.locRibIds(family)).toEqual([3]);
});

import { describe, expect, onTestFinished, test } from "vitest";
import { startServer } from "../../../runtime/daemon/index.js";
import {
  intraAsIPmsi,
  leafAd,
  MvpnClient,
  NotFoundError,
  sPmsi,
  vpnMulticastRoute,
  vpnRoute,
} from "../../../runtime/mvpn/index.js";
import { mockServer } from "../../restconf/client/mock-server.js";

const FLOW = { rd: "64500:1", source: "203.0.113.1", group: "232.1.1.1", originator: "192.0.2.1" };
const SPEAKER = { as: 64500, routerId: "192.0.2.1" };
const APP = "10.0.0.9";

async function connect(options = {}, serverOptions = {}) {
  const server = await startServer(serverOptions);
  onTestFinished(() => server.close());
  const another = (more = {}) =>
    new MvpnClient({
      url: server.url,
      ...(!server.url.includes(".0.") && { fetch: server.fetch }),
      ...options,
      ...more,
    });
  return { server, another, client: another() };
}

async function running(options = {}, serverOptions = {}) {
  const connected = await connect(options, serverOptions);
  await connected.client.configureSpeaker(SPEAKER);
  await connected.client.addApplicationPeer(APP);
  return connected;
}

test.each(["rfc8040", "draft"])("each step of the guide is one call in the %s style", async (style) => {
  const { client, another } = await running({ style });
  await client.addNeighbor({ address: "127.0.0.2", as: 64501, passive: true });
  expect(await client.neighbors()).toMatchObject([
    { rib: "bgp-example", address: APP, state: "APPLICATION" },
    { address: "127.0.0.2", peerAs: 64501 },
  ]);

  const [ipv4, ipv6] = [sPmsi(FLOW), sPmsi({ ...FLOW, source: "2001:db8::1", group: "ff3e::1", key: "flow6" })];
  const member = intraAsIPmsi({ rd: "64500:1", originator: "192.0.2.1" });
  expect(await client.announce([ipv4, ipv6])).toEqual([]);
  await another().announce(member, { family: "ipv6" });
  expect((await client.list()).map(({ family, type }) => `${family} ${type}`).sort()).toEqual([
    "ipv4 s-pmsi-a-d",
    "ipv6 intra-as-i-pmsi-a-d",
    "ipv6 s-pmsi-a-d",
  ]);
  const [listed] = await client.list({ group: "232.1.1.1" });
  expect(listed).toMatchObject({ ...FLOW, route: ipv4, table: "loc-rib" });
  expect(sPmsi(listed)).toEqual(ipv4);
  expect(leafAd(listed, { originator: "192.0.2.2" })).toEqual(leafAd(ipv4, { originator: "192.0.2.2" }));

  const [listedMember] = await client.list({ table: "application-rib", type: 1 });
  for (const route of [ipv4, "flow6", listedMember]) {
    expect([await client.withdraw(route), await client.withdraw(route)]).toEqual([true, false]);
  }
  expect(await client.list()).toEqual([]);
  expect([await client.removeNeighbor("127.0.0.2"), await client.removeNeighbor("127.0.0.2")]).toEqual([true, false]);
});

test("VPN-IP routes go to their own families, are listed only when asked for, and can be waited for", async () => {
  const { client } = await running();
  const families = ["vpn-ipv4", "vpn-ipv6", "vpn-ipv4-multicast", "vpn-ipv6-multicast"];
  await client.configureSpeaker({ ...SPEAKER, families });
  const [ipv4, ipv6] = ["203.0.113.0/24", "2001:db8::/32"].map((prefix) => ({ rd: "192.0.2.1:1", prefix }));
  const routes = [
    vpnRoute({ ...ipv4, label: 16 }),
    vpnRoute({ ...ipv6, label: 17 }),
    vpnMulticastRoute(ipv4),
    vpnMulticastRoute(ipv6),
  ];
  const watching = client.watch({ family: "vpn-ipv6" }, { interval: 600_000 });
  await client.announce([...routes, sPmsi(FLOW)]);
  expect((await client.list()).map(({ family }) => family)).toEqual(["ipv4"]);
  expect((await client.list({ family: "all" })).map(({ family }) => family)).toEqual(["ipv4", ...families]);
  expect((await client.paths()).paths.slice(1).map(({ route }) => route)).toEqual(routes);

  expect((await watching.next()).value).toMatchObject({ action: "put", labels: [17], nextHop: "192.0.2.1" });
  await client.announce(vpnRoute({ ...ipv6, label: 18 }));
  expect((await watching.next()).value).toMatchObject({ action: "put", labels: [18] });
  expect(await client.withdraw(routes[1])).toBe(true);
  expect((await watching.next()).value).toMatchObject({ action: "delete", prefix: ipv6.prefix });
  await watching.return();
});

test("a neighbor joins a peer group by the path form, which is the only one that OpenDaylight reads", async () => {
  const { client, server } = await running();
  const url =
    "/rests/data/openconfig-network-instance:network-instances/network-instance=global-bgp/protocols/protocol=openconfig-policy-types:BGP,bgp-example/bgp-openconfig-extensions:bgp/peer-groups";
  const body = JSON.stringify({ "peer-group": [{ "peer-group-name": "pes", config: { "peer-as": 64501 } }] });
  await server.fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body });
  await client.addNeighbor({ address: "127.0.0.2", peerGroup: "pes" });
  const { config } = await client.restconf.get(await client.neighborPath("127.0.0.2"), { content: "config" });
  expect(config["peer-group"]).toBe('/bgp/neighbors/neighbor/bgp/peer-groups/peer-group[peer-group-name="pes"]');
  expect((await client.neighbors()).at(-1).peerAs).toBe(64501);
});

test("configuring again changes only what is given", async () => {
  const { client } = await running({ instance: "lab" });
  await client.addNeighbor({ address: "127.0.0.2", as: 64501, families: ["ipv4"], port: 1790 });
  await client.addNeighbor({ address: "127.0.0.2", holdTime: 9 });
  await client.configureSpeaker({ ...SPEAKER, clusterId: "192.0.2.7" });
  await client.addApplicationPeer(APP);
  expect(await client.restconf.get(await client.neighborPath("127.0.0.2"), { content: "config" })).toMatchObject({
    config: { "peer-as": 64501, "peer-type": "EXTERNAL" },
    transport: { config: { "remote-port": 1790 } },
    timers: { config: { "hold-time": "9.0" } },
    "afi-safis": { "afi-safi": [{ "afi-safi-name": "bgp-openconfig-extensions:IPV4-MCAST-VPN" }] },
  });
  await expect(client.addApplicationPeer("127.0.0.2")).rejects.toMatchObject({ status: 409 });
});

test("the warnings about a route are given back, alone or in a batch", async () => {
  const heard = [];
  const { client } = await running({ onWarning: (warning) => heard.push(warning) });
  const odd = sPmsi({ ...FLOW, group: "12.0.0.12", lenient: true });
  const expected = [{ severity: "warning", message: "12.0.0.12 is not a multicast address" }];
  expect(await client.announce(odd)).toMatchObject(expected);
  expect(await client.announce([sPmsi(FLOW), odd])).toMatchObject(expected);
  expect(heard).toHaveLength(2);
});

test("a step that is missing or unclear is named", async () => {
  const { client, another } = await connect();
  await expect(client.announce(sPmsi(FLOW))).rejects.toThrow("no BGP instance. Call configureSpeaker first.");
  await client.configureSpeaker(SPEAKER);
  await expect(client.announce(sPmsi(FLOW))).rejects.toThrow(NotFoundError);
  await client.addApplicationPeer(APP);
  await client.addApplicationPeer("10.0.0.8");
  await expect(another().withdraw("k")).rejects.toThrow("set the option applicationPeer to 10.0.0.9 or 10.0.0.8");
  await another({ instance: "second" }).configureSpeaker(SPEAKER);
  await expect(another().addNeighbor({ address: "127.0.0.2" })).rejects.toThrow("several BGP instances");
  await expect(client.announce(sPmsi(FLOW), { family: "vpn-ipv4" })).rejects.toThrow("cannot hold a route");
  await expect(client.list({ grup: "232.1.1.1" })).rejects.toThrow('"grup" is not an option; did you mean group?');
  await expect(client.list({ rib: "third" })).rejects.toThrow('no BGP instance "third". It has: bgp-example, second.');
});

test("routes are not written for an application peer that the server lacks", async () => {
  const { client, another } = await running();
  await expect(another({ applicationPeer: "10.0.0.1" }).announce(sPmsi(FLOW))).rejects.toThrow(
    'no application peer "10.0.0.1". It has: 10.0.0.9.',
  );
  await another({ instance: "second" }).configureSpeaker(SPEAKER);
  await another({ applicationPeer: APP }).announce(sPmsi(FLOW));
  expect(await client.list({ table: "application-rib" })).toMatchObject([{ rib: APP }]);
});

test("an unknown option, or something other than a route, is named", async () => {
  const { client, another } = await running();
  expect(() => another({ username: "admin" })).toThrow('MvpnClient: "username" is not an option');
  for (const call of ["announce", "withdraw"]) {
    await expect(client[call](FLOW)).rejects.toThrow("give what a builder such as sPmsi returns");
    await expect(client[call](sPmsi(FLOW), { famly: "ipv6" })).rejects.toThrow("did you mean family?");
  }
  await expect(client.waitFor({}, { timeOut: 1 })).rejects.toThrow("did you mean timeout?");
  await expect(client.watch({}, { timeout: 1 }).next()).rejects.toThrow("the options are signal, interval");
});

test.each(["rfc8040", "draft"])("several routes are withdrawn in one call in the %s style", async (style) => {
  const { client } = await running({ style });
  const [kept, absent, ...gone] = [1, 2, 3, 4].map((last) => sPmsi({ ...FLOW, group: `232.1.1.${last}` }));
  await client.announce([kept, ...gone]);
  await client.withdraw([absent, ...gone, sPmsi({ ...FLOW, source: "2001:db8::1", group: "ff3e::1" })]);
  const listed = await client.list();
  expect(listed.map(({ route }) => route)).toEqual([kept]);
  await client.withdraw(listed);
  expect(await client.list()).toEqual([]);
  await client.announce(listed);
  expect(await client.list()).toEqual(listed);
});

test("a neighbor is found, and not replaced, under any spelling of its address", async () => {
  const { client } = await running();
  const held = { "neighbor-address": "2001:DB8:0::2", transport: { config: { "passive-mode": true } } };
  await client.restconf.put(await client.neighborPath(held["neighbor-address"]), held);
  await client.addNeighbor({ address: "2001:db8::2", holdTime: 9 });
  expect(await client.restconf.get(await client.neighborPath("2001:db8::2"), { content: "config" })).toEqual({
    ...held,
    timers: { config: { "hold-time": "9.0" } },
  });
});

test("a wrong root is an error, not an empty list", async () => {
  const client = new MvpnClient({ url: (await mockServer(() => ({ status: 404 }))).url });
  for (const call of [client.list(), client.neighbors(), client.paths(), client.announce(sPmsi(FLOW))]) {
    await expect(call.catch((error) => error.message)).resolves.toContain("no RESTCONF API at this root");
  }
});

describe.each([
  // An interval that no test would outlast shows that the stream is what tells of a change.
  ["the event stream", { interval: 600_000 }, false],
  ["polling, as against OpenDaylight", { interval: 5 }, true],
])("by %s", (_, options, hidesStream) => {
  async function watched() {
    const { client, another } = await running({}, { port: 0 });
    const fetchWithoutStreams = (url, init) =>
      url.includes("/streams/") ? Promise.resolve(new Response(null, { status: 404 })) : fetch(url, init);
    return { client, watcher: another(hidesStream ? { fetch: fetchWithoutStreams } : {}) };
  }

  test("watch gives what is there, then each change that matches, until it is aborted", async () => {
    const { client, watcher } = await watched();
    const route = (more) => sPmsi({ ...FLOW, targets: ["64500:100"], ...more });
    const stop = new AbortController();
    const steps = [
      () => client.announce([route({ group: "232.9.9.9", targets: [] }), route({ med: 5 })]),
      () => client.announce(route({ targets: [] })),
      () => client.announce(route({ med: 6 })),
      () => client.withdraw(route()),
      () => void setTimeout(() => stop.abort(), 20),
    ];
    await client.announce(route());
    const seen = [];
    for await (const { action, med } of watcher.watch({ target: "64500:100" }, { ...options, signal: stop.signal })) {
      seen.push(`${action} ${med}`);
      await steps.shift()();
    }
    expect(seen).toEqual(["put undefined", "put 5", "delete 5", "put 6", "delete 6"]);
  });

  test("waiting ends with the route, with its withdrawal, or at the time limit", async () => {
    const { client, watcher } = await watched();
    const filter = { type: "s-pmsi-a-d", where: ({ pathId }) => pathId === 0 };
    await expect(watcher.waitFor(filter, { ...options, timeout: 50 })).rejects.toMatchObject({
      name: "TimeoutError",
      message: 'After 50 ms, no route matched {"type":"s-pmsi-a-d"}',
    });
    const [found] = await Promise.all([watcher.waitFor(filter, options), client.announce(sPmsi(FLOW))]);
    expect(found).toMatchObject(FLOW);
    await Promise.all([watcher.waitUntilGone(filter, options), client.withdraw(found)]);
    expect(await client.list()).toEqual([]);
  });
});

test("a changed copy of a listed route is announced beside it", async () => {
  const { client } = await running();
  await client.announce(sPmsi(FLOW));
  const [listed] = await client.list();
  await client.announce([
    sPmsi({ ...listed, group: "232.1.1.2" }),
    sPmsi({ ...listed, source: "2001:db8::1", group: "ff3e::1" }),
  ]);
  const groups = (await client.list()).map(({ group }) => String(group));
  expect(groups.sort()).toEqual(["232.1.1.1", "232.1.1.2", "ff3e::1"]);
  expect(sPmsi({ ...listed, key: "flow1", group: "232.1.1.2" })["route-key"]).toBe("flow1");
});

test("announce refuses two routes with one key", async () => {
  const { client } = await running();
  const twins = [sPmsi(FLOW), sPmsi({ ...FLOW, med: 5 })];
  await expect(client.announce(twins)).rejects.toThrow("routes[0] and routes[1] have the same key");
  expect(await client.list()).toEqual([]);
});

test("a hold time that every peer would refuse is refused", async () => {
  const { client } = await running();
  const neighbor = { address: "127.0.0.2", passive: true };
  await expect(client.addNeighbor({ ...neighbor, holdTime: 2 })).rejects.toThrow("holdTime must be 0, or");
  for (const holdTime of [0, 3]) await client.addNeighbor({ ...neighbor, holdTime });
});

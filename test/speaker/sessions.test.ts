import { Socket } from "node:net";
import { describe, expect, test, vi } from "vitest";
import { model } from "../../generated/model.js";
import { readValue } from "../../runtime/yang/payloads.js";
import { active, bgpOf, CLIENT, families, IPV4, IPV6, passive } from "./support/config.js";
import { localPref, openOf, route } from "./support/messages.js";
import { ScriptedPeer, until } from "./support/peer.js";
import { startSpeaker } from "./support/speaker.js";

const [A, B] = ["127.0.0.2", "127.0.0.3"];
const timers = (config: object) => ({ timers: { config } });
/** Records connection attempts and makes none. */
const fakeConnect = () => vi.fn(() => new Socket());

describe("opening a session", () => {
  test("the OPEN offers what is configured, and End-of-RIB follows for each family", async () => {
    const { join } = await startSpeaker([
      passive(A, { config: { "local-as": 70000 }, ...timers({ "hold-time": "30" }) }),
    ]);
    const peer = await join(A, { as: 70000 });
    const open = await peer.received("open");
    expect(open).toMatchObject({ myAs: 23456, holdTime: 30, identifier: "10.0.0.1" });
    expect(open.capabilities).toMatchObject([
      { type: "multiprotocol", afi: 1, safi: 5 },
      { type: "multiprotocol", afi: 2, safi: 5 },
      { type: "route-refresh" },
      { type: "extended-message" },
      { type: "four-octet-as", as: 70000 },
      { type: "graceful-restart", families: [] },
    ]);
    await until(() => expect(peer.messages.flatMap((each: any) => each.endOfRib ?? [])).toEqual(["ipv4", "ipv6"]));
  });

  test.each([
    ["its own address", "127.0.0.7", A, undefined, "127.0.0.7"],
    ["local-address", "127.0.0.7", A, "127.0.0.8", "127.0.0.8"],
    ["::1 to an IPv6 neighbor", "127.0.0.1", "::1", undefined, "::1"],
  ])("the speaker connects from %s", async (_, host, address, local, seen) => {
    const { port, accepted } = await ScriptedPeer.listen(address);
    const transport = { config: { "remote-port": port, ...(local && { "local-address": local }) } };
    const { stateOf } = await startSpeaker([{ "neighbor-address": address, transport }], { host });
    const peer = await (await accepted()).establish();
    expect(peer.socket.remoteAddress).toBe(seen);
    await until(() => stateOf(address) === "ESTABLISHED");
  });

  test("it accepts a connection over IPv6", async () => {
    const { join, stateOf } = await startSpeaker([passive("::1")], { host: "::1" });
    await join("::1", { routerId: "10.0.0.2" });
    expect(stateOf("::1")).toBe("ESTABLISHED");
  });

  test("it connects again when the connection is lost", async () => {
    const { port, accepted } = await ScriptedPeer.listen(A);
    const { neighbor } = await startSpeaker([active(A, port, timers({ "connect-retry": "0.2" }))]);
    (await (await accepted()).establish()).socket.end();
    await (await accepted(1)).establish();
    await until(() => neighbor(A).state["yangcast-speaker:established-transitions"] === 2);
  });

  test.each([
    ["10.0.0.2", "outgoing"],
    ["9.0.0.2", "incoming"],
  ] as const)("in a collision with %s, the %s connection gets the Cease", async (routerId, loser) => {
    const { port, accepted } = await ScriptedPeer.listen(A);
    const { connectFrom, stateOf } = await startSpeaker([active(A, port)]);
    const ends = { outgoing: await accepted(), incoming: await connectFrom(A) };
    for (const end of Object.values(ends)) await end.received("open");
    for (const end of Object.values(ends)) end.send(openOf({ routerId }));
    expect(await ends[loser].closingNotification()).toBe("6/7");
    ends[loser === "incoming" ? "outgoing" : "incoming"].send({ type: "keepalive" });
    await until(() => stateOf(A) === "ESTABLISHED");
  });

  test("a neighbor with no peer-as is internal, and the refusal is shown", async () => {
    const { connectFrom, neighbor } = await startSpeaker([passive(A)]);
    const peer = await connectFrom(A);
    peer.send(openOf({ as: 65001 }));
    expect(await peer.closingNotification()).toBe("2/2");
    expect(neighbor(A).state["yangcast-speaker:last-error"]).toMatchObject({
      message: "the peer is in AS 65001, but is configured to be in AS 65000",
      direction: "sent",
      code: 2,
      subcode: 2,
    });
  });

  test("why a session ended outlasts the connection attempts that fail after it", async () => {
    const { port, accepted } = await ScriptedPeer.listen(A);
    const { neighbor } = await startSpeaker([active(A, port, timers({ "connect-retry": "0.05" }))]);
    (await (await accepted()).establish()).send({ type: "notification", code: 6, subcode: 2, data: new Uint8Array() });
    (await accepted(1)).send(openOf({ as: 65001 }));
    await until(() => neighbor(A).state["yangcast-speaker:last-error"].code === 2);
    expect(neighbor(A).state["yangcast-speaker:last-down"]).toMatchObject({
      direction: "received",
      code: 6,
      subcode: 2,
    });
  });

  test("a stranger gets no OPEN", async () => {
    const peer = await (await startSpeaker([passive(A)])).connectFrom(B);
    expect(await peer.closingNotification()).toBe("6/5");
    expect(peer.messages).toHaveLength(1);
  });

  test("a peer with no family in common holds a session, and is sent no routes", async () => {
    const { join, originate, speaker } = await startSpeaker([passive(A)]);
    await originate(route(1));
    const peer = await join(A, { families: [] });
    await speaker.close();
    expect(await peer.closingNotification()).toBe("6/2");
    expect(peer.messages.map(({ type }) => type)).toEqual(["open", "keepalive", "notification"]);
  });

  test("a silent peer is sent keepalives, then loses its session and its routes", async () => {
    const { join, locRibIds, instance } = await startSpeaker([passive(A)]);
    const peer = await join(A, { holdTime: 3 });
    peer.announce([route(1, localPref(100))]);
    await until(() => locRibIds().length === 1);
    expect(await peer.closingNotification()).toBe("4/0");
    expect(peer.messages.filter(({ type }) => type === "keepalive").length).toBeGreaterThan(1);
    expect([locRibIds(), instance().peer("bgp://10.0.0.2")]).toEqual([[], undefined]);
  });

  test("two sessions with one router are two peers", async () => {
    const { join, neighbor } = await startSpeaker([passive(A), passive(B)]);
    await join(A);
    await join(B, { routerId: "10.0.0.2" });
    const ids = [A, B].map((address) => neighbor(address).state["yangcast-speaker:peer-id"]);
    expect(ids).toEqual(["bgp://10.0.0.2", "bgp://10.0.0.2@127.0.0.3"]);
  });
});

describe("bound to loopback", () => {
  const minimal = (address: string) => ({ "neighbor-address": address, ...families(IPV4) });

  test("a neighbor with only an address and a family is connected to on port 179", async () => {
    const connect = fakeConnect();
    const { stateOf } = await startSpeaker([minimal(A)], { connect });
    expect(connect.mock.calls).toEqual([[{ host: A, port: 179, localAddress: "127.0.0.1" }]]);
    expect(stateOf(A)).toBe("CONNECT");
  });

  test.each([
    [minimal("192.0.2.1"), /bound to loopback .* 192\.0\.2\.1 is not/],
    [minimal("2001:db8::1"), /bound to loopback/],
    [minimal("0.0.0.0"), /bound to loopback/],
    [minimal("127.0.0.2%zone"), /not an IP address/],
    [{ ...minimal(A), transport: { config: { "local-address": "192.0.2.9" } } }, /192\.0\.2\.9 is not/],
  ])("%j is never connected to, and says why", async (entry, reason) => {
    const connect = fakeConnect();
    const { neighbor, logs } = await startSpeaker([entry], { connect });
    const { state } = neighbor(entry["neighbor-address"]);
    expect(state).toMatchObject({
      "session-state": "IDLE",
      "yangcast-speaker:idle-reason": expect.stringMatching(reason),
    });
    expect(logs.at(-1).reason).toMatch(reason);
    expect(connect).not.toHaveBeenCalled();
  });
});

describe("a change of configuration", () => {
  test.each([
    ["hold time", timers({ "hold-time": "30" })],
    ["families", families(IPV6)],
    ["peer AS", { config: { "peer-as": 65001 } }],
    ["role", CLIENT],
  ])("to one neighbor's %s resets that session alone", async (_, change) => {
    const { join, configure, stateOf } = await startSpeaker([passive(A), passive(B)]);
    const [changed] = [await join(A), await join(B)];
    await configure([passive(A, change), passive(B)]);
    expect(await changed.closingNotification()).toBe("6/6");
    expect([stateOf(A), stateOf(B)]).toEqual(["ACTIVE", "ESTABLISHED"]);
  });

  test.each([
    { config: { description: "a PE", "peer-as": 65000 } },
    { config: { "yangcast-speaker:dialect": "odl", "yangcast-speaker:prefix-limit": 5 } },
    { transport: { config: { "passive-mode": true, "remote-port": 1 } } },
    timers({ "connect-retry": "5", "keepalive-interval": "10" }),
    families(IPV6, IPV4),
  ])("to %j resets nothing", async (change) => {
    const { join, configure, stateOf } = await startSpeaker([passive(A)]);
    await join(A);
    await configure([passive(A, change)]);
    expect(stateOf(A)).toBe("ESTABLISHED");
  });

  test("to a peer group reaches its members, but not what they set themselves", async () => {
    const members = [
      passive(A, { config: { "peer-group": "pes" } }),
      passive(B, { config: { "peer-group": "pes", "peer-as": 65001 } }),
    ];
    const groups = (as: number) => [{ "peer-group-name": "pes", config: { "peer-as": as } }];
    const { join, configure, stateOf } = await startSpeaker(members, { groups: groups(65001) });
    await join(A, { as: 65001 });
    await join(B, { as: 65001 });
    await configure(members, { groups: groups(65002) });
    expect([stateOf(A), stateOf(B)]).toEqual(["ACTIVE", "ESTABLISHED"]);
  });

  test("that removes a neighbor tells it so, and drops its routes", async () => {
    const { join, configure, locRibIds } = await startSpeaker([passive(A)]);
    const peer = await join(A);
    peer.announce([route(1, localPref(100))]);
    await until(() => locRibIds().length === 1);
    await configure([]);
    expect([await peer.closingNotification(), locRibIds()]).toEqual(["6/3", []]);
  });

  test("that ends passive mode makes the speaker connect at once", async () => {
    const connect = fakeConnect();
    const { configure } = await startSpeaker([passive(A)], { connect });
    await configure([active(A, 1790)]);
    expect(connect).toHaveBeenCalledOnce();
  });
});

test("the state is valid for the model, and counts what happened", async () => {
  const { join, speaker, originate, neighbor, locRibIds } = await startSpeaker([passive(A), passive(B)]);
  const leaving = await join(B);
  leaving.send({ type: "notification", code: 6, subcode: 2, data: Uint8Array.of(3, 0x61, 0x01, 0x1b) });
  const peer = await join(A, { families: ["ipv4"], holdTime: 60 });
  peer.announce([route(1, localPref(100)), route(2, localPref(100))]);
  await originate(route(3));
  await until(() => locRibIds().length === 3 && peer.ids.length === 1);

  expect(readValue(model, speaker.state(), {}).diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(bgpOf(speaker.state()).global.state).toMatchObject({ "total-paths": 3, "total-prefixes": 3 });
  expect(neighbor(B).state["yangcast-speaker:last-error"]).toMatchObject({ direction: "received", code: 6 });
  expect(neighbor(A)).toMatchObject({
    state: {
      "session-state": "ESTABLISHED",
      "supported-capabilities": ["openconfig-bgp-types:MPBGP", "openconfig-bgp-types:ASN32"],
      messages: { sent: { UPDATE: "2", "yangcast-speaker:OPEN": "1" }, received: { UPDATE: "1", NOTIFICATION: "0" } },
    },
    timers: { state: { "negotiated-hold-time": "60.0" } },
    transport: { state: { "remote-port": peer.socket.localPort } },
    "afi-safis": {
      "afi-safi": [
        { state: { active: true, prefixes: { received: 2, installed: 2, sent: 1 } } },
        { state: { active: false } },
      ],
    },
  });
  expect(speaker.neighbors()[0]).toMatchObject({ address: A, state: "ESTABLISHED", sent: { UPDATE: 2 } });
});

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { describe, expect, test } from "vitest";
import { reviewConfig } from "../../../runtime/speaker/config/review.js";
import { active, configOf, passive, VPN_IPV4 } from "../../speaker/support/config.js";
import { ScriptedPeer, until } from "../../speaker/support/peer.js";
import { birdSession, freePort } from "../../speaker/support/routers.js";
import { startSpeaker } from "../../speaker/support/speaker.js";
import { startBird } from "./support/bird.js";

const KEY = "correct horse é";
const keyed = (key?: string) => (key === undefined ? {} : { config: { "auth-password": key } });
const RETRY = { timers: { config: { "connect-retry": "0.3" } } };

/** How many segments the kernel has dropped over their signature. */
function droppedSegments() {
  const [names, values] = readFileSync("/proc/net/netstat", "utf8")
    .split("\n")
    .map((line) => line.split(" "));
  return names.reduce((sum, name, index) => sum + (name.startsWith("TCPMD5") ? Number(values[index]) : 0), 0);
}

describe.each([
  ["BIRD connects over IPv4", "127.0.0.1", "127.0.0.2", true],
  ["we connect over IPv4", "127.0.0.1", "127.0.0.2", false],
  ["BIRD connects over IPv6", "::1", "::1", true],
  ["we connect over IPv6", "::1", "::1", false],
  ["BIRD connects over IPv4 to an IPv6 socket", "::ffff:127.0.0.1", "127.0.0.2", true],
])("%s", (_, host, address, isPassive) => {
  async function pair(ours: string | undefined, theirs: string | undefined) {
    const port = await freePort(address);
    const neighborWith = (key?: string) =>
      isPassive ? passive(address, keyed(key)) : active(address, port, { ...keyed(key), ...RETRY });
    const lab = await startSpeaker([neighborWith(ours)], { host, afiSafis: [VPN_IPV4] });
    const dropped = droppedSegments();
    const body = `${isPassive ? "" : "passive;"} ${theirs ? `password "${theirs}";` : ""} vpn4 mpls {};`;
    const speaker = { address: host.replace("::ffff:", ""), port: lab.port };
    await startBird(`vpn4 table routes4; ${birdSession({ address, port }, speaker, body)}`);
    return {
      ...lab,
      state: () => lab.neighbor(address).state,
      setKey: (key?: string) => lab.configure([neighborWith(key)]),
      segmentIsDropped: () => until(() => droppedSegments() > dropped),
    };
  }

  test("the right key gives a signed session, and is in no log or state", async () => {
    const { state, logs, speaker } = await pair(KEY, KEY);
    await until(() => state()["session-state"] === "ESTABLISHED");
    expect(state()["yangcast-speaker:authenticated"]).toBe(true);
    expect(JSON.stringify([logs, speaker.state(), speaker.neighbors()])).not.toContain("horse");
  });

  test.each([
    ["a wrong key", "wrong", KEY],
    ["no key on our side", undefined, KEY],
    ["no key on BIRD's side", KEY, undefined],
  ])("%s gives no connection, until ours is set to match", async (_, ours, theirs) => {
    const { state, setKey, segmentIsDropped } = await pair(ours, theirs);
    await segmentIsDropped();
    expect(state().messages.sent["yangcast-speaker:OPEN"]).toBe("0");
    await setKey(theirs);
    await until(() => state()["session-state"] === "ESTABLISHED");
    expect(state()["yangcast-speaker:authenticated"]).toBe(theirs !== undefined);
  });
});

test("a new key ends an unsigned session, and leaves the other neighbors alone", async () => {
  const { join, configure, stateOf } = await startSpeaker([passive("127.0.0.2"), passive("127.0.0.3")]);
  const [peer] = [await join("127.0.0.2"), await join("127.0.0.3")];
  await configure([passive("127.0.0.2", keyed(KEY)), passive("127.0.0.3")]);
  expect([await peer.closingNotification(), stateOf("127.0.0.3")]).toEqual(["6/6", "ESTABLISHED"]);
});

test("an unsigned connection that waits to be accepted when the key is set is closed", async () => {
  const { speaker, port, neighbor } = await startSpeaker([passive("127.0.0.2"), passive("127.0.0.3")]);
  const [unsigned, other] = ["127.0.0.2", "127.0.0.3"].map(
    (localAddress) => new ScriptedPeer(connect({ host: "127.0.0.1", port, localAddress })),
  );
  await new Promise((resolve) => process.nextTick(resolve));
  // The kernel completes both handshakes while this process is held up.
  execFileSync("sleep", ["0.05"]);
  speaker.configure(configOf([passive("127.0.0.2", keyed(KEY)), passive("127.0.0.3")]));
  await other.received("open");
  await until(() => unsigned.socket.destroyed);
  expect(neighbor("127.0.0.2").state.messages.sent["yangcast-speaker:OPEN"]).toBe("0");
});

test.each([
  ["x".repeat(80), []],
  ["é".repeat(41), ["invalid-value"]],
  ["", ["invalid-value"]],
])("the key %j is refused with %j", (key, refusals) => {
  expect(reviewConfig(configOf([passive("127.0.0.2", keyed(key))])).map(({ refusal }) => refusal)).toEqual(refusals);
});

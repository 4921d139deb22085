import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { model } from "../../generated/model.js";
import { encodeEndOfRib } from "../../runtime/bgp/encode.js";
import { readValue } from "../../runtime/yang/payloads.js";
import { CLIENT, IPV4, passive } from "./support/config.js";
import { localPref, RAW_BASICS, rawReach, rawUpdate, restart, route } from "./support/messages.js";
import { until } from "./support/peer.js";
import { startSpeaker } from "./support/speaker.js";

const [A, B] = ["127.0.0.2", "127.0.0.3"];
const PREF = localPref(100);
const good = (id: number) => rawUpdate(...RAW_BASICS, rawReach(id));
const BAD_NEXT_HOP = rawUpdate(...RAW_BASICS, "80 0e 0001 05 03 0a0101 00 020c 0000fde800000001 00000009");

/** A reflector with two clients, the first of which has announced route 1. */
async function withRoute(open = {}, settings = {}) {
  const lab = await startSpeaker([passive(A, { ...CLIENT, ...settings }), passive(B, CLIENT)]);
  const [source, other] = [await lab.join(A, open), await lab.join(B)];
  source.send(good(1));
  await until(() => other.ids.length === 1);
  return { ...lab, source, other };
}

describe("malformed UPDATEs", () => {
  test.each([
    ["a bad ORIGIN withdraws the route", ["40 01 09", "40 02", "40 05 00000064", rawReach(1)], [2]],
    ["a bad AGGREGATOR is discarded", [...RAW_BASICS, "c0 07 00", rawReach(3)], [1, 2, 3]],
    [
      "a Source Active route for a source-specific group is discarded",
      [...RAW_BASICS, `${rawReach(3)} 0512 0000fde800000001 20 0a000001 20 e8010101`],
      [1, 2, 3],
    ],
  ])("%s, and the session goes on", async (_, attributes, ids) => {
    const { source, other, locRibIds, neighbor, logs } = await withRoute();
    source.send(rawUpdate(...attributes), good(2));
    await until(() => expect([locRibIds(), other.ids]).toEqual([ids, ids]));
    expect(neighbor(A)["error-handling"].state["erroneous-update-messages"]).toBe(1);
    expect(neighbor(A).state["yangcast-speaker:discards"]).toMatchObject({
      count: 1,
      message: logs.find(({ msg }) => msg === "malformed UPDATE").reason,
    });
    expect(logs).toContainEqual(expect.objectContaining({ msg: "malformed UPDATE", neighbor: A }));
  });

  test("unreadable routes disable their family, and the other goes on", async () => {
    const { source, locRibIds, neighbor, speaker } = await withRoute();
    source.send(BAD_NEXT_HOP, good(2));
    source.announce([route(6, PREF)], "ipv6");
    await until(() => expect([locRibIds(), locRibIds("ipv6")]).toEqual([[], [6]]));
    expect(neighbor(A)["afi-safis"]["afi-safi"].map((each: any) => each.state.active)).toEqual([false, true]);
    expect(neighbor(A).state).toMatchObject({
      "yangcast-speaker:disabled-family": [{ "afi-safi-name": IPV4, message: expect.stringMatching(/next hop/) }],
      "yangcast-speaker:discards": { count: 2, message: expect.stringMatching(/is not in use/) },
    });
    expect(neighbor(A).state).not.toHaveProperty("yangcast-speaker:last-error");
    expect(readValue(model, speaker.state(), {}).valid).toBe(true);
  });

  test("a peer is still sent announcements and withdrawals in a family that is disabled for it", async () => {
    const { source, other, locRibIds, neighbor, join } = await withRoute();
    other.send(good(2));
    await until(() => expect(source.ids).toEqual([2]));
    source.send(BAD_NEXT_HOP);
    await until(() => expect(locRibIds()).toEqual([2]));
    other.withdraw([route(2)]);
    other.send(good(3));
    await until(() => expect(source.ids).toEqual([3]));
    source.socket.destroy();
    await until(() => neighbor(A).state["session-state"] === "ACTIVE");
    (await join(A)).send(good(4));
    await until(() => expect(locRibIds()).toEqual([3, 4]));
    expect(neighbor(A).state).not.toHaveProperty("yangcast-speaker:disabled-family");
  });

  test("unreadable routes in the last family that is not disabled end the session", async () => {
    const { source } = await withRoute();
    source.send(BAD_NEXT_HOP, BAD_NEXT_HOP, rawUpdate(...RAW_BASICS, "80 0e 0002 05 03 0a0101 00"));
    expect(await source.closingNotification()).toBe("3/9");
  });

  test.each([
    ["unreadable routes in the only family", BAD_NEXT_HOP, "3/9"],
    ["MP_REACH_NLRI twice", rawUpdate(...RAW_BASICS, rawReach(2), rawReach(3)), "3/1"],
    ["a bad marker", Buffer.alloc(19), "1/1"],
    ["a length shorter than a header", Buffer.concat([Buffer.alloc(16, 0xff), Buffer.of(0, 18, 2)]), "1/2"],
  ])("%s ends that session alone", async (_, bytes, code) => {
    const { source, other, stateOf } = await withRoute({ families: ["ipv4"] });
    source.send(bytes, good(2));
    expect(await source.closingNotification()).toBe(code);
    await until(() => other.ids.length === 0);
    expect(stateOf(B)).toBe("ESTABLISHED");
  });

  test("routes of a family that was not agreed are ignored", async () => {
    const { source, locRibIds } = await withRoute({ families: ["ipv4"] });
    source.announce([route(6, PREF)], "ipv6");
    source.send(good(2));
    await until(() => expect([locRibIds(), locRibIds("ipv6")]).toEqual([[1, 2], []]));
  });

  test("no damaged UPDATE causes an internal error, or a malformed UPDATE to another peer", async () => {
    const lab = await withRoute({ families: ["ipv4"] });
    const extras = ["c0 16 00 03 000000 0a010101 e8010101", "c0 10 0102 0a000001 0001", "c0 08 00010002"];
    const whole = rawUpdate(...RAW_BASICS, ...extras, rawReach(5));
    const damages = fc.sample(fc.tuple(fc.integer({ min: 19, max: whole.length - 1 }), fc.nat(255)), {
      seed: 7606,
      numRuns: 80,
    });
    let { source } = lab;
    for (const [index, [at, octet]] of damages.entries()) {
      source.send(whole.with(at, octet), good(1000 + index));
      await until(
        () =>
          source.socket.destroyed ||
          lab.other.routes.some((each) => each["inter-as-i-pmsi-a-d"]?.["source-as"] === 1000 + index),
      );
      if (source.socket.destroyed) source = await lab.join(A, { families: ["ipv4"] });
    }
    expect(lab.logs.filter(({ msg }) => msg === "internal error")).toEqual([]);
    expect(lab.other.messages.flatMap((each: any) => each.errors ?? [])).toEqual([]);
    expect(lab.stateOf(B)).toBe("ESTABLISHED");
  });
});

test("a peer over its prefix limit gets a Cease, and is kept out until the limit is raised", async () => {
  const limit = (count: number) => ({ ...CLIENT, config: { "yangcast-speaker:prefix-limit": count } });
  const { source, locRibIds, neighbor, connectFrom, configure, join, stateOf } = await withRoute({}, limit(2));
  source.send(good(2), good(2));
  await until(() => locRibIds().length === 2);
  expect(stateOf(A)).toBe("ESTABLISHED");
  source.announce([route(3, PREF)], "ipv6");
  expect([await source.closingNotification(), locRibIds()]).toEqual(["6/1", []]);
  expect(neighbor(A).state["yangcast-speaker:idle-reason"]).toMatch(/prefix limit/);
  expect(await (await connectFrom(A)).closingNotification()).toBe("6/5");
  await configure([passive(A, limit(3))]);
  await join(A);
});

describe("graceful restart", () => {
  const asking = (seconds = 120, forwarding = true) => ({ capabilities: [restart(seconds, ["ipv4"], forwarding)] });

  test("routes outlive a lost connection, and those not sent again go at End-of-RIB", async () => {
    const { source, other, join, neighbor, locRibIds } = await withRoute(asking());
    source.send(good(2));
    source.announce([route(6, PREF)], "ipv6");
    await until(() => other.ids.length === 3);
    source.socket.destroy();
    await until(() => neighbor(A)["graceful-restart"].state["peer-restarting"]);
    await until(() => expect(other.ids).toEqual([1, 2]));
    const back = await join(A, asking());
    back.send(good(2), good(3));
    await until(() => expect(locRibIds()).toEqual([1, 2, 3]));
    back.send(encodeEndOfRib("ipv4"));
    await until(() => expect(other.ids).toEqual([2, 3]));
    expect(neighbor(A)["graceful-restart"].state["peer-restarting"]).toBe(false);
  });

  test("a peer that is back before we noticed keeps its routes, and is sent the table again", async () => {
    const { source, other, join, locRibIds } = await withRoute(asking());
    other.send(good(2));
    await until(() => source.ids.length === 1);
    const back = await join(A, asking());
    await until(() => source.socket.destroyed && back.ids.length === 1);
    expect(locRibIds()).toEqual([1, 2]);
  });

  test("routes go when the restart time runs out", async () => {
    const { source, other, instance } = await withRoute(asking(1));
    source.socket.destroy();
    await until(() => other.ids.length === 0);
    expect(instance().peer("bgp://10.0.0.2")).toBeUndefined();
  });

  test("routes go when End-of-RIB does not come in time", async () => {
    const settings = { "graceful-restart": { config: { "stale-routes-time": "0.1" } } };
    const { other, join, stateOf } = await withRoute(asking(), settings);
    await join(A, asking());
    await until(() => other.ids.length === 0);
    expect(stateOf(A)).toBe("ESTABLISHED");
  });

  test("routes go at once if the peer lost its forwarding state", async () => {
    const { join, locRibIds } = await withRoute(asking());
    await join(A, asking(120, false));
    expect(locRibIds()).toEqual([]);
  });

  test.each([
    ["after a NOTIFICATION", {}, [{ type: "notification", code: 6, subcode: 2, data: new Uint8Array() }]],
    ["when it is turned off", { "graceful-restart": { config: { enabled: false } } }, []],
  ] as const)("nothing is kept %s", async (_, settings, lastMessages) => {
    const { source, stateOf, locRibIds } = await withRoute(asking(), settings);
    source.send(...lastMessages);
    source.socket.end();
    await until(() => stateOf(A) === "ACTIVE");
    expect(locRibIds()).toEqual([]);
  });
});

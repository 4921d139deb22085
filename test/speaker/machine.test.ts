import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { notify } from "../../runtime/speaker/machine/causes.js";
import type { SessionEvent } from "../../runtime/speaker/machine/events.js";
import { type MachineSettings, SessionMachine } from "../../runtime/speaker/machine/machine.js";
import { agree } from "../../runtime/speaker/machine/negotiate.js";
import { addPath, openOf, restart } from "./support/messages.js";

const OURS = { routerId: "10.0.0.9" };
const PEER = openOf({ routerId: "10.0.0.10" });
const LOST = { message: "lost" };

/** A started machine, and `on`, which gives it an event at a time in seconds and returns the actions as words. */
function started(changes: Partial<MachineSettings> = {}, random = 0) {
  const settings = { open: openOf(OURS), expectedAs: 65000, passive: false, keepaliveInterval: 30, ...changes };
  const machine = new SessionMachine<string>({ retry: { first: 1, longest: 30 }, ...settings }, () => random);
  const on = (event: SessionEvent<string>, seconds = 0) =>
    machine.handle(event, seconds * 1000).map((action) => {
      const sent = action.type === "close" ? action.cause.notification : undefined;
      return [action.type, "link" in action && action.link, sent && `${sent.code}/${sent.subcode}`]
        .filter(Boolean)
        .join(" ");
    });
  const connect = (link: string) => on({ type: "connected", link, outbound: link === "out" });
  const open = (link: string, peer = PEER) => on({ type: "open", link, open: peer });
  const establish = (link: string, peer = PEER) => [connect(link), open(link, peer), on({ type: "keepalive", link })];
  return { machine, on, connect, open, establish, first: on({ type: "start" }) };
}

describe("opening", () => {
  test("an active neighbor goes through every state", () => {
    const { machine, first, on, connect, open } = started();
    expect([first, machine.state]).toEqual([["connect"], "CONNECT"]);
    expect([connect("out"), machine.state]).toEqual([["send-open out"], "OPENSENT"]);
    expect([open("out"), machine.state]).toEqual([["send-keepalive out"], "OPENCONFIRM"]);
    expect([on({ type: "keepalive", link: "out" }), machine.state]).toEqual([["session-up out"], "ESTABLISHED"]);
  });

  test("a passive neighbor never connects", () => {
    const { machine, first, on, establish } = started({ passive: true });
    expect([first, machine.state]).toEqual([[], "ACTIVE"]);
    establish("in");
    on({ type: "failed", link: "in", cause: LOST });
    expect([machine.state, machine.deadline]).toEqual(["ACTIVE", Infinity]);
  });

  test.each([
    ["another AS", { as: 65001 }, 65000, "2/2"],
    ["our AS where an external one is due", {}, "external", "2/2"],
    ["AS 0", { as: 0 }, "external", "2/2"],
    ["identifier 0", { routerId: "0.0.0.0" }, 65000, "2/3"],
    ["our identifier", { routerId: "10.0.0.9" }, 65000, "2/3"],
    ["hold time 2", { holdTime: 2 }, 65000, "2/6"],
  ] as const)("an OPEN with %s is refused", (_, changes, expectedAs, code) => {
    const { connect, open } = started({ expectedAs });
    connect("out");
    expect(open("out", openOf(changes))).toEqual([`close out ${code}`, "report"]);
  });

  test("a message out of turn names the state it came in", () => {
    const { on, connect, open, establish } = started({ passive: true });
    connect("a");
    expect(on({ type: "keepalive", link: "a" })).toContain("close a 5/1");
    connect("b");
    open("b");
    expect(on({ type: "routes", link: "b" })).toContain("close b 5/2");
    establish("c");
    expect(open("c")).toEqual(["close c 5/3", "report", "session-down"]);
  });

  test("a stopped machine says why, and refuses incoming connections", () => {
    const { machine, on, connect, establish } = started();
    establish("out");
    expect(on({ type: "stop", cause: notify("shutdown", "") })).toEqual(["close out 6/2", "report", "session-down"]);
    expect([connect("in"), machine.state, machine.deadline]).toEqual([["close in 6/5"], "IDLE", Infinity]);
  });

  test("only what both offer is agreed", () => {
    const ours = openOf({ capabilities: [addPath({ receive: true, send: true }), { type: "extended-message" }] });
    const capabilities = [addPath({ receive: false, send: true }), restart(9, ["ipv4"])];
    expect(agree(ours, openOf({ families: ["ipv4"], holdTime: 9, capabilities }))).toMatchObject({
      families: ["ipv4"],
      holdTime: 9,
      inbound: { addPath: ["ipv4"] },
      outbound: { addPath: [], maxSize: 4096 },
      gracefulRestart: undefined,
    });
  });
});

describe("timers", () => {
  test("keepalives go at a third of the hold time, and any message restarts the hold timer", () => {
    const { machine, on, establish } = started();
    establish("out", { ...PEER, holdTime: 9 });
    expect(machine.deadline).toBe(3000);
    expect(on({ type: "tick" }, 3)).toEqual(["send-keepalive out"]);
    on({ type: "routes", link: "out" }, 5);
    expect(on({ type: "tick" }, 13.9)).toEqual(["send-keepalive out"]);
    expect(on({ type: "tick" }, 14)).toEqual(["close out 4/0", "report", "session-down"]);
  });

  test("hold time 0 leaves no timer", () => {
    const { machine, establish } = started();
    establish("out", { ...PEER, holdTime: 0 });
    expect(machine.deadline).toBe(Infinity);
  });

  test("a peer has four minutes for its OPEN", () => {
    const { machine, on, connect } = started();
    connect("out");
    expect(machine.deadline).toBe(240_000);
    expect(on({ type: "tick" }, 240)).toContain("close out 4/0");
  });

  test("the wait between connection attempts doubles up to the longest", () => {
    const { machine, on } = started();
    const waits = [];
    let now = 0;
    while (waits.length < 7) {
      on({ type: "connect-failed", cause: LOST }, now);
      waits.push(machine.deadline / 1000 - now);
      now = machine.deadline / 1000;
      expect(on({ type: "tick" }, now)).toEqual(["connect"]);
    }
    expect(waits).toEqual([1, 2, 4, 8, 16, 30, 30]);
  });

  test("jitter takes off up to a quarter", () => {
    const { machine, on } = started({}, 1);
    on({ type: "connect-failed", cause: LOST });
    expect(machine.deadline).toBe(750);
  });

  test("a connection attempt that times out is made again", () => {
    expect(started().on({ type: "tick" }, 30)).toEqual(["report", "cancel-connect", "connect"]);
  });
});

describe("collisions", () => {
  test.each([
    ["10.0.0.10", "in", "out"],
    ["10.0.0.10", "out", "out"],
    ["9.0.0.10", "in", "in"],
    ["9.0.0.10", "out", "in"],
  ])("with peer %s and the first OPEN on %s, %s is closed", (routerId, first, loser) => {
    const { machine, connect, open } = started();
    connect("out");
    connect("in");
    open(first, openOf({ routerId }));
    const actions = open(first === "in" ? "out" : "in", openOf({ routerId }));
    expect(actions.filter((action) => !action.startsWith("send"))).toEqual([`close ${loser} 6/7`]);
    expect(machine.state).toBe("OPENCONFIRM");
  });

  test("an established session stays", () => {
    const { machine, connect, open, establish } = started();
    establish("out");
    connect("in");
    expect([open("in"), machine.state]).toEqual([["close in 6/7"], "ESTABLISHED"]);
  });

  test("unless the peer restarts gracefully: then it ends with no NOTIFICATION", () => {
    const { connect, open, establish } = started({ open: openOf({ ...OURS, capabilities: [restart(0, [])] }) });
    const peer = openOf({ capabilities: [restart(9, ["ipv4"])] });
    establish("out", peer);
    connect("in");
    expect(open("in", peer)).toEqual(["close out", "report", "session-down", "send-keepalive in"]);
  });
});

test("under any events there is one session at most, few connections, and always something to wait for", () => {
  const kinds = ["accept", "answer", "connect-failed", "open", "keepalive", "routes", "failed", "tick"] as const;
  const steps = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(2)), { maxLength: 60, size: "max" });
  const property = fc.property(steps, (events) => {
    const { machine, on } = started();
    let [links, sessions, connecting, now] = [[] as string[], 0, true, 0];
    for (const [index, [type, pick]] of events.entries()) {
      const link = links[pick % links.length] ?? "none";
      if (type === "answer" && !connecting) continue;
      if (type === "answer" || type === "connect-failed") connecting = false;
      if (type === "tick") now = machine.deadline / 1000;
      const isNew = type === "accept" || type === "answer";
      if (isNew) links.push(`link${index}`);
      const event = isNew
        ? { type: "connected", link: links.at(-1), outbound: type === "answer" }
        : { type, link, open: PEER, cause: LOST };
      for (const [action, subject] of on(event as SessionEvent<string>, now).map((each) => each.split(" "))) {
        if (action === "close") links = links.filter((each) => each !== subject);
        if (action === "connect" || action === "cancel-connect") connecting = action === "connect";
        sessions += Number(action === "session-up") - Number(action === "session-down");
      }
      expect(sessions).toBe(Number(machine.state === "ESTABLISHED"));
      expect(links.length).toBeLessThanOrEqual(3);
      expect(machine.deadline).toBeLessThan(Infinity);
    }
  });
  fc.assert(property, { seed: 4271, numRuns: 100 });
});

import { Socket } from "node:net";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { Scheduler } from "../../runtime/speaker/common/scheduler.js";
import { active, CLIENT, configOf, passive } from "./support/config.js";
import { localPref, route } from "./support/messages.js";
import { until } from "./support/peer.js";
import { startSpeaker } from "./support/speaker.js";

const [SOURCE, SLOW, QUICK] = ["127.0.0.2", "127.0.0.3", "127.0.0.4"];
/** Nearly a whole message of attributes, so that a few thousand routes fill the system's socket buffers. */
const BULK = { "unrecognized-attributes": [{ type: 240, partial: true, transitive: true, value: "A".repeat(5000) }] };

test("a peer that stops reading holds up nobody, costs one entry a destination, and then gets the latest", async () => {
  const { join, neighbor, instance } = await startSpeaker([SOURCE, SLOW, QUICK].map((each) => passive(each, CLIENT)));
  const [source, slow, quick] = [await join(SOURCE), await join(SLOW), await join(QUICK)];
  const ids = Array.from({ length: 200 }, (_, index) => index + 1);
  const isAt = (peer: typeof slow, round: number) =>
    peer.routes.length === ids.length && peer.routes.every(({ attributes }) => attributes["local-pref"].pref === round);
  let round = 0;
  const churn = async () => {
    round++;
    source.announce(ids.map((id) => route(id, { ...BULK, ...localPref(round), "multi-exit-disc": { med: id } })));
    await until(() => isAt(quick, round));
  };

  slow.socket.pause();
  while (neighbor(SLOW).state.queues.output < ids.length && round < 200) await churn();
  const sent = neighbor(SLOW).state.messages.sent.UPDATE;
  await churn();
  const passing = ids.map((id) => route(1000 + id, localPref(1)));
  source.announce(passing);
  await until(() => instance().locRib("ipv4").size === 2 * ids.length);
  source.withdraw(passing);
  await churn();
  expect(neighbor(SLOW).state).toMatchObject({ queues: { output: ids.length }, messages: { sent: { UPDATE: sent } } });

  slow.socket.resume();
  await until(() => isAt(slow, round));
  expect(slow.updates).toHaveLength(Number(sent) - 2 + ids.length);
});

test("a table of many batches is sent whole, and then End-of-RIB", async () => {
  const { join, instance } = await startSpeaker([passive(SOURCE, CLIENT), passive(QUICK)]);
  const source = await join(SOURCE);
  source.announce(Array.from({ length: 5000 }, (_, id) => route(id, localPref(1))));
  await until(() => instance().locRib("ipv4").size === 5000);
  const peer = await join(QUICK, { families: ["ipv4"] });
  await until(() => peer.messages.some((each: any) => each.endOfRib));
  expect(peer.messages.at(-1)).toMatchObject({ endOfRib: "ipv4" });
  expect([peer.table.size, peer.updates.length < 50]).toEqual([5000, true]);
  source.socket.destroy();
  await until(() => peer.table.size === 0);
});

test("a large configuration connects to all its neighbors, but not in one turn, nor to one removed meanwhile", async () => {
  const connect = vi.fn(() => new Socket());
  const { speaker } = await startSpeaker([], { connect });
  const neighbors = Array.from({ length: 250 }, (_, index) => active(`127.0.1.${index + 1}`, 1790));
  speaker.configure(configOf(neighbors));
  speaker.configure(configOf(neighbors.slice(0, -1)));
  expect(connect).toHaveBeenCalledTimes(100);
  for (let turn = 0; turn < 5; turn++) await setImmediate();
  expect(connect).toHaveBeenCalledTimes(249);
});

test("the tables of a peer that goes down are emptied in steps, and leave nothing behind", async () => {
  const { join, instance } = await startSpeaker([passive(SOURCE, CLIENT), passive(QUICK)]);
  const [source, peer] = [await join(SOURCE), await join(QUICK)];
  source.announce(Array.from({ length: 3000 }, (_, id) => route(id, localPref(1))));
  await until(() => peer.table.size === 3000);
  const locRib = instance().locRib("ipv4");
  // Each withdrawal seems to take a millisecond.
  let elapsed = 0;
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + elapsed);
  onTestFinished(() => clock.mockRestore());
  locRib.watch(() => elapsed++);
  source.socket.destroy();
  let most = 0;
  for (let before = locRib.size; before > 0; before = locRib.size) {
    await setImmediate();
    most = Math.max(most, before - locRib.size);
  }
  expect(most).toBeLessThan(50);
  peer.socket.destroy();
  await until(() => expect([locRib.destinations.size, instance().attributes.size]).toEqual([0, 0]));
});

test("jobs that never end still leave turns for each other and for the event loop, until abandoned", async () => {
  const scheduler = new Scheduler();
  const steps = [0, 0];
  function* job(index: number) {
    for (;;) yield steps[index]++;
  }
  scheduler.run(job(0));
  scheduler.add(job(1));
  await until(() => steps[1] > 0);
  const [before] = steps;
  await until(() => expect(steps[0]).toBeGreaterThan(before));
  scheduler.abandon();
  const last = [...steps];
  await setImmediate();
  expect(steps).toEqual(last);
});

test("of many short jobs started in one turn, the later ones wait", async () => {
  let time = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => time);
  onTestFinished(() => clock.mockRestore());
  const scheduler = new Scheduler();
  function* job() {
    yield (time += 5);
  }
  for (let count = 0; count < 30; count++) scheduler.run(job());
  expect(time).toBe(100);
  for (let turn = 0; turn < 10; turn++) await setImmediate();
  expect(time).toBe(150);
});

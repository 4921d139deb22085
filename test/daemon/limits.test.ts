import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createLog, droppedLines } from "../../runtime/daemon/log.js";
import { DEFAULT_MAX_BODY_BYTES } from "../../runtime/daemon/options.js";
import { SMALL_BODY_BYTES, Uploads } from "../../runtime/restconf/server/http/uploads.js";
import { route } from "../bench/workload.js";
import { CLI, scratch } from "../support/cli.js";
import { ROUTES, routeBody, sender, tableBody } from "../support/server.js";

/** `yangcast serve`, started by a shell that first runs `setup`. */
async function serveAfter(setup: string, storage = ["--memory"]) {
  const command = [process.execPath, CLI, "serve", ...storage, "--port", "0", "--bgp-port", "0"];
  const env = { ...process.env, YANGCAST_USER: "", YANGCAST_PASSWORD: "" };
  const child = spawn("sh", ["-c", `${setup}; exec "$@"`, "sh", ...command], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const [, url, port, bgpPort] = /(http:\S+:(\d+)).* port (\d+)/s.exec(String(await once(child.stdout, "data")))!;
  return { child, send: sender(fetch, url), port: Number(port), bgpPort: Number(bgpPort) };
}

describe("the log", () => {
  it("on a full disk drops lines and counts them, and the server goes on and stops", async () => {
    const { child, send } = await serveAfter("exec 2>/dev/full");
    for (let count = 0; count < 5; count++) await send("POST", ROUTES, {});
    expect((await send("POST", ROUTES, routeBody(route(0)))).status).toBe(201);
    await vi.waitFor(async () => expect((await send("GET", "/metrics")).text).toContain("lines_dropped_total 6\n"));
    child.kill("SIGTERM");
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  it("holds only so much for a slow reader, and then says how much it dropped", async () => {
    const file = join(scratch(), "log");
    const descriptor = openSync(file, "w");
    onTestFinished(() => closeSync(descriptor));
    const logger = createLog("info", descriptor);
    for (let count = 0; count < 3000; count++) logger.info("x".repeat(1000));
    const dropped = droppedLines(logger);
    expect(dropped).toBeGreaterThan(1900);
    const lines = () => readFileSync(file, "utf8").trim().split("\n");
    await vi.waitFor(() => expect(lines()).toHaveLength(3000 - dropped + 1));
    expect(JSON.parse(lines().at(-1)!)).toMatchObject({ level: "warn", dropped });
  });
});

it("leaves BGP its file descriptors, and answers HTTP, however many connections are opened", async () => {
  const { send, port, bgpPort } = await serveAfter("ulimit -n 100");
  const sockets = Array.from({ length: 150 }, () =>
    connect(port, "127.0.0.1")
      .on("error", () => {})
      .resume(),
  );
  onTestFinished(() => sockets.forEach((socket) => socket.destroy()));
  await vi.waitFor(() => expect(sockets.filter((socket) => !socket.closed)).toHaveLength(34), 20_000);
  const [refusal] = await once(connect(bgpPort, "127.0.0.1"), "data");
  // A NOTIFICATION, since no such neighbor is configured.
  expect(refusal[18]).toBe(3);
  expect((await send("GET", "/restconf")).status).toBe(200);
});

describe("uploads", () => {
  /** A request that sends two chunks of a large body, and then waits to be finished. */
  function upload(uploads: Uploads, length = DEFAULT_MAX_BODY_BYTES) {
    const state = { chunksRead: 0, finish: () => {} };
    async function* body() {
      for (; state.chunksRead < 2; state.chunksRead++) yield new Uint8Array(Math.min(length / 2, SMALL_BODY_BYTES));
      await new Promise<void>((resolve) => (state.finish = resolve));
    }
    const header = (name: string) => (name === "content-length" ? `${length}` : undefined);
    const done = uploads.withBody({ method: "PUT", url: "/", origin: "", header, body }, async (bytes) => bytes.length);
    return Object.assign(state, { done: done.catch((error) => error) });
  }
  const limits = { maxBodyBytes: DEFAULT_MAX_BODY_BYTES, requestTimeoutMs: 60_000 };

  it("wait their turn when others fill the budget, unless they are small", async () => {
    const uploads = new Uploads(limits);
    const all = [upload(uploads), upload(uploads), upload(uploads), upload(uploads), upload(uploads, 100)];
    const progress = () => all.map(({ chunksRead }) => chunksRead);
    await vi.waitFor(() => expect(progress()).toEqual([2, 2, 1, 1, 2]));
    all[0].finish();
    await vi.waitFor(() => expect(progress()).toEqual([2, 2, 2, 1, 2]));
    for (const each of all) await vi.waitFor(() => (each.finish(), expect(each.chunksRead).toBe(2)));
  });

  it("get 503 if their turn does not come in time, and leave the budget whole", async () => {
    const uploads = new Uploads({ ...limits, requestTimeoutMs: 20 });
    const release: (() => void)[] = [];
    const held = () => {
      const request = {
        header: () => undefined,
        body: () => new Blob([new Uint8Array(2 * SMALL_BODY_BYTES)]).stream(),
      };
      return uploads.withBody(request as any, () => new Promise<void>((resolve) => release.push(resolve)));
    };
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const until = async (holds: () => boolean) => {
      while (!holds()) await new Promise(setImmediate);
    };
    const holders = [held(), held()];
    await until(() => release.length === 2);
    const late = upload(uploads);
    await until(() => late.chunksRead === 1);
    await vi.advanceTimersByTimeAsync(20);
    expect(await late.done).toMatchObject({ status: 503, details: { headers: { "retry-after": "5" } } });
    for (const each of release) each();
    await Promise.all(holders);
    const next = [upload(uploads), upload(uploads)];
    await until(() => next.every(({ chunksRead }) => chunksRead === 2));
  });
});

it("refuses a large write that the disk has no room for, and goes on", async () => {
  const { send, child } = await serveAfter("ulimit -f 600", ["--data", scratch()]);
  const table = (count: number) => tableBody(...Array.from({ length: count }, (_, index) => route(index)));
  expect((await send("PUT", ROUTES, table(2))).status).toBe(201);
  expect((await send("PUT", ROUTES, table(1500))).status).toBe(507);
  expect((await send("GET", ROUTES)).json).toEqual(table(2));
  expect((await send("PUT", ROUTES, table(3))).status).toBe(204);
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([0, null]);
});

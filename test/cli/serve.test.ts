import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { run } from "../../cli/commands/serve.js";
import { route } from "../bench/workload.js";
import { scratch } from "../support/cli.js";
import { ROUTES, routeBody, serveProcess, testServer } from "../support/server.js";

const basic = (pair: string) => ({ authorization: `Basic ${btoa(pair)}` });

it("says where it listens, keeps its data in .yangcast, logs JSON and stops cleanly", async () => {
  const cwd = scratch();
  const { send, url, child, exited, output } = await serveProcess([], {
    cwd,
    env: { YANGCAST_USER: "u", YANGCAST_PASSWORD: "p" },
  });
  expect(output.stdout).toMatch(
    /^RESTCONF +http:\/\/127\.0\.0\.1:\d+\nBGP +127\.0\.0\.1 port [1-9]\d*\nData +.*\.yangcast\nPage +http:\S+\/ui\/\n$/,
  );
  expect((await send("POST", ROUTES, routeBody(route(0)))).status).toBe(401);
  expect((await send("POST", ROUTES, routeBody(route(0)), basic("u:p"))).status).toBe(201);
  const stream = await fetch(`${url}/rests/streams/rib/json`, { headers: basic("u:p") });
  child.kill("SIGTERM");
  expect(await stream.text()).toBe(":\n\n");
  expect(await exited).toEqual([0, null]);
  const logs = output.stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(logs.map(({ msg }) => msg)).toEqual(["listening", "request refused", "shutting down", "stopped"]);
  expect((await testServer({ data: join(cwd, ".yangcast") })).store.applicationRibIds()).toEqual(["10.1.1.1"]);
});

it("takes credentials from a file and limits from flags, and writes nothing with --memory", async () => {
  const cwd = scratch({ login: "\ufeffops:a:b\r\n" });
  const { send, child, exited } = await serveProcess(["--memory", "--credentials", "login", "--max-body", "50"], {
    cwd,
  });
  expect((await send("POST", ROUTES, routeBody(route(0)), basic("ops:a:b"))).status).toBe(413);
  child.kill("SIGINT");
  expect(await exited).toEqual([0, null]);
  expect(existsSync(join(cwd, ".yangcast"))).toBe(false);
});

it("explains why it cannot start", async () => {
  const folder = scratch({ login: "no password" });
  const data = join(folder, "data");
  const { url } = await testServer({ port: 0, data });
  const flags = {
    host: "127.0.0.1",
    port: 0,
    bgpHost: "127.0.0.1",
    bgpPort: 0,
    data,
    maxBody: 1,
    requestTimeout: 1,
    logLevel: "silent",
  };
  const failure = (more: object) =>
    run([], { ...flags, ...more }).catch((error) => `${error.exitCode} ${error.message}`);
  expect(await failure({ memory: true, port: Number(new URL(url).port) })).toMatch(
    /^2 .*in use; choose another with --port$/,
  );
  expect(await failure({})).toMatch(/^2 .*in use/);
  expect(await failure({ credentials: join(folder, "login") })).toMatch(/^2 .*must hold one line, user:password$/);
  expect(await failure({ tlsCert: "cert.pem" })).toBe("2 --tls-cert and --tls-key go together");
});

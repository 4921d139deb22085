import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { isLoopback } from "../../../runtime/net/loopback.js";
import { sameSiteGuard } from "../../../runtime/restconf/server/http/guards.js";
import { HttpListener } from "../../../runtime/restconf/server/http/socket-transport.js";
import { route } from "../../bench/workload.js";
import { JSON_TYPE, ROUTES, routeBody, testServer } from "../../support/server.js";

function begin(url: string, method: string, headers: Record<string, string | number>) {
  const outgoing = request(url, { method, headers: { "content-type": JSON_TYPE, ...headers }, agent: false });
  onTestFinished(() => void outgoing.on("error", () => {}).destroy());
  const answered = once(outgoing, "response").then(([response]) => response as IncomingMessage);
  return { outgoing, answered };
}

describe("on loopback", () => {
  it.each([
    ["localhost:PORT", undefined, 200],
    ["[::1]:PORT", undefined, 200],
    ["127.0.0.1:PORT", "http://localhost:PORT", 200],
    ["other.example:PORT", undefined, 403],
    ["127.0.0.1.other.example", undefined, 403],
    ["localhost@other.example", undefined, 400],
    ["127.0.0.1:PORT", "http://other.example:PORT", 403],
    ["127.0.0.1:PORT", "http://127.0.0.1:1", 403],
    ["127.0.0.1:PORT", "null", 403],
  ])("Host %s with Origin %s gets %i", async (host, origin, status) => {
    const { url } = await testServer({ port: 0 });
    const fill = (header: string) => header.replace("PORT", new URL(url).port);
    const { outgoing, answered } = begin(`${url}/restconf`, "GET", {
      host: fill(host),
      ...(origin && { origin: fill(origin) }),
    });
    outgoing.end();
    expect((await answered).statusCode).toBe(status);
  });

  it("knows its addresses", () => {
    expect(["127.8.0.1", "::1", "::ffff:127.0.0.1"].map(isLoopback)).toEqual([true, true, true]);
    const others = ["0.0.0.0", "::", "128.0.0.1", "localhost", "127.0.0.256", "127.1", "::ffff:0.127.0.1", "1::1"];
    expect(others.filter(isLoopback)).toEqual([]);
  });
});

it("off loopback takes any Host, but only its own Origin", () => {
  const check = (origin?: string) => () =>
    sameSiteGuard(undefined)({ origin: "https://lab.example", header: () => origin } as any);
  expect(check()).not.toThrow();
  expect(check("https://lab.example")).not.toThrow();
  expect(check("https://localhost")).toThrow("not allowed");
});

describe("credentials", () => {
  const basic = (pair: string) => ({ authorization: `Basic ${Buffer.from(pair).toString("base64")}` });

  it.each([0, undefined])("guard every path (port %s)", async (port) => {
    const { send, logs } = await testServer({ port, credentials: { user: "ops", password: "s3:cré" } });
    for (const path of ["/rests/data", "/metrics", "/rests/streams/rib/json", "/nowhere"]) {
      const refused = await send("GET", path);
      expect(refused).toMatchObject({ status: 401, tag: "access-denied" });
      expect(refused.headers.get("www-authenticate")).toMatch(/^Basic /);
    }
    for (const pair of ["ops:s3", "Ops:s3:cré", ":"])
      expect((await send("GET", "/restconf", undefined, basic(pair))).status).toBe(401);
    expect((await send("GET", "/restconf", undefined, basic("ops:s3:cré"))).status).toBe(200);
    expect(JSON.stringify(logs)).not.toMatch(/s3|Basic/);
  });

  it("are ignored when the server has none", async () => {
    expect((await (await testServer()).send("GET", "/restconf", undefined, basic("admin:admin"))).status).toBe(200);
  });
});

describe("limits", () => {
  it("refuse a body that is declared too big before it is sent", async () => {
    const { url } = await testServer({ port: 0, maxBodyBytes: 1000 });
    const { outgoing, answered } = begin(url + ROUTES, "POST", { "content-length": 1001, expect: "100-continue" });
    const invited = vi.fn();
    outgoing.on("continue", invited);
    const response = await answered;
    expect([response.statusCode, await text(response)]).toEqual([413, expect.stringContaining("too-big")]);
    expect(invited).not.toHaveBeenCalled();
  });

  it("refuse a body that turns out too big, and serve the next request", async () => {
    const { url, send } = await testServer({ port: 0, maxBodyBytes: 1000 });
    const body = new Blob([" ".repeat(4 << 20)]).stream();
    const response = await fetch(url + ROUTES, {
      method: "POST",
      headers: { "content-type": JSON_TYPE },
      body,
      duplex: "half",
    });
    expect(response.status).toBe(413);
    expect((await send("POST", ROUTES, routeBody(route(0)))).status).toBe(201);
  });

  it("end a body that stalls", async () => {
    const { url } = await testServer({ port: 0, requestTimeoutMs: 200 });
    const { outgoing, answered } = begin(url + ROUTES, "POST", { "content-length": 100 });
    outgoing.write("{");
    expect((await answered).statusCode).toBe(408);
  });

  it("make no more of an answer than a client takes, and drop one that takes nothing", async () => {
    const body = { read: vi.fn(async () => "x".repeat(1 << 20)), close: vi.fn() };
    const options = { address: "127.0.0.1", port: 0, tls: undefined, requestTimeoutMs: 200, onError: vi.fn() };
    const listener = await HttpListener.open(async () => ({ status: 200, body }), options);
    const socket = connect(listener.port, "127.0.0.1").on("error", () => {});
    onTestFinished(() => (socket.destroy(), listener.close()));
    socket.write("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n");
    await vi.waitFor(() => expect(body.close).toHaveBeenCalled(), { timeout: 60_000 });
    expect(body.read.mock.calls.length).toBeLessThan(64);
    expect(options.onError).not.toHaveBeenCalled();
  });
});

it("finishes a write that is under way when it is closed", async () => {
  const { url, close } = await testServer({ port: 0 });
  const { outgoing, answered } = begin(url + ROUTES, "POST", { expect: "100-continue" });
  await once(outgoing, "continue");
  const closed = close();
  outgoing.end(JSON.stringify(routeBody(route(0))));
  expect((await answered).statusCode).toBe(201);
  await closed;
});

it("closes without waiting for a subscriber that keeps its end open", async () => {
  const { url, close } = await testServer({ port: 0 });
  const socket = connect({ port: Number(new URL(url).port), host: "127.0.0.1", allowHalfOpen: true });
  onTestFinished(() => void (vi.useRealTimers(), socket.destroy()));
  socket.write("GET /rests/streams/rib/json HTTP/1.1\r\nHost: localhost\r\n\r\n");
  await once(socket, "data");
  // The time of grace now never runs out.
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  const rest = text(socket.iterator({ destroyOnReturn: false }));
  await close();
  expect(await rest).toMatch(/0\r\n\r\n$/);
});

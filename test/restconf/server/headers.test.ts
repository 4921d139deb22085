import { describe, expect, it } from "vitest";
import { route } from "../../bench/workload.js";
import { scratch } from "../../support/cli.js";
import {
  BGP,
  JSON_TYPE,
  LOC_RIB,
  RIB,
  ROUTES,
  routeBody,
  SPEAKER,
  tableBody,
  testServer,
  XML_TYPE,
} from "../../support/server.js";

const R0 = `${ROUTES}/mvpn-route=r0,0`;

async function lab(options = {}) {
  const server = await testServer(options);
  await server.send("PUT", ROUTES, tableBody(route(0), route(1)));
  const tagOf = async (path: string, headers = {}) =>
    (await server.send("GET", path, undefined, headers)).headers.get("etag")!;
  return { ...server, tagOf };
}

describe("media types", () => {
  it.each([
    ["*/*", JSON_TYPE],
    ["application/*", JSON_TYPE],
    [XML_TYPE, XML_TYPE],
    ["Application/XML", "application/xml"],
    ["application/json; charset=utf-8", "application/json"],
    ["application/yang.data+xml", "application/yang.data+xml"],
    ["*/*, application/xml", "application/xml"],
    [`${JSON_TYPE};q=0.2, ${XML_TYPE};q=0.9`, XML_TYPE],
    [`${JSON_TYPE};q=0, */*`, "application/json"],
    ["text/html,application/xml;q=0.9,*/*;q=0.8", "application/xml"],
  ])("answers Accept: %s in %s", async (accept, type) => {
    const { headers, text } = await (await lab()).send("GET", R0, undefined, { accept });
    expect([headers.get("content-type"), text[0]]).toEqual([type, type.endsWith("xml") ? "<" : "{"]);
  });

  it.each(["text/html", "*/*;q=0"])("has nothing for Accept: %s", async (accept) => {
    expect(await (await lab()).send("GET", R0, undefined, { accept })).toMatchObject({
      status: 406,
      tag: "invalid-value",
    });
  });

  it.each([
    [{ "content-type": "application/x-www-form-urlencoded" }, 415],
    [{ "content-type": "" }, 415],
    [{ "content-type": "application/json; charset=no-such" }, 415],
    [{ "content-encoding": "gzip" }, 415],
    [{ "content-type": "application/xml" }, 400],
    [{ "content-type": 'application/json; charset="UTF-8"' }, 201],
  ])("answers a JSON body sent with %j with %i", async (headers, status) => {
    expect((await (await lab()).send("POST", ROUTES, routeBody(route(2)), headers)).status).toBe(status);
  });

  it.each([
    ["latin1", "application/json; charset=iso-8859-1", ""],
    ["utf16le", "application/json", "\ufeff"],
    ["utf8", "application/json", "\ufeff"],
  ] as const)("reads a body in %s", async (encoding, type, mark) => {
    const { send, store } = await lab();
    const bytes = Buffer.from(mark + JSON.stringify(routeBody({ ...route(2), "route-key": "café" })), encoding);
    await send("POST", ROUTES, bytes, { "content-type": type });
    expect(store.applicationTable("10.1.1.1", "ipv4").get("café")).toBeDefined();
  });

  it.each([" ", "{", "[]", "null", "{}", '<!DOCTYPE a [<!ENTITY b "c">]><a/>'])("refuses the body %j", async (body) => {
    const answer = await (await lab()).send("POST", ROUTES, body, { "content-type": JSON_TYPE });
    expect(answer).toMatchObject({ status: 400, tag: "malformed-message" });
  });
});

describe("entity tags", () => {
  it("change with a resource and its descendants, and with nothing else", async () => {
    const { send, tagOf } = await lab();
    const paths = ["/rests/data", RIB, ROUTES, R0, `${ROUTES}/mvpn-route=r1,0`];
    const before = await Promise.all(paths.map((path) => tagOf(path)));
    await send("PUT", `${R0}/attributes/local-pref/pref`, { pref: 1 });
    const after = await Promise.all(paths.map((path) => tagOf(path)));
    expect(after.map((tag, index) => tag !== before[index])).toEqual([true, true, true, true, false]);
    await send("PUT", BGP, SPEAKER);
    expect(await tagOf(ROUTES)).toBe(after[2]);
  });

  it("come with the answer to a write", async () => {
    const { send, tagOf } = await lab();
    for (const [path, body] of [
      [R0, routeBody(route(0))],
      [ROUTES, tableBody(route(5))],
      [BGP, SPEAKER],
    ] as const) {
      expect((await send("PUT", path, body)).headers.get("etag")).toBe(await tagOf(path));
    }
  });

  it("let one of two writers with the same tag win", async () => {
    const { send, tagOf } = await lab();
    const headers = { "if-match": `"other", ${await tagOf(ROUTES, { accept: XML_TYPE })}` };
    const answers = await Promise.all([2, 3].map((index) => send("POST", ROUTES, routeBody(route(index)), headers)));
    expect(answers).toMatchObject([{ status: 201 }, { status: 412, tag: "operation-failed" }]);
    expect((await send("DELETE", ROUTES, undefined, headers)).status).toBe(412);
    expect((await send("GET", ROUTES, undefined, headers)).status).toBe(412);
  });

  it("take * for any resource that exists", async () => {
    const { send } = await lab();
    const put = async (index: number, header: string) =>
      (await send("PUT", `${ROUTES}/mvpn-route=r${index},0`, routeBody(route(index)), { [header]: "*" })).status;
    expect([await put(0, "if-match"), await put(2, "if-match")]).toEqual([204, 412]);
    expect([await put(0, "if-none-match"), await put(2, "if-none-match")]).toEqual([412, 201]);
  });

  it("give 304 only for an answer with no state in it", async () => {
    const { send, tagOf } = await lab();
    await send("PUT", BGP, SPEAKER);
    const again = async (path: string, more = {}) =>
      send("GET", path, undefined, { "if-none-match": `W/${await tagOf(path)}`, ...more });
    expect(await again(R0)).toMatchObject({ status: 304, text: "" });
    expect((await again(R0, { accept: XML_TYPE })).status).toBe(200);
    expect((await again("/rests/data?content=config")).status).toBe(304);
    expect((await again("/rests/data")).status).toBe(200);
    expect(await tagOf(LOC_RIB)).toBeNull();
  });

  it("from before a restart do not match a table that has changed", async () => {
    const data = scratch();
    const first = await lab({ data });
    const stale = await first.tagOf(ROUTES);
    await first.close();
    const { send } = await testServer({ data });
    for (const index of [2, 3, 4]) {
      await send("POST", ROUTES, routeBody(route(index)));
      expect((await send("DELETE", ROUTES, undefined, { "if-match": stale })).status).toBe(412);
    }
  });
});

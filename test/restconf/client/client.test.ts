import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { paths } from "../../../generated/paths.js";
import { FAMILY } from "../../../runtime/bgp/families.js";
import { rootPath } from "../../../runtime/codegen/path.js";
import {
  ConnectionError,
  ReplyError,
  RestconfClient,
  RestconfError,
  ValidationError,
} from "../../../runtime/restconf/client/index.js";
import { Model } from "../../../runtime/yang/schema.js";
import { route } from "../../rib/support.js";
import { errorReply, mockServer, type Reply } from "./mock-server.js";

const ROUTES = "bgp-mvpn-ipv4:mvpn-routes-ipv4";
const application = paths.child("bgp-rib:application-rib", { id: "app" });
const routes = application.child("tables", FAMILY.ipv4.tableKeys).child(ROUTES);
const entry = (key: string) => routes.child("mvpn-route", { "route-key": key, "path-id": 0 });
const locRib = paths.child("bgp-rib:bgp-rib").child("rib", { id: "lab" }).child("loc-rib");
const { afi, safi } = FAMILY.ipv4.tableKeys;

async function connect(reply: Reply, options: object = {}) {
  const { url, requests } = await mockServer(() => reply);
  const lines = () => requests.map((request) => `${request.method} ${request.url.replace(/%3A/g, ":")}`);
  return { client: new RestconfClient({ url, ...options }), url, requests, lines };
}

const failureOf = (call: Promise<unknown>): Promise<any> => call.catch((error) => error);

describe("requests", () => {
  test.each([
    {
      style: "rfc8040",
      table: `/rests/data/bgp-rib:application-rib=app/tables=${afi},${safi}/${ROUTES}`,
      key: "mvpn-route=a%2Fb%2C%2B%3D,0",
      state: "/rests/data/bgp-rib:bgp-rib/rib=lab/loc-rib?content=nonconfig",
      type: "application/yang-data+json",
    },
    {
      style: "draft",
      table: `/restconf/config/bgp-rib:application-rib/app/tables/${afi}/${safi}/${ROUTES}`,
      key: "mvpn-route/a%2Fb%2C%2B%3D/0",
      state: "/restconf/operational/bgp-rib:bgp-rib/rib/lab/loc-rib",
      type: "application/json",
    },
  ])("in the $style style", async ({ style, table, key, state, type }) => {
    const { client, requests, lines } = await connect({ status: 204 }, { style });
    const name = "a/b,+=";
    await client.create(routes.child("mvpn-route"), route(name));
    await client.create(entry(name), route(name));
    await client.put(entry(name), route(name), { ifMatch: '"7"' });
    await client.patch(entry(name).child("attributes"), { "local-pref": { pref: 5 } });
    expect(await client.delete(entry(name))).toBe(true);
    await client.get(locRib);
    expect(lines()).toEqual([
      `POST ${table}`,
      `POST ${table}`,
      `PUT ${table}/${key}`,
      `PATCH ${table}/${key}/attributes`,
      `DELETE ${table}/${key}`,
      `GET ${state}`,
    ]);
    for (const { body } of requests.slice(0, 3)) expect(body).toEqual({ "bgp-mvpn-ipv4:mvpn-route": [route(name)] });
    expect(requests[2]!.headers).toMatchObject({ "content-type": type, "if-match": '"7"' });
    expect(requests[3]!.body).toEqual({ "bgp-mvpn-ipv4:attributes": { "local-pref": { pref: 5 } } });
  });

  test("a path in the URL is the API root", async () => {
    const { url, lines } = await connect({ status: 404 });
    await new RestconfClient({ url: `${url}/lab/restconf/` }).get(application, { content: "config", depth: 2 });
    expect(lines()).toEqual(["GET /lab/restconf/data/bgp-rib:application-rib=app?content=config&depth=2"]);
  });

  test.each<[string, (client: any) => Promise<unknown>]>([
    ["a bad value", (client) => client.put(entry("r"), route("r", 0, { origin: { value: "nowhere" } }))],
    ["an unknown member", (client) => client.patch(entry("r").child("attributes"), { colour: 1 })],
    ["a route with no encoding", (client) => client.put(entry("r"), { ...route("r"), attributes: {} })],
    ["other keys in a PUT", (client) => client.put(entry("r"), route("s"))],
    ["other keys in a POST", (client) => client.create(entry("r"), route("s"))],
    ["a write to state", (client) => client.put(locRib, {})],
    ["a delete of state", (client) => client.delete(locRib)],
    ["a delete of a whole list", (client) => client.delete(routes.child("mvpn-route"))],
    ["a key that would climb the URL", (client) => client.delete(entry(".."))],
  ])("%s is never sent", async (_, call) => {
    const { client, requests } = await connect({ status: 204 }, { style: "draft" });
    await expect(call(client)).rejects.toThrow(ValidationError);
    expect(requests).toEqual([]);
  });

  test("any model works, operations included", async () => {
    const leaf = (name: string, kind: string) => ({ kind: "leaf", name, type: { kind }, mandatory: true });
    const io = [
      { kind: "input", name: "input", children: [leaf("times", "uint8")] },
      { kind: "output", name: "output", children: [leaf("said", "string")] },
    ];
    const bell = [leaf("name", "string"), { kind: "action", name: "ring", children: io }];
    const children: any = [
      { kind: "rpc", name: "call", module: "door", children: io },
      { kind: "list", name: "bell", module: "door", keys: ["name"], children: bell },
    ];
    const modules = [{ name: "door", namespace: "urn:door", prefix: "d" }];
    const door: any = rootPath(new Model({ modules, identities: {}, children }));
    const { client, requests, lines } = await connect({ body: { output: { said: "hello" } } });
    expect(await client.invoke(door.operation("door:call"), { times: 2 })).toEqual({ said: "hello" });
    await client.invoke(door.child("door:bell", { name: "front" }).operation("ring"), { times: 1 });
    await expect(client.invoke(door.operation("door:call"), {})).rejects.toThrow(ValidationError);
    await client.put(door, { "door:bell": [{ name: "back" }] });
    expect(lines()).toEqual([
      "POST /rests/operations/door:call",
      "POST /rests/data/door:bell=front/ring",
      "PUT /rests/data",
    ]);
    expect(requests[0]!.body).toEqual({ "door:input": { times: 2 } });
    expect(requests[2]!.body).toEqual({ "ietf-restconf:data": { "door:bell": [{ name: "back" }] } });
  });
});

describe("replies", () => {
  test.each([errorReply(409, "data-missing"), errorReply(404, "data-missing"), { status: 404 }])(
    "status $status means absent",
    async (reply) => {
      const { client } = await connect(reply);
      expect(await client.get(entry("r"))).toBeUndefined();
      expect(await client.delete(entry("r"))).toBe(false);
      await expect(client.patch(routes, {})).rejects.toMatchObject({ status: reply.status });
    },
  );

  test.each([
    errorReply(409, "in-use"),
    { status: 404, headers: { "content-type": "text/html" }, body: "<h1>No</h1>" },
  ])("another $status does not", async (reply) => {
    await expect((await connect(reply)).client.get(entry("r"))).rejects.toThrow(RestconfError);
  });

  test.each([
    ["as RFC 7951 has it", { [ROUTES]: { "mvpn-route": [route("r")] } }],
    ["without module names", { "mvpn-routes-ipv4": { "mvpn-route": [route("r")] } }],
    ["under the guide's name", { "bgp-mvpn-ipv4:mvpn-routes": { "bgp-mvpn-ipv4:mvpn-route": [route("r")] } }],
    ["with one object and a quoted number", { [ROUTES]: { "mvpn-route": { ...route("r"), "path-id": "0" } } }],
    [
      "with unknown nodes",
      { [ROUTES]: { extra: [1], "mvpn-route": [route("r", 0, { "other:origin": { deep: {} } })] } },
    ],
  ])("a table %s", async (_, body) => {
    const { client } = await connect({ body, headers: { etag: '"3"' } });
    expect(await client.getTagged(routes)).toEqual({ value: { "mvpn-route": [route("r")] }, etag: '"3"' });
    expect(await client.get(routes.child("mvpn-route"))).toEqual([route("r")]);
  });

  test("an entry, a leaf and the datastore come unwrapped", async () => {
    const read = async (path: any, body: object) => (await connect({ body })).client.get(path);
    expect(await read(entry("r"), { "bgp-mvpn-ipv4:mvpn-route": [route("r")] })).toEqual(route("r"));
    expect(await read(entry("r").child("path-id"), { "bgp-mvpn-ipv4:path-id": 0 })).toBe(0);
    const data = {
      "ietf-restconf:data": {
        "bgp-rib:application-rib": [{ id: "app" }],
        "other:top": {},
        "bgp-rib:bgp-rib": { rib: [{}] },
      },
    };
    expect(await read(paths.child("bgp-rib:application-rib"), data)).toEqual([{ id: "app" }]);
  });

  test.each([["<html>"], [[1]], [{ something: "else" }], [{ [ROUTES]: { "mvpn-route": [null] } }]])(
    "the body %j is refused",
    async (body) => {
      await expect((await connect({ body })).client.get(routes, { lenient: true })).rejects.toThrow(ReplyError);
    },
  );

  test("a value of the wrong type is refused unless the read is lenient", async () => {
    const odd = route("r", 0, { origin: { value: "nowhere" } });
    const { client } = await connect({ body: { "mvpn-route": [odd] } });
    expect((await failureOf(client.get(entry("r")))).diagnostics[0].path).toContain("origin/value");
    expect(await client.get(entry("r"), { lenient: true })).toEqual(odd);
  });

  test("a refusal is typed, and its text stays text", async () => {
    const { client } = await connect(
      errorReply(409, "data-exists", { "error-path": "/x", "error-message": "a\x1b[2Jb" }),
    );
    const error = await failureOf(client.create(entry("r"), route("r")));
    expect(error).toMatchObject({ status: 409, tag: "data-exists", faults: [{ path: "/x", message: "a\x1b[2Jb" }] });
    expect(error.message).toMatch(/^POST http.* failed with status 409: data-exists at \/x: a/);
    expect(error.message).not.toContain("\x1b");
  });
});

describe("the connection", () => {
  const credentials = { user: "admin", password: "sésame" };
  const token = Buffer.from("admin:sésame").toString("base64");

  test("credentials are sent, and appear in no error or log", async () => {
    const { url, requests } = await mockServer(({ headers }) =>
      errorReply(401, "access-denied", { "error-message": `no: ${headers.authorization}` }),
    );
    for (const options of [{ url, credentials }, { url: url.replace("//", "//admin:s%C3%A9same@") }]) {
      const client = new RestconfClient(options);
      const shown = inspect([client, await failureOf(client.get(routes))], { depth: null, showHidden: true });
      expect(shown).toContain("access-denied");
      for (const secret of [token, "same"]) expect(shown).not.toContain(secret);
    }
    expect(requests.map(({ headers }) => headers.authorization)).toEqual([`Basic ${token}`, `Basic ${token}`]);
  });

  test.each<any>([
    { url: "admin:secret@localhost" },
    { url: "http://admin:secret@" },
    { url: "http://localhost/?secret" },
    { url: "http://localhost", headers: { authorization: "a\nsecret" } },
    { url: "http://localhost", timeout: 0 },
    { url: "http://localhost", style: "new" },
  ])("the options %j are refused without being quoted", (options) => {
    expect(() => new RestconfClient(options)).toThrow(RangeError);
    expect(() => new RestconfClient(options)).not.toThrow(/secret/);
  });

  test("a redirect is not followed", async () => {
    const elsewhere = await mockServer(() => ({ status: 204 }));
    const { client } = await connect({ status: 307, headers: { location: elsewhere.url } }, { credentials });
    await expect(client.put(entry("r"), route("r"))).rejects.toThrow("status 307: the server redirects");
    expect(elsewhere.requests).toEqual([]);
  });

  test("the timeout covers the body, and a caller can abort", async () => {
    const { url } = await mockServer((_, response) => void response.write("{"));
    const client = new RestconfClient({ url });
    await expect(client.get(routes, { timeout: 100 })).rejects.toMatchObject({
      name: "ConnectionError",
      timedOut: true,
    });
    await expect(client.get(routes, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
      name: "TimeoutError",
    });
  });

  test("a connection that the server closed while this program was busy is not used again", async () => {
    const { url, requests } = await mockServer((_, { socket }) => {
      setTimeout(() => socket.destroy(), 200);
      return { status: 204 };
    });
    const client = new RestconfClient({ url });
    await client.put(entry("r"), route("r"));
    await new Promise((resolve) => setImmediate(resolve));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
    await client.put(entry("r"), route("r"));
    expect(requests).toHaveLength(2);
  });

  test("a broken connection says why", async () => {
    const { url } = await mockServer((_, response) => void response.destroy());
    const error = await failureOf(new RestconfClient({ url }).get(routes));
    expect(error).toBeInstanceOf(ConnectionError);
    expect(error).toMatchObject({ timedOut: false, message: expect.stringMatching(/closed|reset/i) });
  });
});

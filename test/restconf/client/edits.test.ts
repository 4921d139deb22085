import { describe, expect, onTestFinished, test } from "vitest";
import { paths } from "../../../generated/paths.js";
import { startServer } from "../../../runtime/daemon/index.js";
import { speakerPath } from "../../../runtime/mvpn/client/speaker-paths.js";
import { RestconfClient, ValidationError } from "../../../runtime/restconf/client/index.js";
import { route } from "../../rib/support.js";
import { errorReply, mockServer } from "./mock-server.js";

const TABLE = { afi: "bgp-types:ipv4-address-family", safi: "bgp-mvpn:mcast-vpn-subsequent-address-family" };
const ROUTES = "bgp-mvpn-ipv4:mvpn-routes-ipv4";
const routes = paths.child("bgp-rib:application-rib", { id: "app" }).child("tables", TABLE).child(ROUTES);
const entry = (key) => routes.child("mvpn-route", { "route-key": key, "path-id": 0 });
const valueOf = (key) => ({ "bgp-mvpn-ipv4:mvpn-route": [route(key)] });
const pref = (value) => ({ "local-pref": { pref: value } });
const TYPE_2 = { "intra-as-i-pmsi-a-d": { "route-distinguisher": "64500:1", "orig-route-ip": "198.51.100.1" } };

async function ownServer(options = {}) {
  const server = await startServer();
  onTestFinished(() => server.close());
  const methods = [];
  const fetch = (url, init) => (methods.push(init.method), server.fetch(url, init));
  return { server, methods, client: new RestconfClient({ url: server.url, fetch, ...options }) };
}

describe.each(["rfc8040", "draft"])("in the %s style", (style) => {
  test("a YANG Patch takes effect whole or not at all, and an error names its edit", async () => {
    const { client } = await ownServer({ style });
    await client.put(entry("a"), route("a"));
    const edits = [
      { operation: "create", target: "/mvpn-route=b%2Fc,0", value: valueOf("b/c") },
      { operation: "delete", target: "/mvpn-route=a,0" },
    ];
    await client.yangPatch(routes, edits);
    expect(await client.get(routes.child("mvpn-route"))).toEqual([route("b/c")]);

    const again = client.yangPatch(routes, [
      { operation: "create", target: "/mvpn-route=d,0", value: valueOf("d") },
      edits[0],
    ]);
    await expect(again).rejects.toMatchObject({ status: 409, tag: "data-exists", faults: [{ editId: "2" }] });
    await expect(again).rejects.toThrow("data-exists in edit 2");
    expect(await client.get(entry("d"))).toBeUndefined();
  });

  test.each([
    [
      "a container",
      routes,
      { "mvpn-route": [route("a"), route("b")] },
      { "mvpn-route": [route("b", 0, pref(7)), route("c")] },
    ],
    ["a whole list", routes.child("mvpn-route"), [route("a")], [route("b"), route("c")]],
    [
      "an entry",
      entry("a"),
      route("a", 0, pref(1)),
      route("a", 0, { ...pref(2), communities: [{ "as-number": 1, semantics: 2 }] }),
    ],
    ["a top-level list", paths.child("bgp-rib:application-rib"), [{ id: "a" }], [{ id: "b" }]],
    [
      "the datastore",
      paths,
      { "bgp-rib:application-rib": [{ id: "a" }] },
      { "bgp-rib:application-rib": [{ id: "b" }] },
    ],
  ])("sync creates %s, changes it, and then sends nothing", async (_, path, first, second) => {
    const { client, methods } = await ownServer({ style });
    for (const value of [first, second]) {
      expect(await client.sync(path, value)).not.toEqual([]);
      expect(await client.get(path, { content: "config" })).toEqual(value);
    }
    methods.length = 0;
    expect(await client.sync(path, second)).toEqual([]);
    expect(methods).toEqual(["GET"]);
  });
});

test("a dry run gives edits that can be sent later", async () => {
  const { client } = await ownServer();
  await client.put(entry("a"), route("a", 0, pref(1)));
  const leaf = entry("a").child("attributes").child("local-pref").child("pref");
  const edits = await client.sync(leaf, 2, { dryRun: true });
  expect(edits).toMatchObject([{ operation: "replace", value: { "bgp-mvpn-ipv4:pref": 2 } }]);
  expect(await client.get(leaf)).toBe(1);
  await client.yangPatch(paths, edits);
  expect(await client.get(leaf)).toBe(2);
  await client.sync(leaf, 3);
  expect(await client.get(leaf)).toBe(3);
  await client.sync(routes.child("mvpn-route"), []);
  expect(await client.get(entry("a"))).toBeUndefined();
});

test("sync sets a leaf that a GET shows with its default", async () => {
  const { client } = await ownServer();
  const neighbor = speakerPath({ networkInstance: "global-bgp", name: "lab" })
    .child("neighbors")
    .child("neighbor", { "neighbor-address": "127.0.0.2" });
  await client.put(neighbor, { "neighbor-address": "127.0.0.2" });
  const passive = neighbor.child("transport").child("config").child("passive-mode");
  expect(await client.get(passive, { content: "config" })).toBe(false);
  expect(await client.sync(passive, true)).toMatchObject([{ operation: "create" }]);
  expect(await client.sync(passive, true)).toEqual([]);
  expect(await client.sync(passive, false)).toMatchObject([{ operation: "replace" }]);
  expect((await client.get(neighbor, { content: "config" })).transport.config).toEqual({ "passive-mode": false });
});

test("a mistake that the compiler would catch is named, and nothing is sent", async () => {
  const { client, methods } = await ownServer();
  await expect(client.sync(entry("a"), route("a"), { dryrun: true })).rejects.toThrow("did you mean dryRun?");
  await expect(client.sync(entry("a"), route("a"), true)).rejects.toThrow("the options must be an object");
  await expect(client.yangPatch(routes, [], { dryRun: true })).rejects.toThrow('"dryRun" is not an option');
  await expect(client.yangPatch(routes, { operation: "remove", target: "/" })).rejects.toThrow("must be a list");
  for (const call of ["get", "create", "put", "patch", "yangPatch", "sync", "delete", "invoke"]) {
    await expect(client[call]("/bgp-rib:bgp-rib", {})).rejects.toThrow('A path must come from the "paths"');
  }
  expect(methods).toEqual([]);
  const url = "http://odl.invalid";
  expect(() => new RestconfClient({ url, credentials: { username: "a" } })).toThrow("{ user, password }");
  expect(() => new RestconfClient({ url: `${url}/rests/data` })).toThrow("must end at the API root");
});

describe("many entries of one list", () => {
  const keys = Array.from({ length: 260 }, (_, index) => `k${index}`);
  const replace = (key, value = route(key)) => ({
    operation: "replace",
    target: `/mvpn-route=${key},0`,
    value: { "bgp-mvpn-ipv4:mvpn-route": [value] },
  });
  async function sent(edits, options) {
    const { url, requests } = await mockServer(() => ({ status: 204 }));
    await new RestconfClient({ url }).yangPatch(routes, edits, options);
    return requests[0].body["ietf-yang-patch:yang-patch"].edit;
  }

  test("are sent in order and in standard form, a repeated one too, with every warning", async () => {
    const loose = (key) => replace(key, { ...route(key, 0, pref("7")), ...TYPE_2 });
    const given = [...keys, "k259"];
    const warnings = [];
    const edits = await sent(given.map(loose), { onWarning: (warning) => warnings.push(warning) });
    expect(edits).toMatchObject(given.map((key) => replace(key, { ...route(key, 0, pref(7)), ...TYPE_2 })));
    expect(warnings.filter(({ message }) => message.includes("type 2"))).toHaveLength(given.length);
  });

  test.each([
    ["an invalid value", [replace("x", route("x", 0, pref("high")))], "[route-key='x']"],
    ["a missing mandatory node", [replace("x", { ...route("x"), attributes: {} })], "[route-key='x']"],
    ["swapped values", [replace("x", route("y")), replace("y", route("x"))], "in the body but"],
  ])("are refused for %s among them", async (_, wrong, message) => {
    await expect(sent([...keys.map((key) => replace(key)), ...wrong])).rejects.toThrow(message);
  });
});

test("sync fails, and changes nothing, if the resource changed after it was read", async () => {
  const { client, server } = await ownServer();
  await client.put(entry("a"), route("a", 0, pref(1)));
  const fetch = async (url, init) => {
    if (init.method === "PATCH") await client.put(entry("a"), route("a", 0, pref(5)));
    return server.fetch(url, init);
  };
  const slow = new RestconfClient({ url: server.url, fetch });
  await expect(slow.sync(entry("a"), route("a", 0, pref(2)))).rejects.toMatchObject({ status: 412 });
  expect(await client.get(entry("a"))).toEqual(route("a", 0, pref(5)));
});

test("sync leaves alone the nodes and tables that the model lacks", async () => {
  const held = route("a", 0, { "vendor:colour": "red", "local-pref": { pref: 1, "vendor:why": "x" } });
  const linkState = {
    afi: "bgp-linkstate:linkstate-address-family",
    safi: "bgp-linkstate:linkstate-subsequent-address-family",
  };
  const body = {
    "bgp-rib:application-rib": [{ id: "app", tables: [linkState, { ...TABLE, [ROUTES]: { "mvpn-route": [held] } }] }],
  };
  const { url, requests } = await mockServer(({ method }) => (method === "GET" ? { body } : { status: 204 }));
  const wanted = { id: "app", tables: [{ ...TABLE, [ROUTES]: { "mvpn-route": [route("a")] } }] };
  await new RestconfClient({ url }).sync(paths.child("bgp-rib:application-rib", { id: "app" }), wanted);
  expect(requests[1].headers["content-type"]).toBe("application/yang-patch+json");
  expect(requests[1].body["ietf-yang-patch:yang-patch"].edit).toEqual([
    {
      "edit-id": "1",
      operation: "delete",
      target: expect.stringMatching(/^\/tables=.*\/attributes\/local-pref\/pref$/),
    },
  ]);
});

test.each([
  [{ operation: "add", target: "/" }, "needs an operation"],
  [{ operation: "delete" }, "needs a target"],
  [undefined, "each an object"],
  [
    { operation: "merge", target: "/mvpn-route=a,0/attributes/local-pref/pref", value: 7 },
    '{ "bgp-mvpn-ipv4:pref": ... }',
  ],
  [{ operation: "delete", target: "/mvpn-rout=a,0" }, 'did you mean "mvpn-route"'],
  [{ operation: "merge", target: "/mvpn-route=a,0" }, "needs a value"],
  [{ operation: "delete", target: "/mvpn-route=a,0", value: valueOf("a") }, "takes no value"],
  [{ operation: "create", target: "/mvpn-route=a,0", value: valueOf("b") }, "in the body but"],
  [{ operation: "merge", target: "/mvpn-route=a,0/attributes", value: { attributes: pref("high") } }, "pref"],
])("the edit %j is never sent", async (edit, message) => {
  const { client, methods } = await ownServer();
  const call = client.yangPatch(routes, [edit]);
  await expect(call).rejects.toThrow(ValidationError);
  await expect(call).rejects.toThrow(message);
  expect(methods).toEqual([]);
});

test("a route with no encoding is refused, unless a later edit completes it", async () => {
  const { client } = await ownServer();
  const { attributes, ...bare } = route("a");
  const value = { "bgp-mvpn-ipv4:mvpn-route": [{ ...bare, attributes: {} }] };
  const first = { operation: "create", target: "/mvpn-route=a,0", value };
  await client.put(entry("b"), route("b"));
  await expect(client.yangPatch(routes, [first])).rejects.toThrow(ValidationError);
  await client.yangPatch(routes, [
    first,
    { operation: "merge", target: `${first.target}/attributes`, value: { attributes } },
  ]);
  expect(await client.get(entry("a"))).toEqual(route("a"));
});

test("a patch that OpenDaylight failed with status 200 is an error", async () => {
  const edit = [{ "edit-id": "1", ...errorReply(409, "data-missing").body }];
  const { url } = await mockServer(() => ({
    body: { "ietf-yang-patch:yang-patch-status": { "edit-status": { edit } } },
  }));
  const call = new RestconfClient({ url }).yangPatch(routes, [{ operation: "delete", target: "/mvpn-route=a,0" }]);
  await expect(call).rejects.toMatchObject({ name: "RestconfError", tag: "data-missing" });
});

test("each kind of write passes a route's warning to the caller, once", async () => {
  const warnings = [];
  const { client } = await ownServer({ onWarning: ({ message }) => warnings.push(message) });
  await client.create(entry("a"), { ...route("a"), ...TYPE_2 });
  await client.put(entry("b"), { ...route("b"), ...TYPE_2 });
  await client.sync(entry("c"), { ...route("c"), ...TYPE_2 });
  const value = { "bgp-mvpn-ipv4:mvpn-route": [{ ...route("d"), ...TYPE_2 }] };
  await client.yangPatch(routes, [{ operation: "create", target: "/mvpn-route=d,0", value }]);
  expect(warnings).toEqual(Array(4).fill(expect.stringContaining("64500:1 is a route distinguisher of type 2")));
});

test("a warning that only the server could find is passed on too", async () => {
  const header = JSON.stringify({ warnings: [{ path: "/a", message: "not a multicast address" }, 7] });
  const { url } = await mockServer(() => ({ status: 204, headers: { "yangcast-warnings": header } }));
  const warnings = [];
  await new RestconfClient({ url }).patch(entry("a").child("attributes"), pref(1), {
    onWarning: (each) => warnings.push(each),
  });
  expect(warnings).toMatchObject([{ severity: "warning", path: "/a", message: "not a multicast address" }]);
});

test("sync refuses an undefined value, and leaves the data", async () => {
  const { client } = await ownServer();
  await client.put(entry("a"), route("a"));
  for (const path of [paths, routes, routes.child("mvpn-route"), entry("a")]) {
    await expect(client.sync(path, undefined)).rejects.toThrow("to remove what is there, use delete");
  }
  expect(await client.get(entry("a"))).toEqual(route("a"));
});

test("a call that has no dry run refuses the option, and sends nothing", async () => {
  const { client, methods } = await ownServer();
  const options = { dryRun: true };
  for (const name of ["put", "patch", "create"]) {
    await expect(client[name](entry("a"), route("a"), options)).rejects.toThrow("only sync has the option dryRun");
  }
  await expect(client.delete(entry("a"), options)).rejects.toThrow(RangeError);
  expect(methods).toEqual([]);
});

import { expect, it } from "vitest";
import { BGP, JSON_TYPE, ODL, SPEAKER, testServer } from "../support/server.js";

const KEY = "hunter2";
const NEIGHBOR = `${BGP}/neighbors/neighbor=127.0.0.9`;
const LEAF = `${NEIGHBOR}/config/auth-password`;
const neighbor = (key: unknown, address = "127.0.0.9") => ({
  neighbor: [{ "neighbor-address": address, config: { "auth-password": key } }],
});

async function withKey(key = KEY) {
  const server = await testServer();
  await server.send("PUT", BGP, SPEAKER);
  const group = { "peer-group": [{ "peer-group-name": "g", config: { "auth-password": `${key}!` } }] };
  expect((await server.send("POST", `${BGP}/peer-groups`, group)).status).toBe(201);
  expect((await server.send("PUT", NEIGHBOR, neighbor(key))).status).toBe(201);
  return {
    ...server,
    keys: () =>
      JSON.stringify(server.store.config)
        .match(/(?<="auth-password":")[^"]+/g)
        ?.sort(),
  };
}

it("shows a key in no response, log or metric, and no entity tag depends on it", async () => {
  const [one, other] = [await withKey(), await withKey("another")];
  for (const path of ["/rests/data", "/restconf/config", "/rests/data?with-defaults=report-all", NEIGHBOR, LEAF]) {
    for (const accept of ["application/json", "application/xml"]) {
      const [a, b] = await Promise.all([one, other].map(({ send }) => send("GET", path, undefined, { accept })));
      expect(a.text).toContain("********");
      expect([a.text, a.headers.get("etag")]).toEqual([b.text, b.headers.get("etag")]);
    }
  }
  expect(JSON.stringify([one.logs, (await one.send("GET", "/metrics")).text])).not.toContain(KEY);
});

it.each(["json", "xml"])("keeps the keys through a PUT of what was read, in %s", async (encoding) => {
  const { send, keys } = await withKey();
  const type = `application/${encoding}`;
  const { text } = await send("GET", "/rests/data?content=config", undefined, { accept: type });
  expect((await send("PUT", "/rests/data", text.replace("64500", "64501"), { "content-type": type })).status).toBe(204);
  expect(keys()).toEqual([KEY, `${KEY}!`]);
});

it("changes a key, removes it, and refuses the mask where it stands for none", async () => {
  const { send, keys } = await withKey();
  expect(await send("POST", `${BGP}/neighbors`, neighbor("********", "127.0.0.8"))).toMatchObject({
    status: 400,
    error: { "error-message": expect.stringContaining("write the key itself") },
  });
  await send("PUT", LEAF, { "auth-password": "changed" });
  expect(keys()).toEqual(["changed", `${KEY}!`]);
  await send("DELETE", LEAF);
  expect(keys()).toEqual([`${KEY}!`]);
});

it("says where a key is misplaced", async () => {
  const { send } = await withKey("first");
  const { text } = await send("PATCH", NEIGHBOR, { neighbor: [{ "auth-password": KEY }] });
  expect(text).toContain("there is no");
  expect(text).not.toContain(KEY);
});

const xml = (content: string) =>
  `<config xmlns="${ODL}bgp:openconfig-extensions"><auth-password>${content}</auth-password></config>`;
const edit = (value: unknown) => ({
  "ietf-yang-patch:yang-patch": {
    "patch-id": "p",
    edit: [{ "edit-id": "e", operation: "replace", target: "/auth-password", value }],
  },
});

it.each<[string, string, unknown, string?]>([
  ["a number", NEIGHBOR, neighbor(2_000_002)],
  ["an array", NEIGHBOR, neighbor([KEY])],
  ["a control character", NEIGHBOR, neighbor(`${KEY}\u0001`)],
  ["too long", NEIGHBOR, neighbor(KEY.repeat(20))],
  ["no quotes", `${NEIGHBOR}/config`, `{"config":{"auth-password":${KEY}}}`, JSON_TYPE],
  ["a stray quote", `${NEIGHBOR}/config`, `{"config":{"auth-password":"a"${KEY}"}}`, JSON_TYPE],
  ["in a string of JSON", `${NEIGHBOR}/config`, { config: JSON.stringify({ "auth-password": KEY }) }],
  ["bare text", LEAF, KEY, JSON_TYPE],
  ["a bare string", LEAF, { [KEY]: "" }],
  ["an ampersand", `${NEIGHBOR}/config`, xml(`a&${KEY};`)],
  ["an element", `${NEIGHBOR}/config`, xml(`a<${KEY}/>`)],
  ["in UTF-16", `${NEIGHBOR}/config`, Buffer.from(`\ufeff${xml(`a&${KEY};`)}`, "utf16le")],
  ["in a patch", `${NEIGHBOR}/config`, edit({ "auth-password": [KEY] }), "application/yang-patch+json"],
])("does not repeat a key that is refused: %s", async (name, path, body, type) => {
  const { send, logs } = await withKey("first");
  const { status, text } = await send(
    name === "in a patch" ? "PATCH" : "PUT",
    path,
    body,
    type ? { "content-type": type } : {},
  );
  expect(status).toBe(400);
  expect(text + JSON.stringify(logs)).not.toMatch(/hunter2|2000002/);
});

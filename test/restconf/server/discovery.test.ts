import { expect, it } from "vitest";
import { model } from "../../../generated/model.js";
import { readPayload } from "../../../runtime/yang/payloads.js";
import { route } from "../../bench/workload.js";
import { BGP, JSON_TYPE, ROUTES, routeBody, SPEAKER, testServer, XML_TYPE } from "../../support/server.js";

it("leads from host-meta to the API root", async () => {
  const { send } = await testServer();
  const root = /rel="restconf" href="([^"]+)"/.exec((await send("GET", "/.well-known/host-meta")).text)![1]!;
  expect((await send("GET", "/.well-known/host-meta.json")).json).toEqual({ links: [{ rel: "restconf", href: root }] });
  expect((await send("GET", root)).json).toEqual({
    "ietf-restconf:restconf": { data: {}, operations: {}, "yang-library-version": "2019-01-04" },
  });
  expect((await send("GET", "/rests/operations")).json).toEqual({ "ietf-restconf:operations": {} });
  expect((await send("GET", `${root}/yang-library-version`, undefined, { accept: XML_TYPE })).text).toBe(
    '<yang-library-version xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf">2019-01-04</yang-library-version>',
  );
});

it("selects from the API root by depth and fields", async () => {
  const { send } = await testServer();
  const selected = async (query) => (await send("GET", `/restconf?${query}`)).json["ietf-restconf:restconf"];
  expect(await selected("depth=1")).toEqual({});
  expect(Object.keys(await selected("depth=2"))).toEqual(["data", "operations", "yang-library-version"]);
  expect(await selected("fields=ietf-restconf:operations;data&depth=1")).toEqual({ data: {}, operations: {} });
  expect((await send("GET", "/rests?fields=data;yang-library-version", undefined, { accept: XML_TYPE })).text).toBe(
    '<restconf xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"><data/><yang-library-version>2019-01-04</yang-library-version></restconf>',
  );
  for (const query of ["depth=0", "fields=dta", "fields=", "content=all"]) {
    expect((await send("GET", `/restconf?${query}`)).status, query).toBe(400);
  }
});

it("lists every module, with a URL that gives its text", async () => {
  const { send, url } = await testServer();
  const { json } = await send("GET", "/rests/data/ietf-yang-library:modules-state");
  const modules = json["ietf-yang-library:modules-state"].module;
  expect(modules.map(({ name }: any) => name)).toEqual([...model.modules.keys()]);
  for (const { name, revision, schema } of modules) {
    const source = await send("GET", `${schema.slice(url.length)}?revision=${revision}`);
    expect(source.headers.get("content-type")).toBe("application/yang");
    expect(source.text).toMatch(new RegExp(`module ${name} [^]*revision "?${revision}`));
  }
  expect((await send("GET", "/rests/modules/bgp-mvpn?revision=2001-01-01")).status).toBe(400);
  expect((await send("GET", "/rests/modules/..%2Fpackage.json")).status).toBe(404);
});

it("names its capabilities", async () => {
  const { send } = await testServer();
  const { text } = await send("GET", "/rests/data/ietf-restconf-monitoring:restconf-state/capabilities");
  for (const name of [
    "defaults:1.0?basic-mode=explicit",
    "depth:1.0",
    "fields:1.0",
    "with-defaults:1.0",
    "yang-patch:1.0",
  ]) {
    expect(text).toContain(`urn:ietf:params:restconf:capability:${name}`);
  }
});

it.each([JSON_TYPE, XML_TYPE])("gives a whole datastore in %s that is valid by its own model", async (accept) => {
  const { send } = await testServer();
  await send("PUT", BGP, SPEAKER);
  await send("POST", `${BGP}/neighbors`, { neighbor: [{ "neighbor-address": "127.0.0.9" }] });
  await send("POST", ROUTES, routeBody(route(0)));
  const { text } = await send("GET", "/rests/data", undefined, { accept });
  const { diagnostics, document } = readPayload(model, text, { type: "data" });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(Object.keys(document!.members).sort()).toEqual(
    model.root.children
      .filter(({ isData, name }) => isData && !["routing-policy", "network-topology"].includes(name))
      .map(({ member }) => member)
      .sort(),
  );
});

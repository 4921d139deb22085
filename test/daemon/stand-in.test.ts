import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { model as bundled } from "../../generated/model.js";
import { loadModel } from "../../generator/load-model.js";
import { startServer } from "../../runtime/daemon/index.js";
import { readPayload } from "../../runtime/yang/payloads.js";
import { scratch } from "../support/cli.js";
import { serveProcess, testServer } from "../support/server.js";

const SHOP = `module shop {
  yang-version 1.1; namespace "urn:shop?a&b"; prefix s; include shop-types; revision 2024-01-02; feature sale;
  container shop {
    list item {
      key id; ordered-by user;
      leaf id { type string; }
      leaf price { type cents; mandatory true; }
      leaf stock { type uint8; default 1; }
      action restock { input { leaf count { type uint8; mandatory true; } } }
    }
    leaf featured { type leafref { path "../item/id"; } }
  }
  rpc open { input { leaf hour { type uint8; } } }
}`;
const FILES = {
  "shop/shop.yang": SHOP,
  "shop/shop-types.yang":
    "submodule shop-types { yang-version 1.1; belongs-to shop { prefix s; } typedef cents { type uint16; } }",
  "other/other.yang": 'module other { namespace "urn:other"; prefix o; leaf name { type string; } }',
};
const URL = "/rests/data/shop:shop";
const item = (id: string, price = 5) => ({ "shop:item": [{ id, price }] });
const load = (name = "shop", files: Record<string, string> = FILES) =>
  loadModel({ sources: [join(scratch(files), name)], cache: false });

describe("a stand-in for another model", () => {
  it("stores what is valid, and refuses a write whose body or result is not", async () => {
    const { send } = await testServer({ model: (await load()).model });
    expect((await send("POST", URL, item("a"))).status).toBe(201);
    expect((await send("POST", `${URL}?insert=first`, item("b"))).status).toBe(201);
    expect(
      (
        await send("PATCH", URL, {
          shop: {
            featured: "a",
            item: [
              { id: "a", price: 6 },
              { id: "c", price: 7 },
            ],
          },
        })
      ).status,
    ).toBe(204);
    expect(await send("POST", URL, item("d", 70_000))).toMatchObject({ status: 400, tag: "invalid-value" });
    expect(await send("DELETE", `${URL}/item=a`)).toMatchObject({ status: 400, tag: "data-missing" });
    expect((await send("GET", URL)).json).toEqual({
      "shop:shop": {
        item: [
          { id: "b", price: 5 },
          { id: "a", price: 6 },
          { id: "c", price: 7 },
        ],
        featured: "a",
      },
    });
    expect((await send("GET", "/rests/data/bgp-rib:bgp-rib")).status).toBe(400);
    expect((await send("DELETE", URL)).status).toBe(204);
  });

  it("takes a YANG Patch on the datastore, and reports errors in XML", async () => {
    const { send } = await testServer({ model: await load() });
    const edit = [{ "edit-id": "e", operation: "create", target: "/shop:shop/item=a", value: item("a") }];
    const patch = () =>
      send(
        "PATCH",
        "/rests/data",
        { "ietf-yang-patch:yang-patch": { "patch-id": "p", edit } },
        { "content-type": "application/yang-patch+json", accept: "application/xml" },
      );
    expect((await patch()).text).toContain("<ok/>");
    expect(await patch()).toMatchObject({ status: 409, text: expect.stringContaining("urn:shop") });
  });

  it("takes OpenDaylight's dialect unless it is strict", async () => {
    const model = await load();
    const statusWith = async (strict: boolean) => {
      const { send } = await testServer({ model, strict });
      return [(await send("POST", URL, item("a"))).status, (await send("PUT", URL, { shop: {} })).status];
    };
    expect([await statusWith(false), await statusWith(true)]).toEqual([
      [201, 204],
      [201, 400],
    ]);
  });

  it("checks the input of an operation, and runs none", async () => {
    const { send } = await testServer({ model: await load() });
    await send("POST", URL, item("a"));
    expect((await send("GET", "/rests/operations")).json).toEqual({
      "ietf-restconf:operations": { "shop:open": [null] },
    });
    const statuses = await Promise.all([
      send("POST", "/rests/operations/shop:open"),
      send("POST", "/rests/operations/shop:open", { "shop:input": { hour: 300 } }),
      send("POST", `${URL}/item=a/restock`, { "shop:input": { count: 1 } }),
      send("POST", `${URL}/item=a/restock`),
      send("PUT", `${URL}/item=a/restock`, { "shop:input": { count: 1 } }),
    ]);
    expect(statuses.map(({ status }) => status)).toEqual([501, 400, 501, 400, 405]);
  });

  it("lists its modules in a valid library, and serves their text", async () => {
    const { send } = await testServer({ model: await load() });
    for (const name of ["yang-library", "modules-state"]) {
      const { text } = await send("GET", `/rests/data/ietf-yang-library:${name}`);
      expect(
        readPayload(bundled, text, {
          type: "data",
          target: { path: [{ node: bundled.node(`/ietf-yang-library:${name}`) }], method: "GET" },
        }).diagnostics,
      ).toEqual([]);
    }
    const [shop] = (await send("GET", "/rests/data/ietf-yang-library:yang-library/module-set=all/module=shop")).json[
      "ietf-yang-library:module"
    ];
    expect(shop.feature).toEqual(["sale"]);
    const textAt = async ({ location: [url] }) => (await send("GET", url.slice(url.indexOf("/restconf")))).text;
    expect([await textAt(shop), await textAt(shop.submodule[0])]).toEqual([SHOP, FILES["shop/shop-types.yang"]]);
  });

  it("keeps its data in a folder that no other model opens", async () => {
    const [data, bgpData, model] = [scratch(), scratch(), await load()];
    const first = await testServer({ model, data });
    await first.send("POST", URL, item("a", 300));
    await first.close();
    await (await startServer({ data: bgpData })).close();
    const narrower = await load("shop", { ...FILES, "shop/shop.yang": SHOP.replace("type cents", "type uint8") });
    for (const options of [
      { data },
      { data, model: await load("other") },
      { data, model: narrower },
      { data: bgpData, model },
    ]) {
      await expect(startServer(options)).rejects.toThrow("holds the data of another model");
    }
    expect((await (await testServer({ model, data })).send("GET", `${URL}/item=a`)).json).toEqual(item("a", 300));
  });

  it("runs no BGP, and takes only a model", async () => {
    await expect(startServer({ model: await load(), bgpPort: 0 })).rejects.toMatchObject({ option: "bgpPort" });
    await expect(startServer({ model: "shop" as any })).rejects.toMatchObject({ option: "model" });
  });

  it("is what serve --yang runs, with nothing on disk", async () => {
    const { send, output } = await serveProcess(["--yang", "shop"], { cwd: scratch(FILES) });
    expect(output.stdout).toMatch(/BGP +none.*\nData +in memory only/);
    expect((await send("POST", URL, item("a"))).status).toBe(201);
  });
});

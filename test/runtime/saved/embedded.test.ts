import { describe, expect, test } from "vitest";
import { asAnyContent } from "../../../runtime/yang/data.js";
import { readPayload, writeXml } from "../../../runtime/yang/payloads.js";
import { modelOf } from "../../support/model.js";
import { check, expectResult, expectRoundTrip, item, jsonShop, model, said, shop, toJson, toXml } from "./shop.js";

const IETF = "urn:ietf:params:xml:ns:yang:ietf-yang-";
const mall = (content) => `<mall xmlns="urn:mall">${content}</mall>`;
const GOOD = [shop(item("<size>small</size><sold/>")), jsonShop({ sold: [null] })] as const;

describe.each([
  ["anydata", (xml) => mall(`<parcel>${xml}</parcel>`), (json) => ({ "mall:mall": { parcel: json } })],
  ["anyxml", (xml) => mall(`<letter>${xml}</letter>`), (json) => ({ "mall:mall": { letter: json } })],
  [
    "a mount point",
    (xml) => mall(`<unit><id>a</id><root>${xml}</root></unit>`),
    (json) => ({ "mall:mall": { unit: [{ id: "a", root: json }] } }),
  ],
  [
    "an instance data file",
    (xml) =>
      `<instance-data-set xmlns="${IETF}instance-data"><name>a</name><content-data>${xml}</content-data></instance-data-set>`,
    (json) => ({ "ietf-yang-instance-data:instance-data-set": { name: "a", "content-data": json } }),
  ],
  [
    "a YANG-Push update",
    (
      xml,
    ) => `<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><eventTime>2026-01-01T00:00:00Z</eventTime>
      <push-update xmlns="${IETF}push"><id>1</id><datastore-contents>${xml}</datastore-contents></push-update></notification>`,
    (json) => ({ "ietf-yang-push:push-update": { id: 1, "datastore-contents": json } }),
  ],
])("a loaded module's data in %s", (_, inXml, inJson) => {
  test("converts by its schema", () => {
    expectRoundTrip(inXml(GOOD[0]), inJson(GOOD[1]), { strict: true });
    expect(toXml(inJson(GOOD[1]))).not.toContain("yangcast");
    expect(check(inXml(GOOD[0]))).toMatchObject({ diagnostics: [], unchecked: 0 });
  });

  test("is checked, with the error at its place", () => {
    const xml = inXml(shop(item("<size>small</size>\n  <price>0</price>")));
    const json = JSON.stringify(inJson(jsonShop({ price: 0 })), null, 1);
    for (const text of [xml, json]) {
      const [{ line, path, message }, ...others] = check(text).diagnostics;
      expect([text.split("\n")[line! - 1], path, message, others]).toEqual([
        expect.stringContaining("price"),
        expect.stringMatching(/\/m:shop\/item\[name='12'\]\/price$/),
        expect.stringContaining("1 to 99"),
        [],
      ]);
    }
    expectResult(inXml('<shpo xmlns="urn:m"/>'), /did you mean "shop"/);
  });

  test("is checked beside another module's, which is kept and counted", () => {
    const other = '<rest xmlns="urn:other" xmlns:o="urn:o"><a>o:b/o:c</a></rest>';
    expect(check(inXml(GOOD[0] + other))).toMatchObject({ valid: true, unchecked: 1 });
    expect(toXml(inXml(GOOD[0] + other))).toMatch(/<sold\/>[^]*xmlns:o="urn:o"[^]*o:b\/o:c/);
    const json = inJson({ ...GOOD[1], "other:rest": { a: "1" } });
    expectRoundTrip(json, json);
    expect(check(inJson({ "other:rest": {} })).unchecked).toBe(1);
  });
});

test("a fragment in anydata converts by its schema", () => {
  const fragment = mall('<parcel><item xmlns="urn:m"><name>12</name></item></parcel>');
  expectRoundTrip(fragment, { "mall:mall": { parcel: { "m:item": [{ name: "12" }] } } });
});

test("a document becomes the content of anydata", () => {
  const parcel = asAnyContent(
    readPayload(model, '<item xmlns="urn:m"><name>12</name><size>small</size></item>').document!,
  );
  expect(parcel).toEqual({ "m:item": [{ name: "12", size: "m:small" }] });
  expect([...writeXml(model.root, { "mall:mall": { parcel } })].join("")).toContain(
    '<parcel><item xmlns="urn:m"><name>12</name>',
  );
});

test("the value of a pushed change is checked at its target", () => {
  const change = (target, value) => ({
    "ietf-yang-push:push-change-update": {
      "datastore-changes": { "yang-patch": { edit: [{ "edit-id": "1", operation: "merge", target, value }] } },
    },
  });
  const good = change("/m:shop/item=12", { "m:item": [{ name: "12", price: 7 }] });
  expectRoundTrip(good, good);
  expectResult(change("/m:shop/item=12/price", { "m:price": 0 }), /1 to 99/);
  expectResult(change("/m:shop/itme=12", { "m:item": [] }), /target.*did you mean "item"/);
});

describe("a mounted device", () => {
  const device = modelOf("container shop { leaf open { type boolean; } }");
  const mounts = (name) => (name === "a" ? device : undefined);
  const unit = (id, root) => ({ "mall:mall": { unit: [{ id, root }] } });

  test("has mandatory nodes like any data", () => {
    expectResult(unit("a", { "m:shop": { item: [{ name: "a" }] } }), /mandatory leaf "size"/);
  });

  test("may have a model of its own, or none", () => {
    const open = unit("a", { "m:shop": { open: true } });
    expectRoundTrip(open, open, { mounts });
    expectResult(unit("a", GOOD[1]), /no "item"/, { mounts });
    expect(check(unit("b", GOOD[1]), { mounts })).toMatchObject({ valid: true, unchecked: 1 });
  });

  test("is written from a stored value too", () => {
    expect(toJson([...writeXml(model.root, unit("a", GOOD[1]))].join(""))).toEqual(unit("a", GOOD[1]));
  });

  describe.each([
    [
      "/rests/data/network-topology:network-topology/topology=topology-netconf/node=a/yang-ext:mount",
      "/m:shop/item=12",
    ],
    [
      "/restconf/config/network-topology:network-topology/topology/topology-netconf/node/a/yang-ext:mount",
      "/m:shop/item/12",
    ],
    ["/restconf/data/mall:mall/unit=a/root", "/m:shop/item=12"],
  ])("behind %s", (mount, path) => {
    const entry = (more) => ({ "m:item": [{ name: "12", size: "small", ...more }] });
    const put = (url, more = {}) => ({ url: mount + url, method: "PUT", ...more });

    test("is checked against the loaded modules", () => {
      expectResult(entry({}), undefined, put(path));
      expectResult(entry({ name: "13" }), /in the body but/, put(path));
      expectResult(entry({ prize: 1 }), /did you mean "price"/, put(path));
      expectResult(entry({}), /did you mean "item"/, put(path.replace("item", "itme")));
      expectResult(jsonShop({ price: 0 }), /1 to 99/, { url: mount, method: "POST" });
      expectResult(shop(item("<size>small</size><price>0</price>")), /1 to 99/, { url: mount, method: "POST" });
    });

    test("counts what no loaded module describes", () => {
      expect(check(entry({ "vendor:color": 1 }), put(path))).toMatchObject({ valid: true, unchecked: 1 });
      expect(said("info", { "vendor:fans": {} }, put("/vendor:fans"))).toEqual([
        expect.stringMatching(/device "a".*"vendor"/),
      ]);
      expect(() => toXml({ "vendor:fans": {} }, put("/vendor:fans"))).toThrow(/not checked/);
    });

    test("is checked against its own model", () => {
      expectResult({ "m:shop": { open: true } }, undefined, put("/m:shop", { mounts }));
      expectResult({ "m:shop": { "vendor:color": 1 } }, /no "color"/, put("/m:shop", { mounts }));
    });
  });

  test("takes its RPCs", () => {
    const url = "/rests/operations/network-topology:network-topology/topology=t/node=a/yang-ext:mount/m:close";
    expectResult({ "m:input": { hour: 1 } }, undefined, { url, method: "POST" });
    expectResult({ "m:input": { hour: -1 } }, /not valid/, { url, method: "POST" });
  });
});

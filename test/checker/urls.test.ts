import { describe, expect, test } from "vitest";
import { runIn, SHOP, validateIn } from "../cli/support.js";
import { moduleFiles } from "../support/modules.js";

const DATA = "/rests/data/shop:shop";
const tagsOf = ({ diagnostics }) => diagnostics.map(({ severity, tag }) => `${severity} ${tag}`);
const put = (url, body) => `PUT ${url}\nContent-Type: application/json\n\n${body}`;
const at = (url, payload, ...flags) =>
  validateIn({ "shop.yang": SHOP, payload }, "payload", "--yang", ".", "--url", url, ...flags);

test.each([
  ["dry-run=native", [], ["warning unknown-parameter"]],
  ["no-networking&depth=0", [], ["warning unknown-parameter", "error invalid-value"]],
  ["dry-run=native", ["--strict"], ["error invalid-value"]],
  ["feilds=item", [], ["error invalid-value"]],
  ["Content=config", [], ["error invalid-value"]],
  ["with-default=trim", [], ["error invalid-value"]],
])("the query %s with %j gives %j", async (query, flags, tags) => {
  expect(
    tagsOf(await at(`/restconf/data/shop:shop?${query}`, '{"shop:shop":{}}', "--method", "GET", ...flags)),
  ).toEqual(tags);
});

test.each([
  ["", [], 1],
  ["?fields=item(id;size)", [], 0],
  ["?depth=3", [], 0],
  ["?content=nonconfig", [], 0],
  ["", ["--type", "partial"], 0],
  ["?depth=3", ["--type", "data"], 1],
])("a reply to %j with %j that lacks a mandatory leaf exits %i", async (query, flags, status) => {
  const reply = '{"shop:shop":{"item":[{"id":1,"size":"m"}]}}';
  expect((await at(DATA + query, reply, "--method", "GET", ...flags)).status).toBe(status);
});

test.each([
  ["running", 0],
  ["intended", 1],
  ["operational", 1],
])("a PUT to the %s datastore exits %i", async (name, status) => {
  expect(
    (await at(`/restconf/ds/ietf-datastores:${name}/shop:shop`, '{"shop:shop":{}}', "--method", "PUT")).status,
  ).toBe(status);
});

test("a module that is not loaded is one error, although the URL and the body both name it", async () => {
  const { diagnostics } = await at("/rests/data/other:top", '{"other:top":{}}', "--method", "PUT");
  expect(diagnostics.filter(({ severity }) => severity === "error")).toHaveLength(1);
});

describe("behind a mount point", () => {
  const fan = (type) => moduleFiles({ fan: `container fan { leaf speed { type ${type}; } }` })["fan.yang"];
  const mount = (device) => `/rests/data/network-topology:network-topology/topology=t/node=${device}/yang-ext:mount`;
  const PROJECT = {
    "yangcast.json": JSON.stringify({
      sources: "own",
      devices: { "edge-*": { sources: "edge" }, gone: { sources: "gone" } },
    }),
    "own/fan.yang": fan("uint16"),
    "edge/fan.yang": fan("uint8"),
  };
  const FAST = '{"fan:fan":{"speed":300}}';

  test.each([
    ["the loaded modules", `${mount("core")}/fan:fan`, FAST, []],
    ["the device's own model", `${mount("edge-1")}/fan:fan`, FAST, ["error invalid-value"]],
    [
      "that model, in a draft URL",
      "/restconf/config/a:b/node/edge-1/yang-ext:mount/fan:fan",
      FAST,
      ["error invalid-value"],
    ],
    [
      "that model, where a variable hides the way",
      "{{odl}}/node=edge-1/yang-ext:mount/fan:fan",
      FAST,
      ["warning unresolved-variable", "error invalid-value"],
    ],
    ["nothing, if the module is not loaded", `${mount("core")}/other:top`, '{"other:top":1}', ["info not-checked"]],
    [
      "what is loaded, if the body has more",
      `${mount("core")}/fan:fan`,
      '{"fan:fan":{"vendor:x":1}}',
      ["info not-checked"],
    ],
    ["all of a device's model", `${mount("edge-1")}/fan:fan`, '{"fan:fan":{"vendor:x":1}}', ["error unknown-element"]],
  ])("a request is checked against %s", async (_, url, body, tags) => {
    expect(tagsOf(await validateIn({ ...PROJECT, "a.http": put(url, body) }, "a.http"))).toEqual(tags);
  });

  test("convert drops no node that it cannot check", async () => {
    const args = ["convert", "a", "--to", "xml", "--url", `${mount("core")}/fan:fan`];
    expect(await runIn({ ...PROJECT, a: '{"fan:fan":{"vendor:x":1}}' }, args)).toMatchObject({ status: 1, stdout: "" });
  });

  test("the bundled subset of OpenConfig is not taken for a device's", async () => {
    const text = put(`${mount("pe1")}/openconfig-network-instance:network-instances/network-instance=a/vlans`, "{}");
    expect(tagsOf(await validateIn({ "a.http": text }, "a.http"))).toEqual(["info not-checked"]);
  });
});

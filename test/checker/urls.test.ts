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
    [
      "that model, where a variable hides the rest",
      `${mount("edge-1")}/{{path}}`,
      FAST,
      ["warning unresolved-variable", "error invalid-value"],
    ],
    ["nothing, for NETCONF's own module", `${mount("edge-1")}/ietf-netconf:commit`, "{}", ["info not-checked"]],
    ["all of a device's model", `${mount("edge-1")}/fan:fan`, '{"fan:fan":{"vendor:x":1}}', ["error unknown-element"]],
  ])("a request is checked against %s", async (_, url, body, tags) => {
    expect(tagsOf(await validateIn({ ...PROJECT, "a.http": put(url, body) }, "a.http"))).toEqual(tags);
  });

  test.each([
    [`${mount("core")}/{{path}}`, []],
    [`${mount("core").replace("node=", "nod=")}/vendor:top`, []],
    ["/rests/data/own:config/nod=core/yang-ext:mount/vendor:top", ["error unknown-element"]],
    ["/rests/data/vendor:top", ["error unknown-element"]],
  ])("a body for %s is not taken for the controller's whole datastore", async (url, errors) => {
    const files = moduleFiles({ own: "container config { leaf id { type string; mandatory true; } }" });
    const result = await validateIn({ ...files, "a.http": put(url, '{"vendor:top":{}}') }, "a.http", "--yang", ".");
    expect(tagsOf(result).filter((tag) => tag.startsWith("error"))).toEqual(errors);
  });

  test("a note on a device's model names the device", async () => {
    const rules = [1, 2, 3, 4].map((n) => `leaf l${n} { type string; must "../absent${n}"; }`).join(" ");
    const edge = moduleFiles({ fan: `container fan { ${rules} }` })["fan.yang"];
    const files = { ...PROJECT, "edge/fan.yang": edge, "a.http": `GET ${mount("edge-1")}/fan:fan` };
    expect((await validateIn(files, "a.http")).stderr).toContain('note: device "edge-*": 4 rules');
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

describe("a request", () => {
  const UNRESOLVED = "warning unresolved-variable";
  const QUEUE = moduleFiles({ queue: "container queue { leaf-list job { type uint8; ordered-by user; } }" });
  const check = (text) => validateIn({ "shop.yang": SHOP, ...QUEUE, "a.http": text }, "a.http", "--yang", ".");
  const post = (url, body) => put(url, body).replace("PUT", "POST");

  test.each([
    ["GET {{shop}}/shop:item=1,m", [UNRESOLVED]],
    ["GET {{device}}/vendor:configure/port", [UNRESOLVED, "info not-checked"]],
    ["GET {{root}}/shop:shpo", ["error unknown-element", UNRESOLVED]],
    ["GET {{root}}/shpo:shop", ["error unknown-element", UNRESOLVED]],
    ["GET {{root}}/shop:shop/iten", ["error unknown-element", UNRESOLVED]],
    ["GET /rests/config/shop:shop", ["error invalid-value"]],
    ["GET /rests/rests/data/shop:shop", ["error invalid-value"]],
    ["GET /rests/data/restconf/data/shop:shop", ["error invalid-value"]],
    ["GET /rests/data/ietf-yang-library:modules-state", ["info not-checked"]],
    [put(`${DATA}/shelf=1?insert=first`, '{"shop:shelf":[1]}'), ["error invalid-value"]],
    [post(`${DATA}?insert=first`, '{"shop:shelf":[1]}'), ["error invalid-value"]],
    [put("/rests/data/queue:queue/job=1?insert=first", '{"queue:job":[1]}'), []],
    [post("/rests/data/queue:queue?insert=first", '{"queue:job":[1]}'), []],
  ])("%j gives %j", async (text, tags) => {
    expect(tagsOf(await check(text))).toEqual(tags);
  });

  test.each([
    [post("/rests/operations/shop:restock", '{"shop:output":{}}'), 'sends its "input"'],
    [
      put(DATA, '{"ietf-yang-patch:yang-patch":{"patch-id":"1"}}').replace("/json", "/yang-patch+json"),
      "a YANG Patch is sent with PATCH",
    ],
  ])("%j is told what to send", async (text, advice) => {
    expect((await check(text)).diagnostics).toMatchObject([{ message: expect.stringContaining(advice) }]);
  });
});

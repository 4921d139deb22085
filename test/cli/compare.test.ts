import { expect, test } from "vitest";
import { moduleFiles } from "../support/modules.js";
import { runIn, SHOP } from "./support.js";

const MODEL = { "shop.yang": SHOP, ...moduleFiles({ q: "leaf-list queue { type string; ordered-by user; }" }) };
const xmlItem = (id, price) => `<item><id>${id}</id><size>m</size><price>${price}</price></item>`;
const OLD = `<shop xmlns="urn:shop">${xmlItem(1, 3)}${xmlItem(2, 4)}<shelf>5</shelf></shop>`;
const NEW = "shop:shop:\n  item:\n    - {id: 3, size: m, price: 1}\n    - {id: 1, size: m, price: 9}\n";

const compare = (before, after, ...flags) =>
  runIn({ ...MODEL, before, after }, ["compare", "before", "after", "--yang", ".", ...flags]);

test("the same data is the same in any encoding, order and spelling", async () => {
  const item = [2, 1].map((id) => ({ price: id + 2, size: "m", id }));
  const result = await compare(OLD.replace(">3<", ">+03<"), JSON.stringify({ "shop:shop": { shelf: [5], item } }));
  expect(result).toEqual({ status: 0, stdout: "No differences.\n", stderr: "" });
});

test("the text form shows each change with its values", async () => {
  const { status, stdout } = await compare(OLD, NEW);
  expect(status).toBe(1);
  expect(stdout).toContain("~ /shop:shop/item[id='1'][size='m']/price: 3 -> 9\n");
  expect(stdout).toContain("- /shop:shop/shelf[.='5']\n");
  expect(stdout).toContain(`- /shop:shop/item[id='2'][size='m']\n-   {\n-     "id": 2,\n`);
  expect(stdout).toContain(`+ /shop:shop/item[id='3'][size='m']\n+   {\n`);
  expect(stdout).toMatch(/\n4 differences\.\n$/);
});

test("the JSON form has paths, values and moves", async () => {
  const changes = JSON.parse((await compare(OLD, NEW, "--format", "json")).stdout);
  expect(changes).toContainEqual({
    operation: "replace",
    path: "/shop:shop/item[id='1'][size='m']/price",
    previous: 3,
    value: 9,
  });
  const moved = await compare('{"q:queue":["a","b","c"]}', '{"q:queue":["c","a","b"]}', "--format", "json");
  expect(JSON.parse(moved.stdout)).toEqual([{ operation: "move", path: "/q:queue[.='c']", where: "first" }]);
});

test.each([
  ["/rests/data", "/shop:shop/item=1,m/price"],
  ["/rests/data/shop:shop", "/item=1,m/price"],
])("a patch for %s has targets relative to it, and is valid there", async (url, target) => {
  const { stdout } = await compare(OLD, NEW, "--format", "yang-patch", "--url", url);
  const edit = expect.objectContaining({ operation: "replace", target, value: { "shop:price": 9 } });
  expect(JSON.parse(stdout)["ietf-yang-patch:yang-patch"].edit).toContainEqual(edit);
  const args = ["validate", "patch", "--yang", ".", "--url", url, "--method", "PATCH", "--max-unchecked", "0"];
  expect((await runIn({ ...MODEL, patch: stdout }, args)).status).toBe(0);
});

test("an empty payload is compared at the other's place", async () => {
  const { stdout } = await compare("{}", '{"shop:item":[{"id":1,"size":"m","price":3}]}', "--format", "json");
  expect(JSON.parse(stdout)).toMatchObject([{ operation: "create", value: { id: 1 } }]);
});

test.each([
  ["an invalid payload", OLD.replace(">3<", ">x<"), /before:1:\d+: error: .*"x"/],
  ["payloads at different places", '{"shop:item":[{"id":1,"size":"m","price":3}]}', /different places/],
])("%s cannot be compared", async (_, before, cause) => {
  expect(await compare(before, NEW)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
});

import { expect, test } from "vitest";
import { BAD_XML_ROUTE, JSON_ROUTE, runIn, SHOP, XML_ROUTE } from "./support.js";

test("JSON survives the way to XML and back", async () => {
  const xml = await runIn({ route: JSON_ROUTE }, ["convert", "route", "--to", "xml"]);
  expect(xml.stdout).toMatch(/^<mvpn-route xmlns="urn:opendaylight:params:xml:ns:yang:bgp:mvpn:ipv4">\n  <.*>\n$/s);
  const json = await runIn({ route: xml.stdout }, ["convert", "route", "--to", "json"]);
  expect(JSON.parse(json.stdout)).toEqual(JSON.parse(JSON_ROUTE));
  expect(json.stdout).toMatch(/\}\n$/);
});

test("the dialect is normalised, and warnings stay off standard output", async () => {
  const files = { "shop.yang": SHOP, "a.json": '{"item": {"id": "7", "size": "m", "price": 3}}' };
  const { status, stdout } = await runIn(files, ["convert", "a.json", "--to", "json", "--yang", "shop.yang"]);
  expect([status, JSON.parse(stdout)]).toEqual([0, { "shop:item": [{ id: 7, size: "m", price: 3 }] }]);
  const strict = await runIn(files, ["convert", "a.json", "--to", "json", "--yang", "shop.yang", "--strict"]);
  expect(strict).toMatchObject({ status: 1, stdout: "" });
});

test("an invalid payload gives its errors and no output", async () => {
  const result = await runIn({ "a.xml": BAD_XML_ROUTE }, ["convert", "a.xml", "--to", "json"]);
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("a.xml:7:5: error:") });
});

test("an invalid URL gives no output", async () => {
  const result = await runIn({ "a.xml": XML_ROUTE }, ["convert", "a.xml", "--to", "json", "--url", "/rests/data/no:x"]);
  expect(result).toMatchObject({ status: 1, stdout: "" });
});

test("variables are filled in, and one with no value stops the conversion", async () => {
  const files = { "shop.yang": SHOP, a: '{"shop:item": [{"id": {{id}}, "size": "$SIZE", "price": 3}]}' };
  const args = ["convert", "a", "--to", "xml", "--yang", ".", "--var", "id=4"];
  expect((await runIn(files, [...args, "--var", "SIZE=m"])).stdout).toMatch(/<id>4<\/id>\s*<size>m<\/size>/);
  expect(await runIn(files, args)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining('"SIZE"') });
});

test("an empty datastore survives the way to XML and back", async () => {
  const { stdout } = await runIn({ a: "{}" }, ["convert", "a", "--to", "xml"]);
  expect(JSON.parse((await runIn({ a: stdout }, ["convert", "a", "--to", "json"])).stdout)).toEqual({});
});

test.each([
  ["gets its value on sending", '"{{$randomInt}}"', ["--var", "size=m"]],
  ["is also in the URL", '"{{id}}"', ["--url", "/rests/data/shop:shop/item={{id}},{{size}}"]],
])("a variable that %s stops the conversion", async (_, id, flags) => {
  const files = { "shop.yang": SHOP, a: `{"shop:item": [{"id": ${id}, "size": "{{size}}", "price": 3}]}` };
  const result = await runIn(files, ["convert", "a", "--to", "json", "--yang", ".", ...flags]);
  expect(result).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("give each variable a value"),
  });
});

test("the values of a YANG Patch are converted by the schema at its URL", async () => {
  const value = '<item xmlns="urn:shop"><id>1</id><size>12</size></item>';
  const edit = `<edit-id>a</edit-id><operation>merge</operation><target>/item=1,12</target><value>${value}</value>`;
  const a = `<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>p</patch-id><edit>${edit}</edit></yang-patch>`;
  const convert = async (text, to) => {
    const args = ["convert", "a", "--to", to, "--yang", ".", "--url", "/rests/data/shop:shop"];
    return (await runIn({ "shop.yang": SHOP, a: text }, args)).stdout;
  };
  const json = await convert(a, "json");
  expect(JSON.parse(json)["ietf-yang-patch:yang-patch"].edit[0].value).toEqual({
    "shop:item": [{ id: 1, size: "12" }],
  });
  expect((await convert(json, "xml")).replace(/>\s+</g, "><")).toContain(value);
});

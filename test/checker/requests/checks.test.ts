import { describe, expect, test } from "vitest";
import { positionOf, SHOP, validateIn } from "../../cli/support.js";

const DATA = "http://controller:8181/rests/data/shop:shop";
const ITEM = '{ "shop:item": [{ "id": 1, "size": "m", "price": 3 }] }';
const XML_ITEM = '<item xmlns="urn:shop"><id>1</id><size>m</size><price>3</price></item>';

const request = (line, body = "", type = body.startsWith("<") ? "application/xml" : "application/yang-data+json") =>
  `${line}\nContent-Type: ${type}\n\n${body}\n`;

async function check(text, ...flags) {
  const result = await validateIn({ "shop.yang": SHOP, "a.http": text }, "a.http", "--yang", ".", ...flags);
  expect(result.stderr).toMatch(/^Checked 1 file \([12] requests?\)/);
  return result.diagnostics;
}

const errorAt = (text, piece, message) => ({
  severity: "error",
  ...positionOf(text, piece),
  message: expect.stringMatching(message),
});

test.each([
  request(`POST ${DATA}`, ITEM),
  request(`PUT ${DATA}/item=1,m`, XML_ITEM, "text/xml; charset=utf-8"),
  request("PUT /restconf/config/shop:shop/item/1/m", ITEM, "application/json"),
  request(`PATCH ${DATA}/item=1,m`, '{ "shop:item": [{ "id": 1, "size": "m", "note": "pa$word" }] }'),
  request("POST /rests/operations/shop:restock", '{ "shop:input": { "count": 1 } }'),
  "POST /rests/operations/shop:restock",
  `GET ${DATA}/stats?content=nonconfig&depth=2&with-defaults=trim`,
  "GET http://restconf/restconf/operational/shop:shop",
  `DELETE ${DATA}/item=1,m`,
])("accepts %j", async (text) => {
  expect(await check(text)).toEqual([]);
});

test.each([
  ["an unknown step", `GET ${DATA}/iten=1,m`, "http", /did you mean "item"/],
  ["a key of the wrong type", `GET ${DATA}/item=300,m`, "http", /key "id".*300/],
  ["a misspelt API root", "GET http://controller/restconv/data/shop:shop", "http", /no RESTCONF URL/],
  ["a misspelt datastore", "GET http://controller/restconf/confg/shop:shop", "http", /no RESTCONF URL/],
  ["a bad query", `GET ${DATA}?content=state`, "http", /content/],
  ["an unknown method", `POTS ${DATA}`, "POTS", /no RESTCONF method/],
  ["a POST of the target", request(`POST ${DATA}/item=1,m`, ITEM), '"shop:item"', /POST's body is a child/],
  ["a PUT of a child", request(`PUT ${DATA}`, XML_ITEM), "<item", /not its child/],
  ["keys that differ", request(`PUT ${DATA}/item=2,m`, ITEM), '"id"', /"1" in the body but "2" in the URL/],
  ["state in the body", request(`POST ${DATA}`, ITEM.replace("3", '3, "sold": 1')), '"sold"', /state/],
  ["state in the URL", `DELETE ${DATA}/stats`, "http", /state data/],
  ["a DELETE of a key", `DELETE ${DATA}/item=1,m/size`, "http", /key "size" cannot be deleted/],
  ["a DELETE of a list without keys", `DELETE ${DATA}/item`, "http", /one entry of "item"/],
  ["a write to /operational", request("POST /restconf/operational/shop:shop", ITEM), "/restconf", /state data/],
  ["a GET of an operation", "GET /rests/operations/shop:restock", "/rests", /takes POST/],
  ["a write with no body", `PUT ${DATA}`, "PUT", /needs a body/],
  ["the other encoding", request(`POST ${DATA}`, ITEM, "application/xml"), "application", /body is JSON/],
  ["a foreign media type", request(`POST ${DATA}`, XML_ITEM, "text/plain"), "text/", /yang-data\+xml/],
  [
    "data sent as a patch",
    request(`PATCH ${DATA}/item=1,m`, ITEM, "application/yang-patch+json"),
    "application",
    /yang-data/,
  ],
  ["broken JSON", request(`POST ${DATA}`, ITEM.replace("3", "3,")), ", }", /comma/],
])("reports %s", async (_, text, piece, message) => {
  expect(await check(text)).toMatchObject([errorAt(text, piece, message)]);
});

test("an invalid URL does not hide an invalid body", async () => {
  const text = request(`POST ${DATA}s`, ITEM.replace("3", "-3"));
  expect(await check(text)).toMatchObject([errorAt(text, "http", /shops/), errorAt(text, '"price"', /-3/)]);
});

test.each([
  [`POST ${DATA}\n\n${ITEM}`, "media-type"],
  [request(`GET ${DATA}`, ITEM), "ignored-body"],
])("warns of %j", async (text, tag) => {
  expect(await check(text)).toMatchObject([{ severity: "warning", tag }]);
});

test.each([
  request("POST {{auth}}/oauth2/token", "user={{user}}", "text/plain"),
  "GET http://controller/rests/yang-library-version",
  request("PUT /rests/data/network-topology:network-topology/topology=t/node=n/yang-ext:mount/x:y", '{ "x:y": 1 }'),
])("notes that %j is not checked", async (text) => {
  expect(await check(`${text}\n###\nGET ${DATA}`)).toMatchObject([{ severity: "info", tag: "not-checked" }]);
});

test("a file with no RESTCONF request is no pass", async () => {
  const { status, stderr } = await validateIn({ "a.http": "GET http://controller/health" }, ".");
  expect([status, stderr]).toEqual([2, expect.stringContaining("no payload or RESTCONF request")]);
});

describe("variables", () => {
  test("come in three forms, from the file or --var, and positions are those of the file", async () => {
    const body = '{ "shop:item": [{ "id": ${ID}, "size": "$size", "note": "{{ long }}", "price": -1 }] }';
    const text = `@ID = 9\n@long = ${"x".repeat(50)}\n@item = item={{ID}},{{size}}\n${request(`PUT ${DATA}/{{item}}`, body)}`;
    expect(await check(text, "--var", "size=m", "--var", "ID=9")).toMatchObject([errorAt(text, '"price"', /-1/)]);
    expect(await check(text, "--var", "ID=300")).toContainEqual(expect.objectContaining(errorAt(text, "http", /300/)));
  });

  const BAD_ITEM = ITEM.replace("3", "-3");
  test.each([
    ["the host", request("POST {{x}}/rests/data/shop:shop", BAD_ITEM)],
    ["the API root", request("POST {{x}}/data/shop:shop", BAD_ITEM)],
    ["the root and datastore", request("PUT {{x}}/shop:shop/item/1/m", BAD_ITEM)],
    ["the whole URL", request("POST {{x}}", BAD_ITEM)],
    ["all but the end of the URL", request("PUT {{x}}/item=1,m", BAD_ITEM)],
    ["a key", request(`PUT ${DATA}/item={{x}},m`, BAD_ITEM)],
    ["both keys", request(`PUT ${DATA}/item={{x}}`, BAD_ITEM)],
    ["a key in a draft URL", request("PUT /restconf/config/shop:shop/item/{{x}}/m", BAD_ITEM)],
    ["steps", request(`PUT ${DATA}/{{x}}`, BAD_ITEM)],
    ["steps of a draft URL", request("PUT /restconf/config/shop:shop/{{x}}", BAD_ITEM)],
    ["the media type", request(`POST ${DATA}`, BAD_ITEM, "{{x}}")],
    ["a JSON number", request(`PUT ${DATA}/item=1,m`, BAD_ITEM.replace("1", "{{x}}"))],
    ["a JSON object", request(`POST ${DATA}`, BAD_ITEM.replace("-3", '-3, "box": {{x}}'))],
    ["JSON members", request(`POST ${DATA}`, BAD_ITEM.replace("-3", '-3, "box": { {{x}} }, {{x}}'))],
    ["an XML value", request(`POST ${DATA}`, XML_ITEM.replace("3", "-3").replace("1", "{{x}}"))],
    ["XML elements", request(`POST ${DATA}`, XML_ITEM.replace("3</price>", "-3</price>{{x}}<box>{{x}}</box>"))],
  ])("one with no value for %s is named, and the rest is checked", async (_, text) => {
    const diagnostics = await check(text);
    expect(diagnostics.filter(({ severity }) => severity !== "error")).toMatchObject([
      { tag: "unresolved-variable", ...positionOf(text, "{{x}}"), message: expect.stringContaining('"x"') },
    ]);
    expect(diagnostics.filter(({ severity }) => severity === "error")).toMatchObject([{ value: "-3" }]);
  });

  test("the steps before and after one with no value are checked", async () => {
    for (const url of [`${DATA}s/{{x}}`, `${DATA}/item={{x}},m/prize`, "{{x}}/shop:shop/iten"]) {
      const tags = (await check(`GET ${url}`)).map(({ tag }) => tag);
      expect(new Set(tags)).toEqual(new Set(["unknown-element", "unresolved-variable"]));
    }
  });

  test("one that is set on sending is only noted, and a near miss is suggested", async () => {
    expect(await check(`@size = m\nGET ${DATA}/item={{$randomInt 1 9}},{{sise}}`)).toMatchObject([
      { severity: "info", tag: "not-checked" },
      { severity: "warning", suggestion: "size" },
    ]);
  });

  test("one that is defined by itself is an error", async () => {
    expect(await check(`@a = {{b}}\n@b = {{a}}\nGET ${DATA}/{{a}}`)).toMatchObject([{ severity: "error", line: 3 }]);
  });
});

describe("YANG Patch", () => {
  const patch = (...edit) => JSON.stringify({ "ietf-yang-patch:yang-patch": { "patch-id": "p", edit } }, undefined, 1);
  const create = { "edit-id": "a", operation: "create", target: "/item=1,m", value: JSON.parse(ITEM) };

  test("each edit is checked at its target", async () => {
    const edits = [
      create,
      { ...create, "edit-id": "b", target: "/item=2,m" },
      { "edit-id": "c", operation: "delete", target: "/stats" },
      { "edit-id": "d", operation: "merge", target: "/item=1,m" },
      { "edit-id": "e", operation: "remove", target: "/iten" },
    ];
    const text = request(`PATCH ${DATA}`, patch(...edits), "application/yang-patch+json");
    expect(await check(text)).toMatchObject([
      errorAt(text, '"edit-id": "b"', /^edit "b": .*in the URL/),
      errorAt(text, '"edit-id": "c"', /state/),
      errorAt(text, '"edit-id": "d"', /needs a value/),
      errorAt(text, '"edit-id": "e"', /iten/),
    ]);
  });

  test("XML is read too", async () => {
    const edit = `<edit><edit-id>a</edit-id><operation>create</operation><target>/item=1,m</target><value>${XML_ITEM.replace("3", "x")}</value></edit>`;
    const body = `<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>p</patch-id>${edit}</yang-patch>`;
    expect(await check(request(`PATCH ${DATA}`, body, "application/yang-patch+xml"))).toMatchObject([{ value: "x" }]);
  });

  test("needs its own media type", async () => {
    const text = request(`PATCH ${DATA}`, patch(create));
    expect(await check(text)).toMatchObject([errorAt(text, "application", /send application\/yang-patch\+json/)]);
  });
});

describe("--url", () => {
  const checkAt = (payload, ...flags) => validateIn({ "shop.yang": SHOP, payload }, "payload", "--yang", ".", ...flags);

  test.each([
    [0, ["--url", DATA]],
    [0, ["--url", `${DATA}/item=1,m`]],
    [0, ["--url", DATA, "--method", "post"]],
    [1, ["--url", DATA, "--method", "PUT"]],
    [1, ["--url", `${DATA}/iten`]],
    [1, ["--url", "http://controller/health"]],
    [0, ["--url", `${DATA}/item=$ID,m`]],
    [1, ["--url", `${DATA}/item=$ID,m`, "--var", "ID=2"]],
  ])("gives %i with %j", async (status, flags) => {
    expect((await checkAt(ITEM, ...flags)).status).toBe(status);
  });

  test("state data passes in a response, but not in /config or with --type config", async () => {
    const stats = '{ "shop:shop": { "stats": { "visits": 1 } } }';
    expect((await checkAt(stats, "--url", DATA, "--method", "GET")).status).toBe(0);
    expect((await checkAt(stats, "--url", "/restconf/config/shop:shop")).status).toBe(1);
    expect((await checkAt(stats, "--type", "config")).status).toBe(1);
  });
});

test("says when a separator is missing, and skips a curl command with a warning", async () => {
  const text = `GET ${DATA}\n\nGET ${DATA}/stats\n###\ncurl -X POST ${DATA} \\\n  -d '{}'`;
  expect(await check(text)).toMatchObject([
    { line: 3, severity: "warning", message: expect.stringContaining("put ### before it") },
    { line: 5, severity: "warning", tag: "not-checked" },
  ]);
});

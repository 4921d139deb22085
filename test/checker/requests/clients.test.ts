// A request file means what the tool that sends it makes of it.
import { describe, expect, test } from "vitest";
import { positionOf, SHOP, validateIn } from "../../cli/support.js";

const ITEM_URL = "http://controller/rests/data/shop:shop/item={{id}},m";
const item = (id, more = "") => `{"shop:item": [{${more}"id": ${id}, "size": "m", "price": 3}]}`;
const put = (body, url = ITEM_URL) => `PUT ${url}\nContent-Type: application/json\n\n${body}\n`;

async function check(files, ...flags) {
  const { diagnostics, stderr } = await validateIn(
    { "shop.yang": SHOP, ...files },
    Object.keys(files)[0],
    "--yang",
    ".",
    ...flags,
  );
  expect(stderr).toMatch(/\(\d+ requests?\)/);
  return diagnostics;
}
const words = async (files, ...flags) =>
  (await check(files, ...flags)).map(({ severity, message }) => `${severity}: ${message}`);
const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("a .http file", () => {
  test.each([
    ["comments at any indentation", `@id = 1\n${put(item(1, "\n    // note\n\t# note\n"))}`, []],
    [
      "a comment inside a query",
      "GET /rests/data/shop:shop\n  ?depth=1\n  // &depth=x\n  &content=al",
      [/^error.*"al"/],
    ],
    ["a pasted response", `GET /rests/data/shop:shop\n###\nHTTP/1.1 200 OK\n\n{}`, []],
    ["a variable that is defined after its use", `${put(item(1))}###\n@id = 1`, []],
    ["an escape in a value", `@id = \\1\n${put(item(1))}`, []],
    [
      "the last of two definitions",
      `@id = 1\n${put(item(1))}###\n@id = 2\n${put(item(2))}`,
      [
        /^warning.*REST Client takes the last value in the file, "2", and JetBrains.*"1"/,
        /^error.*"1" in the body but "2" in the URL/,
      ],
    ],
    [
      "the latest definition, where scripts show JetBrains' client",
      `@id = 1\n${put(item(1))}\n> {% %}\n###\n@id = 2\n${put(item(2))}`,
      [],
    ],
    ["a script's literal", `< {% request.variables.set("id", "2") %}\n${put(item(1))}`, [/^error.*"2" in the URL/]],
    [
      "a value from a response handler",
      `GET /rests/data\n\n> {% client.global.set("id", response.body.id) %}\n###\n${put(item(1))}`,
      [/^info.*"id" gets its value when the request is sent/],
    ],
    ["a prompt", `# @prompt id The item\n${put(item(1))}`, [/^info.*"id" gets its value/]],
    [
      "a dynamic variable with quotes",
      `@id = 1\n${put(item(1, '"note": "{{$datetime "YYYY"}}", '))}`,
      [/^info.*\$datetime/],
    ],
    [
      "a dynamic variable that does not exist",
      `@id = 1\n${put(item("{{$randomint}}"))}`,
      [/^warning.*no such dynamic variable/],
    ],
    [
      "one random variable in the URL and the body",
      put(item("{{$randomInt 1 9}}"), ITEM_URL.replace("{{id}}", "{{$randomInt 1 9}}")),
      [/^info/, /^warning.*a value of its own/],
    ],
    [
      "a shell's spelling",
      `@id = 1\n${put(item("${id}"))}`,
      [/^warning: REST Client sends "\$\{id\}" as it is written/],
    ],
  ])("is read with %s", async (_, text, expected) => {
    expect(await words({ "a.http": text })).toEqual(like(...expected));
  });

  test.each([
    ["< b.json", [/^warning: REST Client sends this file as it is, with "\{\{id\}\}" not filled in; write "<@"/]],
    ["<@ b.json", []],
    ["< b.json\n\n> {% %}", []],
  ])("has the variables of its body filled in by %j", async (line, expected) => {
    expect(await words({ "a.http": `@id = 1\n${put(line)}`, "b.json": item("{{id}}") })).toEqual(like(...expected));
  });

  test("has its body file found from the top of the repository, and decoded as it says", async () => {
    const body = Buffer.from(item(300, '"note": "é", '), "latin1");
    const files = { "in/a.http": `@id = 1\n${put("<@latin1 bodies/b.json")}`, "bodies/b.json": body, ".git/HEAD": "" };
    expect(await check(files)).toMatchObject([{ line: 5 }, { value: "300" }]);
  });

  test("gives no warning for a variable that --var sets", async () => {
    expect(await check({ "a.http": `@id = 3\n${put(item(1))}###\n@id = 2` }, "--var", "id=1")).toEqual([]);
  });
});

describe("a Postman collection", () => {
  const info = { schema: "https://schema.getpostman.com/json/collection/v2.1.0/collection.json" };
  const header = [{ key: "Content-Type", value: "application/yang-data+json" }];
  const request = (raw = item(1), more = {}, language?) => ({
    request: {
      method: "PUT",
      url: ITEM_URL,
      header,
      body: { mode: "raw", raw, options: { raw: { language } } },
      ...more,
    },
  });
  const id = (value) => ({ variable: [{ key: "id", value }] });
  const script = (listen, ...exec) => ({ event: [{ listen, script: { exec } }] });
  const collection = (items, more = {}) => ({ "c.json": JSON.stringify({ ...id("1"), info, item: items, ...more }) });

  test.each([
    [
      "a folder's variable, which is ignored",
      [{ ...id("2"), item: [request(item(2))] }],
      [/^warning.*ignore that and send "1"/, /^error.*"1" in the URL/],
    ],
    ["a folder's variable that changes nothing", [{ ...id("1"), item: [request()] }], []],
    ["a pre-request script", [{ ...request(item(2)), ...script("prerequest", "pm.environment.set('id', 2);") }], []],
    [
      "a folder's script",
      [{ item: [request()], ...script("prerequest", 'postman.setEnvironmentVariable("id", "2")') }],
      [/^error.*"2" in the URL/],
    ],
    ["a global, which loses", [{ ...request(), ...script("prerequest", 'pm.globals.set("id", "2")') }], []],
    [
      "a script that is commented out",
      [{ ...request(), ...script("prerequest", '// pm.variables.set("id", "2")') }],
      [],
    ],
    [
      "a branch",
      [{ ...request(), ...script("prerequest", 'if (a) pm.variables.set("id", "2")') }],
      [/^info.*"id" gets its value/],
    ],
    [
      "a test script, which acts on later requests only",
      [
        { ...request(item(2)), ...script("test", 'pm.collectionVariables.set("id", pm.response.json().id)') },
        request(item(3)),
      ],
      [/^error.*"2" in the body but "1"/, /^info.*"id" gets its value/],
    ],
    ["comments in JSON", [request(item(1, "/* a */"), {}, "json"), request(item(1, "// b\n"))], []],
    ["comments in text", [request(item(1, "// b\n"), {}, "text")], [/^error.*comment/]],
    [
      "no Content-Type and no language",
      [request(item(1), { header: [] })],
      [/^error: Postman adds the missing header.*"text\/plain"/],
    ],
    ["spaces in a variable", [request(item("{{ id }}"))], [/^warning: Postman sends "\{\{ id \}\}" as it is written/]],
    ["another client's dynamic variable", [request(item("{{$uuid}}"))], [/^warning.*Postman has no such dynamic/]],
    [
      "a GET that keeps its body",
      [{ ...request("{}", { method: "GET" }), protocolProfileBehavior: { disableBodyPruning: true } }],
      [/^warning: a GET takes no body/],
    ],
    [
      "a query that differs from its raw copy",
      [
        {
          request: {
            url: { raw: "/rests/data?depth=1", path: ["rests", "data"], query: [{ key: "depth", value: "0" }] },
          },
        },
      ],
      [/^error: depth="0"/],
    ],
  ])("is read with %s", async (_, items, expected) => {
    expect(await words(collection(items))).toEqual(like(...expected));
  });

  test("is known by its schema, whatever comes first", async () => {
    const text = JSON.stringify({ name: "x", ...id("1"), item: [request(item(300))], info });
    expect(await check({ "c.json": text })).toMatchObject([{ value: "300" }]);
  });

  test("in format 1 is read in the order of its run, and its environment is skipped", async () => {
    const saved = (name, more) => ({
      id: name,
      url: ITEM_URL,
      method: "PUT",
      dataMode: "raw",
      headers: "Content-Type: application/json\n",
      ...more,
    });
    const requests = [
      saved("b", { rawModeData: item(2) }),
      saved("a", { method: "GET", url: "/rests/data", tests: 'postman.setGlobalVariable("id", "1")' }),
    ];
    const text = JSON.stringify({ id: "c", order: ["a", "b"], requests });
    const files = { "shop.yang": SHOP, "c.json": text, "lab.postman_environment": '{"id": "e", "values": []}' };
    expect((await validateIn(files, ".", "--yang", ".")).reports).toMatchObject([
      { diagnostics: [{ ...positionOf(text, '\\"id'), message: expect.stringContaining('"1" in the URL') }] },
    ]);
  });
});

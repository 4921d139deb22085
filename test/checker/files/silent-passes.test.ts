// Mistakes that would let bad data through with no word.
import { expect, test } from "vitest";
import { runIn, SHOP, validateIn } from "../../cli/support.js";
import { moduleFiles } from "../../support/modules.js";

const DATA = { "a.json": '{"m:top":{"name":"123"}}' };
const top = (body) => moduleFiles({ m: `identity kind; container top { ${body} leaf mode { type string; } }` });

test.each([
  ['leaf name { type string { pattern "[a-z"; } }', "the pattern does not compile"],
  ["leaf name { type string; when \"derived-from(../mode, 'knid')\"; }", 'the unknown identity "knid"'],
  ['leaf name { type string; must "not(../mdoe)"; }', 'has no node "mdoe"; did you mean "mode"?'],
  ['leaf name { type string; when "not(mode)"; }', "a path in this when selects nothing"],
])("validate says that the rule in %s does not work", async (leaf, warning) => {
  const { status, stderr } = await runIn({ ...top(leaf), ...DATA }, ["validate", "a.json", "--yang", "m.yang"]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^m\.yang:1:\d+: warning: /);
  expect(stderr).toContain(warning);
});

test("a path is not dead if it fits one use of its grouping, or a feature has removed its node", async () => {
  const files = moduleFiles({
    m: `feature f;
      grouping g { leaf name { type string; must "not(../mode) and not(../extra) and not(../*/x)"; } }
      container other { uses g; }
      container top { uses g; leaf mode { type string; } leaf extra { if-feature f; type string; } }`,
  });
  const args = ["validate", "a.json", "--yang", "m.yang", "--features", "m:"];
  expect(await runIn({ ...files, ...DATA }, args)).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["needs", 1],
  ["takes", 0],
])("calling %s with no input exits %i", async (name, status) => {
  const url = `/rests/operations/m:${name}`;
  const files = {
    ...moduleFiles({
      m: `rpc needs { input { leaf a { type string; mandatory true; } } } rpc takes { input { leaf a { type string; } } }`,
    }),
    "none.http": `POST http://localhost${url}\n`,
    "empty.json": "{}",
  };
  for (const args of [["none.http"], ["empty.json", "--url", url, "--method", "POST"]]) {
    const result = await validateIn(files, ...args, "--yang", "m.yang");
    expect([result.status, result.diagnostics.map(({ tag }) => tag)]).toEqual([
      status,
      Array(status).fill("missing-element"),
    ]);
  }
});

test("--method goes with the URL of the project file", async () => {
  const project = { sources: "m.yang", payloads: [{ files: "a.json", url: "/rests/data/m:top", method: "PUT" }] };
  const files = { ...top("leaf name { type string; }"), ...DATA, "yangcast.json": JSON.stringify(project) };
  expect((await validateIn(files, "a.json")).status).toBe(0);
  expect((await validateIn(files, "a.json", "--method", "POST")).diagnostics).toMatchObject([{ tag: "bad-element" }]);
});

test("a misspelt variable is a warning, and an escaped one is data", async () => {
  const run = (name) =>
    runIn(
      { ...top("leaf name { type string; }"), "a.json": `{"m:top":{"name":"${name}"}}` },
      "convert a.json --to json --yang m.yang --var host=pe1".split(" "),
    );
  expect(await run("{{hots}}")).toMatchObject({ status: 1, stderr: expect.stringContaining('did you mean "host"?') });
  expect((await run("\\u0024host \\u007b{host}} {{other}}")).stdout).toContain('"$host {{host}} {{other}}"');
});

test("many rules that do not work are one note", async () => {
  const musts = [1, 2, 3, 4].map((index) => `must "not(../a${index} or ../b${index})";`).join(" ");
  const files = { ...top(`leaf name { type string; ${musts} }`), ...DATA };
  const { stderr } = await runIn(files, ["validate", "a.json", "--yang", "m.yang"]);
  expect(stderr).toBe("note: 4 rules of the model do not work as written; yangcast generate --check lists them\n");
});

test("a path into a module that is only imported says so", async () => {
  const modules = moduleFiles({
    m: 'import n { prefix n; } container top { leaf name { type string; must "not(/n:off)"; } }',
    n: "leaf off { type empty; }",
  });
  const { stderr } = await runIn({ ...modules, ...DATA }, ["validate", "a.json", "--yang", "m.yang"]);
  expect(stderr).toContain('"n" is only imported, so add it to the sources');
});

test("a YAML file that names a loaded module, but none of its nodes, is skipped with a note", async () => {
  const files = { "shop.yang": SHOP, "a.yaml": "shop:shop: {}", "b.yaml": "shop:shpo: {}", "c.yaml": "test:unit: {}" };
  const { status, stderr } = await validateIn(files, ".", "--yang", ".");
  expect([status, stderr.match(/^.*note: skipped/gm)]).toEqual([0, ["b.yaml: note: skipped"]]);
});

test("a URL in the project file that an earlier entry hides gets a note", async () => {
  const payloads = [{ files: "a.json", url: "/rests/data/shop:shop" }, { files: "." }];
  const stderrWith = async (entries) => {
    const project = JSON.stringify({ sources: "shop.yang", payloads: entries });
    return (await validateIn({ "shop.yang": SHOP, "a.json": '{"shop:shop":{}}', "yangcast.json": project })).stderr;
  };
  expect(await stderrWith(payloads)).not.toContain("note");
  expect(await stderrWith(payloads.toReversed())).toContain("note: the payloads entry for a.json gives no URL");
});

test.each([
  ["", 1],
  [' nc:operation="delete"', 0],
])("an edit that deletes a key of an entry with %j exits %i", async (ofEntry, status) => {
  const edit = `<shop xmlns="urn:shop" xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0">
    <item${ofEntry}><id nc:operation="delete">1</id><size>m</size></item></shop>`;
  expect((await validateIn({ "shop.yang": SHOP, edit }, "edit", "--yang", ".")).status).toBe(status);
});

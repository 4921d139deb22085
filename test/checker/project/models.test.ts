import { expect, test } from "vitest";
import { validateIn } from "../../cli/support.js";
import { moduleFiles } from "../../support/modules.js";

const {
  "a.yang": A,
  "b.yang": B,
  "broken.yang": BROKEN,
} = moduleFiles({
  a: "container top { leaf n { type uint8; } }",
  b: "import a { prefix a; } augment /a:top { leaf m { type uint8; } }",
  broken: "leaf x { type nothing; }",
});

test("a module that is left out is one warning of the run, unless the project excludes it", async () => {
  const run = (settings) => {
    const project = JSON.stringify({ sources: "yang", ...settings });
    const files = {
      "yangcast.json": project,
      "yang/a.yang": A,
      "yang/broken.yang": BROKEN,
      "1.json": "{}",
      "2.json": "{}",
    };
    return validateIn(files, "--max-warnings", "0");
  };
  expect(await run({})).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/warning: .*"broken"[^]*0 errors, 1 warning\./),
  });
  expect((await run({ exclude: "broken" })).status).toBe(0);
});

test("the project's YANG library picks the modules", async () => {
  const library = {
    "ietf-yang-library:modules-state": {
      module: [{ name: "a", revision: "", namespace: "urn:a", "conformance-type": "implement" }],
    },
  };
  const files = {
    "yang/a.yang": A,
    "yang/b.yang": B,
    "library.json": JSON.stringify(library),
    "p.json": '{"a:top":{"b:m":1}}',
  };
  const run = (more) => validateIn({ ...files, "yangcast.json": JSON.stringify({ sources: "yang", ...more }) });
  expect((await run({ yangLibrary: "library.json" })).reports).toMatchObject([{ file: "p.json", valid: false }]);
  expect((await run({ ignore: "library.json" })).status).toBe(0);
});

test.each([
  ["p.json", '{"a:top":{"b:m":300}}'],
  ["p.xml", '<top xmlns="urn:a"><m xmlns="urn:b">300</m></top>'],
  ["p.yaml", "a:top:\n  b:m: 300"],
  ["p.http", "PUT /rests/data/a:top\nContent-Type: application/json\n\n< body"],
])("a module in a subfolder is loaded when %s names it", async (name, text) => {
  const files = { "yang/a.yang": A, "yang/more/b.yang": B, [name]: text, body: '{"a:top":{"b:m":300}}' };
  expect((await validateIn(files, name, "--yang", "yang")).diagnostics.at(-1)).toMatchObject({
    tag: "invalid-value",
    value: "300",
  });
});

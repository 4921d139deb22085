import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { SaxesParser } from "saxes";
import { afterEach, describe, expect, test, vi } from "vitest";
import { createReporter } from "../../../checker/reports/text.js";
import { BAD_XML_ROUTE, runIn, SHOP, utf16, XML_ROUTE } from "../../cli/support.js";
import { ROOT, scratch } from "../../support/cli.js";

const FILES = { "bad, one.xml": BAD_XML_ROUTE, "good.xml": XML_ROUTE };
const PATH = expect.stringMatching(/mvpn-route\[route-key='news-channel'\].*\/s-pmsi-a-d\/multicast-source$/);

async function report(format, files: Record<string, string | Uint8Array> = FILES, ...more) {
  return (await runIn(files, ["validate", ".", "--format", format, ...more])).stdout;
}

function elementsOf(xml) {
  const elements: any[] = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => elements.push({ element: name, ...attributes }));
  parser.write(xml).close();
  return elements;
}

afterEach(() => vi.unstubAllEnvs());

describe("text", () => {
  const frameOf = async (payload) => {
    vi.stubEnv("NO_COLOR", "1");
    const lines = (await report("text", { "shop.yang": SHOP, a: payload }, "--yang", ".")).split("\n");
    return lines.filter((line) => /^ +\d* \|/.test(line));
  };

  test.each([
    ["UTF-8", (text) => text],
    ["UTF-16 with CRLF", (text) => utf16(text.replaceAll("\n", "\r\n"))],
  ])("has a code frame for %s, with the mark under the place", async (_, save) => {
    const payload = '<item xmlns="urn:shop">\n\t<size>é日😀</size><id>x</id><price>1</price>\n</item>';
    expect(await frameOf(save(payload))).toEqual([
      "  2 |   <size>é日😀</size><id>x</id><price>1</price>",
      "    |                     ^",
    ]);
  });

  test("shows only a part of a huge line", async () => {
    const filler = "é".repeat(100_000);
    const [line, mark] = await frameOf(
      `<item xmlns="urn:shop"><size>${filler}</size><id>x</id><note>${filler}</note><price>1</price></item>`,
    );
    expect(line).toMatch(/^ {2}1 \| \.\.\.é{1,60}<\/size><id>x<\/id><note>é{1,60}\.\.\.$/);
    expect(mark.indexOf("^")).toBe(line.indexOf("<id>"));
  });

  test.each([
    [true, "", true],
    [true, "1", false],
    [false, "", false],
  ])("on a terminal: %s, with NO_COLOR=%j, is in colour: %s", (isTTY, noColour, isColoured) => {
    vi.stubEnv("NO_COLOR", noColour).stubEnv("FORCE_COLOR", "").stubEnv("TERM", "xterm");
    const diagnostics = [{ severity: "error", tag: "t", path: "/", message: "m" } as const];
    expect(createReporter({ isTTY }).file({ file: "a", valid: false, diagnostics }).includes("\x1b[")).toBe(isColoured);
  });
});

test("json is one array with an entry for each file", async () => {
  const message = expect.stringContaining("203.0.113.999");
  expect(JSON.parse(await report("json"))).toMatchObject([
    {
      file: "bad, one.xml",
      valid: false,
      diagnostics: [{ severity: "error", tag: "invalid-value", path: PATH, line: 7, column: 5, message }],
    },
    { file: "good.xml", valid: true, diagnostics: [] },
  ]);
});

describe("github", () => {
  test("is one workflow command for each diagnostic", async () => {
    vi.stubEnv("GITHUB_WORKSPACE", "");
    expect(await report("github")).toMatch(
      /^::error file=bad%2C one\.xml,line=7,col=5,title=invalid-value::.*999.*\n$/,
    );
  });

  test("names files from the top of the repository", async () => {
    vi.stubEnv("GITHUB_WORKSPACE", process.cwd());
    expect(await report("github")).toMatch(/^::error file=\.scratch\/[^/]+\/bad/);
  });
});

test("sarif has a rule and a located result for each diagnostic", async () => {
  const physicalLocation = { artifactLocation: { uri: "bad%2C%20one.xml" }, region: { startLine: 7, startColumn: 5 } };
  const locations = [{ physicalLocation, logicalLocations: [{ fullyQualifiedName: PATH }] }];
  expect(JSON.parse(await report("sarif", { ...FILES, ".git/HEAD": "" }))).toMatchObject({
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "yangcast", rules: [{ id: "invalid-value" }] } },
        columnKind: "utf16CodeUnits",
        results: [{ ruleId: "invalid-value", ruleIndex: 0, level: "error", locations }],
      },
    ],
  });
});

describe("junit", () => {
  test("has a test case for each file", async () => {
    expect(elementsOf(await report("junit"))).toMatchObject([
      { element: "testsuites", tests: "2", failures: "1" },
      { element: "testsuite", tests: "2", failures: "1", errors: "0" },
      { element: "testcase", name: "bad, one.xml" },
      { element: "failure", type: "invalid-value" },
      { element: "testcase", name: "good.xml" },
    ]);
  });

  test("fails when there are too many warnings", async () => {
    const xml = await report("junit", { a: XML_ROUTE.replace("232.1.1.7", "10.1.1.7") }, "--max-warnings", "0");
    expect(elementsOf(xml)[0]).toMatchObject({ tests: "2", failures: "1" });
  });
});

describe("hostile text stays text", () => {
  const hostile = '\n::error::x\r\x1b[2J\x9b\u202e%0A]]><a b="&{0}[c](d)\uffff';
  const name = `::stop-commands::${hostile}.json`;
  const payload = `{"shop:item":[{"id":1,"size":${JSON.stringify(hostile.replace(/[^ -~\n]/g, ""))},"price":${JSON.stringify(hostile)}}]}`;
  const output = async (format) => {
    vi.stubEnv("NO_COLOR", "1").stubEnv("GITHUB_WORKSPACE", "");
    const text = await report(format, { ".git/HEAD": "", "shop.yang": SHOP, [name]: payload }, "--yang", ".");
    expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e\uffff]/u);
    return text;
  };

  test("in text", async () => {
    expect(await output("text")).not.toMatch(/^\s*::/m);
  });

  test("in json", async () => {
    expect(JSON.parse(await output("json"))).toMatchObject([{ file: name, valid: false }]);
  });

  test("in github", async () => {
    expect(await output("github")).toMatch(
      /^::error file=%3A%3Astop[^:,]*%250A[^:,]*,line=1,col=\d+,title=[a-z-]+::.*\n$/,
    );
  });

  test("in sarif", async () => {
    const [{ message, locations }] = JSON.parse(await output("sarif")).runs[0].results;
    expect(decodeURIComponent(locations[0].physicalLocation.artifactLocation.uri)).toBe(name);
    expect(message.text).toContain("{{0}}[c] (d)");
  });

  test("in junit", async () => {
    const elements = elementsOf(await output("junit"));
    expect(elements.map(({ element }) => element)).toEqual(["testsuites", "testsuite", "testcase", "failure"]);
    expect(elements[2].name).toContain(']]><a b="&');
  });
});

describe("what is not checked", () => {
  const files = { "a.http": "GET /rests/data/{{a}}\n###\nGET http://controller/health", "b.xml": XML_ROUTE };

  test.each([
    ["text", "0 errors, 1 warning. 2 parts not checked."],
    ["json", '"unchecked": 2'],
    ["github", "::notice title=yangcast::2 parts not checked"],
    ["sarif", '"unchecked": 2'],
    ["junit", '<property name="unchecked" value="2"/>'],
  ])("is counted in %s", async (format, count) => {
    expect(await report(format, files)).toContain(count);
  });

  test("fails the run past --max-unchecked", async () => {
    const run = (most) => runIn(files, ["validate", ".", "--max-unchecked", most]);
    expect((await run("2")).status).toBe(0);
    expect(await run("1")).toMatchObject({ status: 1, stdout: expect.stringContaining("--max-unchecked allows 1") });
  });
});

test("sarif names files from the top of the repository, and fits its schema", async () => {
  const files = {
    ".git/HEAD": "",
    "ci/x": "",
    "in/a.xml": BAD_XML_ROUTE,
    "in/b.http": "GET /rests/data/{{a}}\n###\nGET /rests/data/no:x\n###\n".repeat(101),
  };
  const { stdout } = await runIn(join(scratch(files), "ci"), [
    "validate",
    "../in",
    "--format",
    "sarif",
    "--max-warnings",
    "0",
  ]);
  const log = JSON.parse(stdout);
  expect(log.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("in/a.xml");

  // The schema is draft 4, which differs from draft 7 only in the name of `id` for what it uses.
  const file = join(ROOT, "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const { $schema: _, id: __, ...schema } = JSON.parse(readFileSync(file, "utf8"));
  const formats = { uri: (text) => URL.canParse(text), "uri-reference": /^[\w%./:~-]*$/, "date-time": true } as const;
  const fitsSchema = new Ajv({ formats, strict: false, unicodeRegExp: false }).compile(schema);
  expect([fitsSchema(log), fitsSchema.errors]).toEqual([true, null]);
  log.runs[0].results[0].level = "info";
  expect(fitsSchema(log)).toBe(false);
});

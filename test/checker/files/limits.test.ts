import { spawnSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runIn, SHOP, validateIn, XML_ROUTE } from "../../cli/support.js";
import { CLI, scratch, yangcast } from "../../support/cli.js";

/** Runs `validate` with a small heap, and gives its peak memory too, since buffers lie outside the heap. */
function underMemoryCap(cwd, ...args) {
  const reportPeak = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
  const flags = ["--max-old-space-size=96", "--import", reportPeak];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, CLI, "validate", ...args], {
    cwd,
    encoding: "utf8",
  });
  return { status, stdout, stderr, peakMegabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024 };
}

describe("under a memory cap", () => {
  test("a file over 2 GiB is refused, and the others are still checked", () => {
    const folder = scratch({ "a.xml": XML_ROUTE, "b.xml": XML_ROUTE });
    truncateSync(join(folder, "a.xml"), 3 * 2 ** 30);
    const { status, stdout, peakMegabytes } = underMemoryCap(folder, ".");
    expect(status).toBe(1);
    expect(stdout).toMatch(/a\.xml: error: .*limit of 2 GiB.*1 valid, 1 invalid/s);
    expect(peakMegabytes).toBeLessThan(250);
  });

  test("endless nesting is refused in XML, JSON and a collection", () => {
    const { status, stdout, peakMegabytes } = underMemoryCap(
      scratch({
        "a.xml": `<mvpn-route>${"<a>".repeat(3e6)}`,
        "b.json": `{"mvpn-route":${"[".repeat(5e6)}${"]".repeat(5e6)}}`,
        "c.json": `{"info":{"_postman_id":"1"},"item":${"[".repeat(1e5)}`,
      }),
      ".",
    );
    expect(status).toBe(1);
    expect(stdout.match(/error: .*nested/g)).toHaveLength(3);
    expect(peakMegabytes).toBeLessThan(250);
  });

  test("a million errors give the first ones and a count", () => {
    const folder = scratch({ "shop.yang": SHOP, "a.json": `{"shop:shop":{"shelf":[${Array(1e6).fill(300).join()}]}}` });
    const { status, stdout } = underMemoryCap(folder, "a.json", "--yang", ".");
    expect(status).toBe(1);
    expect(stdout.match(/: error: /g)).toHaveLength(100);
    expect(stdout).toMatch(/^a\.json:1:24: error.*999,900 more errors not shown.*1,000,000 errors/s);
    expect(stdout.length).toBeLessThan(100_000);
  });

  test("a list with references is let go when it has very many errors", () => {
    const entries = (entry) => Array(3e5).fill(entry);
    const { stdout } = underMemoryCap(
      scratch({
        "a.json": `{"bgp-openconfig-extensions:neighbor":[${entries('{"neighbor-address":"x"}').join()}]}`,
        "b.xml": `<neighbors>${entries("<neighbor><neighbor-address>x</neighbor-address></neighbor>").join("")}</neighbors>`,
      }),
      ".",
    );
    expect(stdout).toMatch(/2 invalid; 600,000 errors/);
  });

  test("a value in millions of pieces is read", () => {
    const key = `${"&lt;".repeat(2e6)}${"a<?b?>".repeat(3e6)}`;
    expect(underMemoryCap(scratch({ "a.xml": XML_ROUTE.replace("news-channel", key) }), ".").status).toBe(0);
  });

  test("request files that would not fit are refused, and one with many errors is counted", () => {
    const { stdout } = underMemoryCap(
      scratch({
        "a.http": `GET /rests/data${"\n".repeat(3e6)}`,
        "b.json": `{"info":{"_postman_id":"1"},"item":[${"{},".repeat(2e6)}{}]}`,
        "c.http": "GET /rests/data/no:x\n###\n".repeat(2000),
      }),
      ".",
    );
    expect(stdout.match(/^\S+(?= error: the request file is too large)/gm)).toEqual(["a.http:1:1:", "b.json:1:1:"]);
    expect(stdout).toMatch(/^c\.http:1:5: error.*^c\.http:199:5: error.*1,900 more errors not shown/ms);
  });
});

test("a request with a very long string, or very many spaces, is checked", async () => {
  const raw = `{"bgp-rib:application-rib":[{"id":"{{id}}${"a".repeat(12e6)}"}]}`;
  const request = {
    method: "POST",
    url: "/rests/data",
    body: { mode: "raw", raw, options: { raw: { language: "json" } } },
  };
  const { reports } = await validateIn(
    {
      "a.json": JSON.stringify({ info: { _postman_id: "1" }, item: [{ request }] }),
      "b.http": `GET /rests/data/${" ".repeat(1e6)}x`,
    },
    ".",
  );
  expect(reports.map(({ valid }) => valid)).toEqual([true, false]);
});

test("an object with too many members is refused", async () => {
  const { diagnostics } = await validateIn({ "a.json": `{${'"a":1,'.repeat(2 ** 20)}"a":1}` }, ".");
  expect(diagnostics).toMatchObject([{ tag: "too-big", column: 6 * 2 ** 20 + 2 }]);
});

test("a value is too long even if it comes in pieces", async () => {
  const { diagnostics } = await validateIn(
    { a: XML_ROUTE.replace("news", `${"a".repeat(2 ** 20)}<!---->`.repeat(65)) },
    ".",
  );
  expect(diagnostics).toMatchObject([{ tag: "too-big", line: 3 }]);
});

test("standard input that is too long to keep in memory is read whole", () => {
  const input = XML_ROUTE.replace("<attributes>", `${" ".repeat(40 << 20)}<attributes>`);
  expect(yangcast(["validate", "-"], { input })).toMatchObject({ status: 0, stderr: "" });
});

const moduleOf = (name, body) => `module ${name} { namespace "urn:${name}"; prefix ${name}; ${body} }`;
const doubling = Array.from({ length: 40 }, (_, n) => {
  return `grouping g${n + 1} { container l { uses g${n}; } container r { uses g${n}; } }`;
});

test.each([
  ["imports in a circle", "import b { prefix b; }", /import/],
  ["groupings in a circle", "grouping g { container c { uses g; } } uses g;", /grouping/],
  ["typedefs in a circle", "typedef s { type t; } typedef t { type s; } leaf l { type s; }", /typedef/],
  ["groupings that double", `grouping g0 { leaf l { type string; } } ${doubling.join(" ")} uses g40;`, /nodes/],
])("%s are an error of the model", async (_, body, cause) => {
  const files = { "a.yang": moduleOf("a", body), "b.yang": moduleOf("b", "import a { prefix a; }"), "p.json": "{}" };
  const { status, stderr } = await runIn(files, ["validate", "p.json", "--yang", "a.yang"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^[ab]\.yang:1:\d+: /);
  expect(stderr).toMatch(cause);
});

test("variables that multiply are refused", async () => {
  const levels = Array.from({ length: 12 }, (_, n) => `@v${n + 1} = ${`{{v${n}}}`.repeat(10)}`);
  const text = `@v0 = ${"x".repeat(1000)}\n${levels.join("\n")}\nGET /rests/data/{{v12}}`;
  const { diagnostics } = await validateIn({ "a.http": text }, ".");
  expect(diagnostics).toMatchObject([{ severity: "error", message: 'the variable "v12" expands to too much text' }]);
});

import { describe, expect, test } from "vitest";
import { runIn, SHOP, validateIn } from "../../cli/support.js";

const items = (...entries) =>
  JSON.stringify({ "shop:shop": { item: entries.map((more, id) => ({ id, size: "a/b", price: 1, ...more })) } });
const BAD = items({ price: -1 }, { price: -2 }, { colour: "red" });
const project = (settings, files: object = { "a.json": BAD }) => ({
  "shop.yang": SHOP,
  "yangcast.json": JSON.stringify({ sources: "shop.yang", ...settings }, undefined, 1),
  ...files,
});

test.each([
  [{ tag: "invalid-value" }, ["colour"]],
  [{ path: "/shop:shop/item/price" }, ["colour"]],
  [{ path: "/shop/item[id=1]" }, ["-1", "colour"]],
  [{ path: "/shop:shop/item[size='a/b'][id='0']/" }, ["-2", "colour"]],
  [{ path: "/**/colour" }, ["-1", "-2"]],
  [{ path: "/*/*", tag: "unknown-element" }, ["-1", "-2"]],
  [{ path: "/shop:shop/ite" }, ["-1", "-2", "colour"]],
  [{ tag: "invalid-value", files: "other/*" }, ["-1", "-2", "colour"]],
])("the waiver %j leaves %j", async (waiver, left) => {
  const { reports, stderr } = await validateIn(project({ waivers: [waiver] }));
  expect(reports[0].diagnostics.map(({ value }) => value)).toEqual(left);
  expect(reports[0].waived ?? 0).toBe(3 - left.length);
  expect(stderr.includes("yangcast.json:4:3: warning: this waiver matches nothing")).toBe(left.length === 3);
});

test("a lowered error is a warning, and is counted once, past the limit on diagnostics too", async () => {
  const files = project(
    { waivers: [{ tag: "invalid-value", severity: "warning" }], variables: { a: 1 } },
    { "a.json": items(...Array(150).fill({ price: -1, note: "{{a}}" })) },
  );
  const { status, stderr } = await validateIn(files);
  expect([status, stderr]).toEqual([0, expect.stringContaining("0 errors, 150 warnings. 150 diagnostics waived.")]);
});

test("an unused waiver counts as a warning only when the whole project is checked", async () => {
  const files = project({ waivers: [{ tag: "data-missing" }] }, { "a.json": items({}) });
  expect((await validateIn(files, ".", "--max-warnings", "0")).status).toBe(1);
  expect(await validateIn(files, "a.json", "--max-warnings", "0")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("note: this waiver"),
  });
});

test("a waiver covers URLs and requests, but never text that cannot be read", async () => {
  const waivers = [{ tag: "unknown-parameter" }, { tag: "not-checked" }, { path: "/" }];
  const files = project(
    { waivers },
    { "a.http": "GET /rests/data?dry-run=1\n###\nGET http://a/health", "b.json": "{" },
  );
  expect((await validateIn(files)).reports).toMatchObject([{ diagnostics: [], waived: 2 }, { valid: false }]);
});

describe("allowUnknown", () => {
  const files = { "a.json": items({ "vendor:extra": { a: 1 } }), "b.json": items({ colour: "red" }) };

  test.each([
    [undefined, [{ valid: false }, { valid: false }]],
    ["modules", [{ valid: true, unchecked: 1 }, { valid: false }]],
    [
      "nodes",
      [
        { valid: true, unchecked: 1 },
        { valid: true, unchecked: 1 },
      ],
    ],
  ])("set to %s", async (allowUnknown, reports) => {
    expect((await validateIn(project({ allowUnknown }, files))).reports).toMatchObject(reports);
  });

  test("lets convert leave a node out, and say so", async () => {
    const { stdout, stderr } = await runIn(project({ allowUnknown: "modules" }, files), [
      "convert",
      "a.json",
      "--to",
      "json",
    ]);
    expect([JSON.parse(stdout), stderr]).toEqual([JSON.parse(items({})), expect.stringContaining("extra")]);
  });
});

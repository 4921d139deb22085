import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../../support/cli.js";
import { moduleFiles } from "../../support/modules.js";
import { typeErrors, writeSdk } from "../../support/sdk.js";

const FIXTURES = join(ROOT, "test/fixtures/sdk");

test.each(["nodenext", "bundler"] as const)("types and paths say what YANG says (%s)", (resolution) => {
  const folder = scratch();
  writeSdk(join(folder, "sdk"), [FIXTURES]);
  cpSync(join(FIXTURES, "shop-types.ts"), join(folder, "use.ts"));
  expect(typeErrors(folder, resolution)).toBe("");
});

test("route types exclude each other, and a switch over them can be exhaustive", () => {
  expect(typeErrors(scratch({ "use.ts": `import "../../test/fixtures/sdk/route-types.js";` }))).toBe("");
});

test("a path through a list without its keys is an error that names them", () => {
  const folder = scratch({
    "use.ts": `import { paths } from "./sdk/paths.js";
      paths.child("shop:shop").child("item").child("size");
      paths.child("shop:shop").child("item").operation("reorder");
      paths.child("shop:shop").child("item", { code: "AB1" });`,
  });
  writeSdk(join(folder, "sdk"), [FIXTURES]);
  const [child, operation, partial] = typeErrors(folder).split(/^(?=\S)/m);
  for (const error of [child, operation]) expect(error).toMatch(/"missing key of the list item: batch"/);
  expect(partial).toMatch(/Property 'batch' is missing/);
});

test("the compiler's complaints reach these tests", () => {
  expect(typeErrors(scratch({ "use.ts": "// @ts-expect-error\nexport const fine = 1;" }))).toContain("TS2578");
});

test("an object with many choices compiles, and its mandatory choice stays exclusive", () => {
  const choice = (name: string, extra = "") =>
    `choice ${name} { ${extra} ${["a", "b", "c"].map((leaf) => `leaf ${name}${leaf} { type uint8; }`).join(" ")} }`;
  const optional = Array.from({ length: 20 }, (_, index) => choice(`c${index}`));
  const folder = scratch(
    moduleFiles({ wide: `container top { ${optional.join("\n")} ${choice("m", "mandatory true;")} }` }),
  );
  writeSdk(join(folder, "sdk"), [folder]);
  writeFileSync(
    join(folder, "use.ts"),
    `import type { Top } from "./sdk/wide.js";
     export const fine: Top = { ma: 1, c0a: 1, c19b: 2 };
     // @ts-expect-error
     export const two: Top = { ma: 1, mb: 1 };
     // @ts-expect-error
     export const text: Top = { ma: 1, c19b: "2" };`,
  );
  expect(typeErrors(folder)).toBe("");
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diff, generate, ModelError, tree } from "../../generator/index.js";
import { scratch } from "../support/cli.js";
import { moduleFiles } from "../support/modules.js";
import { typeErrors } from "../support/sdk.js";

const sourcesOf = (modules) => ({ sources: [scratch(moduleFiles(modules))] });

test("a program generates, compares and writes an SDK", async () => {
  const options = sourcesOf({ m: "container top;" });
  const steps: string[] = [];
  const sdk = await generate({ ...options, onProgress: (text) => steps.push(text) });
  expect(steps).toContain("Generating m.ts");
  const out = scratch();
  expect(sdk.compare(out).missing).toContain("m.ts");
  expect(sdk.write(out).missing).toContain("m.ts");
  expect(readFileSync(join(out, "m.ts"), "utf8")).toBe(sdk.files.get("m.ts"));
  expect(sdk.compare(out).missing).toEqual([]);
});

test("a module that does not load fails generate and diff, unless it is excluded; tree goes on", async () => {
  const options = sourcesOf({ good: "container top;", bad: "leaf a { type nothing; }" });
  await expect(generate(options)).rejects.toThrow(ModelError);
  expect(() => diff(options, options)).toThrow(/bad\.yang/);
  expect(tree(options)).toMatchObject({ text: "module: good\n  +--rw top\n", warnings: [{ kind: "left-out" }] });

  const without = { ...options, exclude: ["bad"] };
  expect([...(await generate(without)).files.keys()].filter((name) => /good|bad/.test(name))).toEqual([
    "good.ts",
    "good.md",
  ]);
  expect(diff(without, without).changes).toEqual([]);
});

test("diff reports a generated name that an augment moves", () => {
  const base = "container a; container b; container c;";
  const info = (target, leaf) => `augment /b:${target} { container info { leaf ${leaf} { type string; } } }`;
  const model = (...augments) => sourcesOf({ base, extra: `import base { prefix b; } ${augments.join("\n")}` });
  const lines = (now) =>
    diff(model(info("b", "x")), now).changes.map(({ severity, path, message }) => `${severity} ${path}: ${message}`);
  expect(lines(model(info("a", "y"), info("b", "x")))).toEqual([
    "breaking /base:b/extra:info: generated name changed from Info to Base$$B_Extra$$Info",
    "compatible /base:a/extra:info: container added",
  ]);
  for (const harmless of [model(info("a", "x"), info("b", "x")), model(info("b", "x"), info("c", "y"))]) {
    expect(lines(harmless)).toEqual([expect.stringContaining("container added")]);
  }
});

test("a large SDK is not type-checked again, though it would pass, and the program that uses it is", async () => {
  const containers = Array.from({ length: 6000 }, (_, n) => `container c${n} { leaf l${n} { type uint8; } }`);
  const sdk = await generate(sourcesOf({ m: `container top { ${containers.join("\n")} }` }));
  const unchecked = [...sdk.files].flatMap(([name, text]) => (text.includes("@ts-nocheck") ? name : []));
  expect(unchecked).toEqual(["model.ts", "checks.ts", "m.ts"]);

  const folder = scratch();
  sdk.write(folder);
  expect(sdk.write(folder).stale).toEqual([]);
  writeFileSync(join(folder, "use.ts"), `import type { m } from "./index.js"; export const c: m.Top_C5 = { l5: "" };`);
  expect(typeErrors(folder)).toMatch(/^\S*use\.ts.*not assignable to type 'number'\.\n$/);
});

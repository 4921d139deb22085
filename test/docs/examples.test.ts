import { execFileSync, execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, ROOT, scratch } from "../support/cli.js";
import { codeBlocks } from "../support/markdown.js";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((page) => page.endsWith(".md"))
    .map((page) => `docs/${page}`),
];
test("the SDK examples compile against the built package and print what they say", () => {
  const examples = PAGES.flatMap((page) => codeBlocks(page, "ts"));
  const compilerOptions = { strict: true, module: "nodenext", target: "es2023", skipLibCheck: true, types: ["node"] };
  const folder = scratch({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    ...Object.fromEntries(examples.map((code, index) => [`${index}.ts`, code])),
  });
  execFileSync(join(ROOT, "node_modules/.bin/tsc"), ["-p", folder], { stdio: "inherit" });
  for (const [index, code] of examples.entries()) {
    const promised = [...code.matchAll(/\/\/ prints (.*)/g)].map(([, line]) => `${line}\n`).join("");
    const env = { ...process.env, FORCE_COLOR: "0" };
    expect(execFileSync(process.execPath, [join(folder, `${index}.js`)], { encoding: "utf8", env })).toBe(promised);
  }
  expect(examples.length).toBeGreaterThan(3);
});

const commands = codeBlocks("README.md", "sh").flatMap((block) =>
  block.split("\n").filter((line) => line.startsWith("npx")),
);

test.each(commands)("%s works", (command) => {
  const line = command.replaceAll("npx yangcast", `"${process.execPath}" "${CLI}"`);
  expect(execSync(line, { cwd: ROOT, encoding: "utf8" })).not.toBe("");
});

test("every link between pages leads somewhere, and the README names every page", () => {
  for (const page of PAGES) {
    for (const [, file, anchor] of readFileSync(join(ROOT, page), "utf8").matchAll(
      /\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g,
    )) {
      const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      expect(existsSync(target), `${page} links to ${file}`).toBe(true);
      if (!anchor) continue;
      const headings = readFileSync(target, "utf8").match(/(?<=^#+ ).*/gm);
      const anchors = headings?.map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
      expect(anchors, `${page} links to ${file}`).toContain(anchor);
    }
  }
  const readme = readFileSync(join(ROOT, "README.md"), "utf8");
  expect(PAGES.slice(1).filter((page) => !readme.includes(`(${page})`))).toEqual([]);
});

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Project } from "ts-morph";
import { describe, expect, test } from "vitest";
import { createProgram } from "../../cli/program.js";
import { commandReference } from "../../scripts/command-reference.js";
import { ROOT } from "../support/cli.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const pages = readdirSync(join(ROOT, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const program = await createProgram(() => {});

function helpOf(command) {
  let text = "";
  command.configureOutput({ writeOut: (part) => (text += part) }).outputHelp();
  return text;
}

describe.each(program.commands.map((command) => [command.name(), command]))("yangcast %s", (name, command) => {
  const flags = command.options.map(({ long }) => long);

  test("--help has an example, which uses only flags that exist", () => {
    const [, examples = ""] = helpOf(command).split(/^Examples?:$/m);
    const own = examples.match(new RegExp(`yangcast ${name}\\b[^|\\n]*`, "g")) ?? [];
    expect(own).not.toEqual([]);
    expect(flags).toEqual(expect.arrayContaining(own.join(" ").match(/--[a-z-]+/g) ?? []));
  });
});

describe("the docs", () => {
  test("describe the commands as they are declared", async () => {
    expect(read("docs/cli.md")).toBe(await commandReference());
  });

  const entryPoints = Object.values(JSON.parse(read("package.json")).exports)
    .flatMap((entry) => entry.default ?? [])
    .filter((file) => !file.startsWith("./dist/generated/"))
    .map((file) => file.replace("./dist/", "").replace(/js$/, "ts"));
  const project = new Project({ skipLoadingLibFiles: true, compilerOptions: { types: [] } });
  const code = pages.flatMap((page) => read(page).match(/```[\s\S]*?```|`[^`]+`/g) ?? []);
  const words = new Set(code.join(" ").match(/[\w$]+/g));

  test.each(entryPoints)("name everything that %s exports", (file) => {
    const names = project.addSourceFileAtPath(join(ROOT, file)).getExportSymbols();
    expect(names.length).toBeGreaterThan(0);
    expect(names.map((symbol) => symbol.getName()).filter((name) => !words.has(name))).toEqual([]);
  });
});

import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.js";

const ENGINE = ["runtime/yang/"];
const SDK = [...ENGINE, "runtime/odl/", "runtime/codegen/", "generated/"];
const CODEC = [...SDK, "runtime/bgp/"];
const RIB = [...CODEC, "runtime/net/", "runtime/rib/"];
const SERVER = [...RIB, "runtime/restconf/", "runtime/speaker/", "runtime/daemon/"];

/** What each part may import beside itself. The first prefix that fits a file decides. */
const ALLOWED = {
  "runtime/yang/": [],
  "runtime/odl/": ENGINE,
  "runtime/net/": ENGINE,
  "runtime/codegen/": [...ENGINE, "runtime/odl/"],
  "generated/": ["runtime/codegen/v1.js"],
  "runtime/index.ts": CODEC,
  "runtime/bgp/": SDK,
  "runtime/capture/": CODEC,
  "runtime/rib/": CODEC,
  "runtime/restconf/": RIB,
  "runtime/speaker/": RIB,
  "runtime/daemon/": SERVER,
  "generator/": ENGINE,
  "checker/": [...CODEC, "runtime/restconf/", "generator/"],
  "cli/": [...SERVER, "checker/", "runtime/capture/", "generator/"],
};
const BROWSER_SAFE = [...CODEC, "runtime/capture/", "runtime/index.ts", "runtime/restconf/client/"];
const GENERATOR_PACKAGES = ["yang-js", "ts-morph", "handlebars", "ajv"];

const sources = new Map(
  ["checker", "cli", "generated", "generator", "runtime"]
    .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((name) => `${top}/${String(name)}`))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [file, readFileSync(join(ROOT, file), "utf8")]),
);

function importsOf(file, text = sources.get(file)) {
  return ts.preProcessFile(text).importedFiles.map(({ fileName }) => {
    if (fileName === "yangcast/codegen/v1") return "runtime/codegen/v1.js";
    return fileName.startsWith(".") ? posix.join(posix.dirname(file), fileName) : fileName;
  });
}

const within = (file, prefixes) => prefixes.some((prefix) => file.startsWith(prefix));
const isOurs = (target) => /^(checker|cli|generated|generator|runtime|test|examples)\//.test(target);
const packageOf = (target) => /^(@[^/]+\/)?[^/]+/.exec(target)[0];
const edges = [...sources.keys()].flatMap((file) => importsOf(file).map((target) => ({ file, target })));

function goesAgainstTheLayers({ file, target }) {
  const [layer, allowed] = Object.entries(ALLOWED).find(([prefix]) => file.startsWith(prefix)) ?? [];
  return isOurs(target) && (!layer || !within(target, [layer, ...allowed]));
}

function nodeGlobalsIn(file, text = sources.get(file)) {
  const found = [];
  const visit = (node) => {
    const isGlobal = ts.isIdentifier(node) && node.parent.name !== node;
    if (isGlobal && /^(Buffer|process|require|global|setImmediate|__dirname)$/.test(node.text)) found.push(node.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return found.map((name) => `${file}: ${name}`);
}

describe("imports", () => {
  test("run one way", () => {
    expect(edges.length).toBeGreaterThan(100);
    expect(edges.filter(goesAgainstTheLayers)).toEqual([]);
  });

  test("the checks see a type import, a dynamic import and a global", () => {
    const file = "runtime/speaker/a.ts";
    const text = 'import type { A } from "../restconf/a.js"; await import("../../cli/b.js"); Buffer.from(a.process);';
    expect(importsOf(file, text).filter((target) => goesAgainstTheLayers({ file, target }))).toHaveLength(2);
    expect(nodeGlobalsIn(file, text)).toEqual([`${file}: Buffer`]);
  });

  test("the parts that run in a browser use no Node built-in or global", () => {
    expect(edges.filter(({ file, target }) => within(file, BROWSER_SAFE) && isBuiltin(target))).toEqual([]);
    const files = [...sources.keys()].filter((file) => within(file, BROWSER_SAFE));
    expect(files.flatMap((file) => nodeGlobalsIn(file))).toEqual([]);
  });

  test("only the generator uses the generator's dependencies", () => {
    const outside = edges.filter(({ file }) => !file.startsWith("generator/"));
    expect(outside.filter(({ target }) => GENERATOR_PACKAGES.includes(packageOf(target)))).toEqual([]);
  });

  test("every package that the source imports is a dependency", () => {
    const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const external = edges.filter(({ target }) => !isOurs(target) && !isBuiltin(target));
    expect(external.filter(({ target }) => !(packageOf(target) in dependencies))).toEqual([]);
  });
});

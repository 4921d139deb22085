import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.js";

const ENGINE = ["runtime/yang/"];
const SDK = [...ENGINE, "runtime/odl/", "runtime/compare/", "runtime/codegen/", "generated/"];
const CODEC = [...SDK, "runtime/bgp/"];
const RIB = [...CODEC, "runtime/net/", "runtime/rib/"];
const SERVER = [...RIB, "runtime/restconf/", "runtime/speaker/", "runtime/mvpn/", "runtime/page/", "runtime/daemon/"];

/** What each part may import beside itself. The first prefix that fits a file decides. */
const ALLOWED = {
  "runtime/yang/": [],
  "runtime/odl/": ENGINE,
  "runtime/net/": ENGINE,
  "runtime/compare/": ENGINE,
  "runtime/codegen/": [...ENGINE, "runtime/odl/", "runtime/compare/"],
  "generated/": ["runtime/codegen/v1.js"],
  "runtime/whole-payloads.ts": ENGINE,
  "runtime/payloads.ts": [...ENGINE, "runtime/whole-payloads.js"],
  "runtime/index.ts": [...CODEC, "runtime/whole-payloads.js"],
  "runtime/bgp/": SDK,
  "runtime/capture/": CODEC,
  "runtime/rib/": CODEC,
  "runtime/restconf/": RIB,
  "runtime/speaker/": RIB,
  "runtime/mvpn/": [...CODEC, "runtime/capture/", "runtime/restconf/client/"],
  "runtime/page/": ["runtime/mvpn/"],
  "runtime/daemon/": SERVER,
  "viewer/": [...CODEC, "runtime/mvpn/", "runtime/restconf/client/"],
  "generator/": [...ENGINE, "runtime/odl/"],
  "checker/": [...CODEC, "runtime/restconf/", "generator/"],
  "cli/": [...SERVER, "checker/", "runtime/capture/", "generator/"],
};
const BROWSER_SAFE = [
  ...CODEC,
  "runtime/capture/",
  "runtime/index.ts",
  "runtime/payloads.ts",
  "runtime/whole-payloads.ts",
  "runtime/mvpn/",
  "viewer/",
  "runtime/restconf/client/",
];
const GENERATOR_PACKAGES = ["yang-js", "ts-morph", "handlebars", "ajv"];

const sources = new Map(
  ["checker", "cli", "generated", "generator", "runtime", "viewer"]
    .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((name) => `${top}/${String(name)}`))
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => [file, readFileSync(join(ROOT, file), "utf8")]),
);

function importsOf(file, text = sources.get(file)) {
  return ts.preProcessFile(text).importedFiles.map(({ fileName }) => {
    if (fileName === "yangcast/codegen/v1") return "runtime/codegen/v1.js";
    return fileName.startsWith(".") ? posix.join(posix.dirname(file), fileName) : fileName;
  });
}

const within = (file, prefixes) => prefixes.some((prefix) => file.startsWith(prefix));
const isOurs = (target) => /^(checker|cli|generated|generator|runtime|viewer|test|examples)\//.test(target);
const packageOf = (target) => /^(@[^/]+\/)?[^/]+/.exec(target)[0];
const edges = [...sources.keys()].flatMap((file) => importsOf(file).map((target) => ({ file, target })));

function goesAgainstTheLayers({ file, target }) {
  const [layer, allowed] = Object.entries(ALLOWED).find(([prefix]) => file.startsWith(prefix)) ?? [];
  return isOurs(target) && (!layer || !within(target, [layer, ...allowed]));
}

function nodeGlobalsIn(file, text = sources.get(file)) {
  const found = [];
  const visit = (node) => {
    const isGlobal = ts.isIdentifier(node) && node.parent.name !== node && node.parent.propertyName !== node;
    if (isGlobal && /^(Buffer|process|require|global|setImmediate|__dirname)$/.test(node.text)) found.push(node.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return found.map((name) => `${file}: ${name}`);
}

/** One cycle for each edge that closes one. */
function cyclesIn(pairs) {
  const next = new Map();
  for (const [from, to] of pairs) next.set(from, (next.get(from) ?? new Set()).add(to));
  const done = new Set();
  const cycles = [];
  const visit = (node, trail) => {
    if (trail.includes(node)) cycles.push([...trail.slice(trail.indexOf(node)), node].join(" -> "));
    else if (!done.has(node)) {
      for (const to of next.get(node) ?? []) visit(to, [...trail, node]);
      done.add(node);
    }
  };
  for (const node of next.keys()) visit(node, []);
  return cycles;
}

/** The files or folders that hold the two ends of an import, within the innermost folder that holds both. */
function siblings([from, to]) {
  const [a, b] = [from.split("/"), to.split("/")];
  const depth = a.findIndex((part, index) => part !== b[index]) + 1;
  return [a.slice(0, depth).join("/"), b.slice(0, depth).join("/")];
}

// A YANG augment makes two modules' types mention each other, so in the SDK only the imports of values count.
const withoutTypes = (file) => sources.get(file).replace(/^import type [^;]*;/gm, "");
const ownImports = [...sources.keys()]
  .flatMap((file) =>
    importsOf(file, file.startsWith("generated/") ? withoutTypes(file) : undefined).map((target) => ({ file, target })),
  )
  .filter(({ target }) => isOurs(target))
  .map(({ file, target }) => [file, target].map((path) => path.replace(/\.[jt]sx?$/, ".ts")));

describe("imports", () => {
  test("form no cycle, between files or between folders", () => {
    // The SDK stands between two layers of the runtime, so that folder is taken apart.
    const flattened = ownImports.map((pair) => pair.map((path) => path.replace(/^runtime\//, "runtime-")));
    expect(cyclesIn(flattened.map(siblings))).toEqual([]);
  });

  test("the cycle check sees one between files, and one that only folders form", () => {
    const cyclesOf = (...pairs) => cyclesIn(pairs.map(siblings));
    expect(cyclesOf(["a/x.ts", "a/y.ts"], ["a/y.ts", "a/x.ts"])).toEqual(["a/x.ts -> a/y.ts -> a/x.ts"]);
    expect(cyclesOf(["a/b/x.ts", "a/c/y.ts"], ["a/c/z.ts", "a/b/w.ts"])).toEqual(["a/b -> a/c -> a/b"]);
  });

  test("reach the YANG engine only through its entry files, of which there are ten at most", () => {
    const entryFiles = [...sources.keys()].filter((file) => posix.dirname(file) === "runtime/yang");
    const fromOutside = ownImports.filter(([from, to]) => !within(from, ENGINE) && within(to, ENGINE));
    expect(fromOutside.filter(([, to]) => !entryFiles.includes(to))).toEqual([]);
    expect(entryFiles.length).toBeLessThanOrEqual(10);
  });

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
    const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const dependencies = { ...manifest.dependencies, ...manifest.optionalDependencies };
    // The page is bundled, so users install none of its libraries.
    const external = edges.filter(
      ({ file, target }) => !isOurs(target) && !isBuiltin(target) && !file.startsWith("viewer/"),
    );
    expect(external.filter(({ target }) => !(packageOf(target) in dependencies))).toEqual([]);
  });
});

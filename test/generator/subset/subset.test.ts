import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../../generator/index.js";
import { subsetOf } from "../../../generator/subset/subset.js";
import { formatTree } from "../../../generator/tree/tree.js";
import { validate } from "../../../runtime/payloads.js";
import { scratch } from "../../support/cli.js";
import { compileModules, moduleFiles, nodeAt } from "../../support/modules.js";
import { typeErrors } from "../../support/sdk.js";

const MODULES = {
  types: `identity tunnel; identity ldp { base tunnel; } identity unrelated;
    typedef level { type uint8 { range 1..7; } } typedef spare { type string; }`,
  far: "container far { leaf x { type string; } }",
  m: `import types { prefix t; }
    list policy { key name; leaf name { type string { length 1..4; } } }
    list vpn {
      key name; unique id;
      leaf name { type string; } leaf id { type uint8; mandatory true; }
      choice mode {
        mandatory true;
        container plain { presence on; }
        container mvpn {
          leaf level { type t:level; must ". < 5"; }
          leaf tunnel { type identityref { base t:tunnel; } }
          leaf policy { type leafref { path "/policy/name"; } }
          leaf owner { type leafref { path "../../name"; } }
          leaf extra { when "../../id = 1"; type string; }
          leaf anywhere { type instance-identifier; }
        }
      }
      action reset { input { leaf hard { type boolean; } } output { leaf at { type string; } } }
    }`,
};

test("ancestors keep only their keys, and paths add up", () => {
  const paths = ["/vpn/mvpn/level", "/m:vpn=a/mvpn/tunnel", "/policy", "/policy/name", "/vpn/reset/input"];
  expect(formatTree(subsetOf(compileModules(MODULES), paths))).toBe(`module: m
  +--rw policy* [name]
  |  +--rw name    string
  +--rw vpn* [name]
     +--rw name          string
     +--rw (mode)?
     |  +--:(mvpn)
     |     +--rw mvpn
     |        +--rw level?    types:level
     |        +--rw tunnel?   identityref
     +---x reset
        +---w input
        |  +---w hard?   boolean
        +--ro output
           +--ro at?   string
`);
});

test("the SDK of a subtree compiles, has the whole SDK's names, and says what it cannot check", async () => {
  const folder = scratch(moduleFiles(MODULES));
  const sdk = await generate({ sources: [folder], paths: ["/m:vpn/mvpn"] });
  sdk.write(join(folder, "sdk"));
  expect(typeErrors(folder)).toBe("");
  expect(sdk.files.has("far.ts")).toBe(false);
  expect([...sdk.files.values()].join()).not.toMatch(/spare|unrelated/i);

  const { m, model } = await import(join(folder, "sdk/index.ts"));
  expect(Object.keys(m)).toEqual(["Vpn", "Vpn_Mvpn"]);
  const results = (mvpn) =>
    validate({ "m:vpn": [{ name: "a", mvpn }] }, { model }).diagnostics.map(
      ({ severity, tag }) => `${severity} ${tag}`,
    );
  expect(results({ level: 4, tunnel: "types:ldp", owner: "a" })).toEqual([]);
  for (const outside of [{ policy: "gold" }, { extra: "x" }, { anywhere: "/m:policy[name='a']" }]) {
    expect(results(outside)).toEqual(["info not-checked"]);
  }
  expect(results({ policy: "too long" })).toEqual(["error invalid-value"]);
  expect(results({ level: 5 })).toEqual(["error operation-failed"]);
  expect(results({ owner: "b" })).toEqual(["error data-missing"]);
});

test.each([
  ["../b = 1 or count(../*) > 1", false],
  ["/top/l[k = current()]/in/b", false],
  ["../../k = . and ancestor::l", false],
  ["deref(../near)/../b", false],
  ["../nothing", false],
  ["../../cut", true],
  ["/top/l[cut = 1]/k", true],
  ["(../b | ../../cut)[1]", true],
  ["count(../../*) > 1", true],
  ["//cut", true],
  ["../following-sibling::cut", true],
  ["deref(../far)", true],
  ["deref(../any)", true],
])("whether %s leads out of the subtree", (xpath, leadsOut) => {
  const schema = compileModules(`container top { list l { key k; leaf k { type string; } leaf cut { type string; }
    container in {
      leaf a { type string; must '${xpath}'; } leaf b { type string; } leaf any { type instance-identifier; }
      leaf near { type leafref { path ../b; } } leaf far { type leafref { path ../../cut; } } } } }`);
  expect("unchecked" in nodeAt(subsetOf(schema, ["/top/l/in"]), "top/l/in/a").must[0]).toBe(leadsOut);
});

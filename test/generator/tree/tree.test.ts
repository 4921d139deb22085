import { expect, test } from "vitest";
import { selectPath } from "../../../generator/tree/select.js";
import { formatSubtree, formatTree } from "../../../generator/tree/tree.js";
import { compileModules } from "../../support/modules.js";

const MODULES = {
  m: `feature f; typedef id { type uint8; } grouping g { leaf id { type id; } }
    container top {
      list row { key id; uses g; leaf-list tags { type string; status deprecated; } action reset { input { leaf at { type int8; } } } }
      choice how { mandatory true; leaf by-id { type leafref { path ../row/id; } } case other { if-feature f; anydata blob; } }
      container state { presence p; config false; leaf up { type boolean; mandatory true; } }
    }
    rpc ping { output { leaf ms { type uint32; } } }
    notification down { leaf why { type string; status obsolete; } }`,
  x: "import m { prefix m; } augment /m:top/m:state { leaf since { type m:id; } }",
};

test("every kind of node", () => {
  expect(formatTree(compileModules(MODULES))).toBe(`module: m
  +--rw top
     +--rw row* [id]
     |  +--rw id       id
     |  x--rw tags*    string
     |  +---x reset
     |     +---w input
     |        +---w at?   int8
     +--rw (how)
     |  +--:(by-id)
     |  |  +--rw by-id?   -> ../row/id
     |  +--:(other) {f}?
     |     +--rw blob?    <anydata>
     +--ro state!
        +--ro up         boolean
        +--ro x:since?   m:id

  rpcs:
    +---x ping
       +--ro output
          +--ro ms?   uint32

  notifications:
    +---n down
       o--ro why?   string
`);
});

test("a module alone shows what it adds to others", () => {
  expect(formatTree(compileModules(MODULES, { sources: ["x.yang"] }))).toBe(
    "module: x\n\n  augment /m:top/m:state:\n    +--ro since?   m:id\n",
  );
});

test("a subtree keeps its ancestors and nothing else", () => {
  const schema = compileModules(MODULES);
  expect(formatSubtree(schema, selectPath(schema, "/m:top/row/id"))).toBe(
    "module: m\n  +--rw top\n     +--rw row* [id]\n        +--rw id    id\n",
  );
});

test.each([
  ["top/by-id", "top how by-id by-id"],
  ["/m:top/m:how/m:by-id/m:by-id", "top how by-id by-id"],
  ["/top/how/other", "top how other"],
  ["/top/state/since/", "top state since"],
  ["/m:top/row[id='a/b]']/tags", "top row tags"],
  ["/m:top/row=1/tags", "top row tags"],
  ["/ping/output", "ping output"],
])("the path %s", (path, names) => {
  expect(selectPath(compileModules(MODULES), path).map(({ name }) => name)).toEqual(names.split(" "));
});

test("a path that leads nowhere, or to two places, says so", () => {
  const schema = compileModules({ a: "container top { container state; }", b: "container top;" });
  expect(() => selectPath(schema, "/a:top/stat")).toThrow('"top" has no node "stat"; did you mean "state"?');
  expect(() => selectPath(schema, "/top")).toThrow("could be a:top or b:top");
});

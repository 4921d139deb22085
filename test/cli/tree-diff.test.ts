import { expect, test } from "vitest";
import { scratch, yangcast } from "../support/cli.js";
import { moduleText } from "../support/modules.js";

function project() {
  return scratch({
    "old/m.yang": moduleText("m", "import lib { prefix l; } container c { leaf a { type l:t; } }"),
    "new/m.yang": moduleText(
      "m",
      "import lib { prefix l; } container c { leaf a { type l:t; }\nleaf b { type int8; } }",
    ),
    "vendor/lib.yang": moduleText("lib", "typedef t { type string; }"),
  });
}

test("tree takes a search path and a subtree", () => {
  expect(yangcast(["tree", "new", "-p", "vendor", "--path", "/m:c/a"], { cwd: project() })).toEqual({
    status: 0,
    stdout: "module: m\n  +--rw c\n     +--rw a?   lib:t\n",
    stderr: "",
  });
});

test("diff passes a compatible change", () => {
  expect(yangcast(["diff", "old", "new", "-p", "vendor"], { cwd: project() })).toMatchObject({
    status: 0,
    stdout: "compatible: /m:c/b: leaf added\n  new/m.yang:2:1\n1 compatible change\n",
  });
});

test("diff exits 1 on a breaking change", () => {
  const { status, stdout } = yangcast(["diff", "new", "old", "-p", "vendor", "--format", "json"], { cwd: project() });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual([
    {
      severity: "breaking",
      path: "/m:c/b",
      message: "leaf removed",
      paths: ["/m:c/b"],
      file: "new/m.yang",
      line: 2,
      column: 1,
    },
  ]);
});

test("a model that does not load is exit 2, with its place", () => {
  const { status, stderr } = yangcast(["diff", "old", "new"], { cwd: project() });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^old\/m\.yang:1:\d+: cannot find module "lib"/);
});

import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";

const npm = (...args: string[]) => spawnSync("npm", args, { cwd: ROOT, encoding: "utf8" });

test("the lab goes from auto-discovery to a leaf", () => {
  const { status, stdout, stderr } = npm("run", "--silent", "lab");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const lines = stdout.trim().split("\n");
  expect(lines.slice(0, 4)).toEqual([
    "1. Auto-discovery: 192.0.2.1 and 192.0.2.2 found each other",
    "2. Source tree join: 192.0.2.1 is asked for (198.51.100.7, 232.1.1.1)",
    "3. S-PMSI: 192.0.2.1 offers a tunnel for 232.1.1.1",
    "4. Leaf: 192.0.2.1 sends the flow to 192.0.2.2 with label 2002",
  ]);
  expect(lines.filter((line) => line.includes(" from 192.0.2."))).toHaveLength(5);
});

test("the lab type-checks against the built package", () => {
  const { status, stdout } = npm("exec", "--no", "--", "tsc", "-p", "examples/lab");
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { explain, MvpnClient } from "../../runtime/mvpn/index.js";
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

test("with --keep it leaves a network running, in which one VPN is broken", async () => {
  const env = { ...process.env, TSX_TSCONFIG_PATH: "examples/lab/tsconfig.json" };
  const lab = spawn(process.execPath, ["--import", "tsx", "examples/lab/main.ts", "--keep"], { cwd: ROOT, env });
  onTestFinished(() => void lab.kill());
  const [output] = await Promise.race([once(lab.stdout, "data"), once(lab.stderr, "data")]);
  expect(String(output)).toMatch(/http:\/\/127\.0\.0\.1:\d+\/ui\/\n$/);
  const client = new MvpnClient({ url: /http:[^u]+/.exec(output)[0] });

  const joins = await client.list({ table: "effective-rib-in", type: "source-tree-join", rd: "192.0.2.1:100" });
  expect(new Set(joins.map(({ peer }) => peer))).toEqual(new Set(["bgp://192.0.2.2", "bgp://192.0.2.3"]));
  expect(await client.list({ peer: "127.0.0.2", prefix: "203.0.113.9" })).toHaveLength(2);
  const { findings } = explain((await client.paths()).paths);
  const errors = findings.filter(({ severity }) => severity !== "info");
  expect(errors.map(({ code }) => code).sort()).toEqual(["join-unmatched", "leaf-missing"]);
});

test("the lab type-checks against the built package", () => {
  const { status, stdout } = npm("exec", "--no", "--", "tsc", "-p", "examples/lab");
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

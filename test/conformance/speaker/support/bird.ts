import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { expect, onTestFinished } from "vitest";
import { until } from "../../../speaker/support/peer.js";
import { scratch } from "../../../support/cli.js";

/** BIRD 2 as router 10.0.0.2, for one test. The result runs a `birdc` command. */
export async function startBird(config: string) {
  const cwd = scratch({ "bird.conf": `router id 10.0.0.2;\nlog stderr all;\n${config}\n` });
  const bird = spawn("bird", ["-f", "-c", "bird.conf", "-s", "bird.ctl"], { cwd });
  await once(bird, "spawn");
  onTestFinished(() => void bird.kill("SIGKILL"));
  let log = "";
  bird.stderr.on("data", (chunk) => (log += chunk));
  await until(() => log.includes("Started") || bird.exitCode !== null);
  expect(bird.exitCode, log).toBeNull();
  return async (command: string) => (await promisify(execFile)("birdc", ["-s", "bird.ctl", command], { cwd })).stdout;
}

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";
import { freePort, gobgpConfig, gobgpFlags } from "../../../speaker/support/routers.js";
import { scratch } from "../../../support/cli.js";

export const GOBGP = "127.0.0.2";

/** gobgpd as router 10.0.0.2, for one test. It waits for a connection from 127.0.0.1, with these settings. */
export async function startGobgpd(settings: object) {
  const [port, apiPort] = [await freePort(GOBGP), await freePort("127.0.0.1")];
  const neighbor = {
    config: { "neighbor-address": "127.0.0.1", "peer-as": 65000 },
    transport: { config: { "passive-mode": true } },
    ...settings,
  };
  const cwd = scratch({ "gobgpd.json": gobgpConfig("10.0.0.2", { address: GOBGP, port }, [neighbor]) });
  const child = spawn("gobgpd", gobgpFlags("gobgpd.json", apiPort), { cwd });
  await once(child, "spawn");
  const kill = () => void child.kill("SIGKILL");
  onTestFinished(kill);
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (log += chunk));
  const gobgp = async (command: string) =>
    (await promisify(execFile)("gobgp", ["-u", "127.0.0.1", "-p", String(apiPort), ...command.split(" ")])).stdout;
  return { port, gobgp, kill, log: () => log };
}

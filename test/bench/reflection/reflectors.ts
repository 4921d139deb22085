// Route reflectors on 127.0.0.1, each with the same two clients.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { FAMILY } from "../../../runtime/bgp/families.js";
import type { RouteFamily } from "../../../runtime/bgp/model.js";
import { CLIENT, configOf, NETWORKS, passive } from "../../speaker/support/config.js";
import { birdSession, freePort, gobgpConfig, gobgpFlags } from "../../speaker/support/routers.js";
import { CLI } from "../../support/cli.js";

export const HOST = "127.0.0.1";
export const CLIENTS = ["127.0.0.2", "127.0.0.3"];
/** No route of the workload has this AS in its path, or this router as its originator or cluster. */
export const AS = 64500;
const ROUTER_ID = "192.0.2.1";

export interface Reflector {
  child: ChildProcess;
  port: number;
  holdTime: number;
}

function run(command: string, args: string[], options: object = {}) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "inherit"], ...options });
  process.once("exit", () => child.kill("SIGKILL"));
  return child;
}

export async function yangcast(family: RouteFamily): Promise<Reflector> {
  const flags = ["--memory", "--port", "0", "--bgp-port", "0", "--log-level", "error"];
  const env = { ...process.env, YANGCAST_USER: "", YANGCAST_PASSWORD: "" };
  const child = run(process.execPath, [CLI, "serve", ...flags], { env });
  const addresses: string[] = [];
  for await (const line of createInterface(child.stdout!)) {
    addresses.push(line.split(" ").at(-1)!);
    if (/ \d+$/.test(line)) break;
  }
  const tree = { global: { as: AS, "router-id": ROUTER_ID }, afiSafis: [FAMILY[family].afiSafiName] };
  const response = await fetch(`${new URL(addresses[0]).origin}/rests/data/${NETWORKS}`, {
    method: "PUT",
    headers: { "content-type": "application/yang-data+json" },
    body: JSON.stringify(
      configOf(
        CLIENTS.map((address) => passive(address, CLIENT)),
        tree,
      ),
    ),
  });
  if (!response.ok) throw new Error(await response.text());
  // The shortest hold time there is, so that any starving of keepalives fails the run.
  return { child, port: Number(addresses.at(-1)), holdTime: 3 };
}

export async function bird(cwd: string): Promise<Reflector> {
  const port = await freePort(HOST);
  const body = "passive; rr client; vpn4 mpls { import all; export all; };";
  const sessions = CLIENTS.map((address) =>
    birdSession({ address: HOST, port, as: AS }, { address, port, as: AS }, body),
  );
  writeFileSync(join(cwd, "bird.conf"), `router id ${ROUTER_ID}; vpn4 table routes4; ${sessions.join("\n")}`);
  const child = run("bird", ["-f", "-c", "bird.conf", "-s", "bird.ctl"], { cwd });
  await once(child, "spawn");
  return { child, port, holdTime: 240 };
}

export async function gobgpd(cwd: string): Promise<Reflector> {
  const port = await freePort(HOST);
  const neighbors = CLIENTS.map((address) => ({
    config: { "neighbor-address": address, "peer-as": AS },
    transport: { config: { "passive-mode": true } },
    "route-reflector": { config: { "route-reflector-client": true, "route-reflector-cluster-id": ROUTER_ID } },
    "afi-safis": [{ config: { "afi-safi-name": "l3vpn-ipv4-unicast" } }],
  }));
  writeFileSync(join(cwd, "gobgpd.json"), gobgpConfig(ROUTER_ID, { address: HOST, port, as: AS }, neighbors));
  const child = run("gobgpd", gobgpFlags("gobgpd.json", await freePort(HOST)), { cwd, stdio: "ignore" });
  await once(child, "spawn");
  return { child, port, holdTime: 90 };
}

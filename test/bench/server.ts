// A durable server in a process of its own, for the benchmarks of RESTCONF.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLI } from "../support/cli.js";

export const RIB = "10.1.1.1";
export const ROUTES =
  `/rests/data/bgp-rib:application-rib=${RIB}/tables=bgp-types:ipv4-address-family,` +
  "bgp-mvpn:mcast-vpn-subsequent-address-family/bgp-mvpn-ipv4:mvpn-routes-ipv4";
export const BGP =
  "/rests/data/openconfig-network-instance:network-instances/network-instance=bench/protocols" +
  "/protocol=openconfig-policy-types:BGP,bench/bgp-openconfig-extensions:bgp";

export async function withServer(use: (server: { url: string; bgpPort: number }) => Promise<void>) {
  const data = mkdtempSync(join(tmpdir(), "yangcast-bench-"));
  const args = [CLI, "serve", "--port", "0", "--bgp-port", "0", "--data", data, "--log-level", "error"];
  const env = { ...process.env, YANGCAST_USER: "", YANGCAST_PASSWORD: "" };
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"], env });
  const exited = once(child, "close");
  try {
    const banner = String(await Promise.race([once(child.stdout, "data"), exited]));
    const [, url, bgpPort] = /(http:\S+).* port (\d+)/s.exec(banner) ?? [];
    if (!url) throw new Error("The server did not start; run npm run build first.");
    await use({ url, bgpPort: Number(bgpPort) });
  } finally {
    child.kill();
    await exited;
    rmSync(data, { recursive: true });
  }
}

import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./cli.js";
import { conformancePath } from "./conformance.js";

export function yanglint(args: string[], commands?: string) {
  const { status, stdout, stderr, error } = spawnSync("yanglint", args, {
    input: commands,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (error) throw new Error(`yanglint is needed (Debian's libyang2-tools): ${error.message}`);
  return { valid: status === 0, stdout, stderr };
}

/**
 * The arguments that make yanglint check a Loc-RIB by OpenDaylight's modules. It refuses their keyless configuration
 * lists, so it gets a copy in which the RIB is state.
 */
export function odlRibArguments(copy: string = scratch()) {
  cpSync(conformancePath("models/odl-2.0.1"), copy, { recursive: true });
  const rib = join(copy, "bgp-rib.yang");
  chmodSync(copy, 0o755);
  chmodSync(rib, 0o644);
  writeFileSync(rib, readFileSync(rib, "utf8").replace("config true;", "config false;"));
  const modules = ["bgp-mvpn-ipv4", "bgp-mvpn-ipv6", "bgp-mvpn", "bgp-types", "bgp-rib"];
  return ["-p", copy, "-t", "data", "-e", ...modules.map((module) => join(copy, `${module}.yang`))];
}

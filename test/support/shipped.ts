import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { conformancePath } from "./conformance.js";

/** Unpacks an archive of `models/shipped` into `folder`, and gives the folder that holds its modules. */
export function unpackShipped(name: "odl-bgpcep-2.0.1" | "nokia-sros-26.3" | "cisco-xe-17.18.1", folder: string) {
  const target = join(folder, name);
  mkdirSync(target, { recursive: true });
  execFileSync("tar", ["-xzf", conformancePath("models/shipped", `${name}.tar.gz`), "-C", target]);
  const [only, other] = readdirSync(target);
  return other ? target : join(target, only);
}

import { existsSync } from "node:fs";
import { resolve } from "node:path";

/** A path under CONFORMANCE_DIR. A missing folder fails the test: these suites never skip. */
export function conformancePath(...parts: string[]) {
  const root = process.env.CONFORMANCE_DIR;
  if (!root || !existsSync(root)) throw new Error("Set CONFORMANCE_DIR to the folder of conformance inputs.");
  return resolve(root, ...parts);
}

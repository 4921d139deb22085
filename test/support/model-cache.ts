import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives each run a cache of its own, so that no test reads or fills the user's. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "yangcast-cache-"));
  process.env.YANGCAST_CACHE_DIR = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}

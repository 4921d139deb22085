import { existsSync } from "node:fs";
import { loadConfig } from "../../checker/project/config.js";
import { compileSettings } from "../../checker/project/model.js";
import { tree } from "../../generator/index.js";
import { BUNDLED_YANG } from "../../generator/package.js";
import type { TreeFlags } from "../flags/tree.js";
import { runOnModel } from "../model-work.js";
import { writeOutput } from "../output.js";

export async function run(sources: string[], flags: TreeFlags): Promise<number> {
  const settings = compileSettings(sources, flags, await loadConfig(flags.config));
  const fallback = existsSync("yang") ? "yang" : BUNDLED_YANG;
  const options = {
    ...settings,
    sources: settings.sources.length > 0 ? settings.sources : [fallback],
    path: flags.path,
  };
  const { text, modules } = await runOnModel((onProgress) => tree({ ...options, onProgress }));
  if (text === "") process.stderr.write(`no nodes to show in ${modules.join(", ")}\n`);
  await writeOutput([text]);
  return 0;
}

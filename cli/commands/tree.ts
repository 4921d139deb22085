import { existsSync } from "node:fs";
import { loadConfig } from "../../checker/project/config.js";
import { compileSettings } from "../../checker/project/model.js";
import { compile } from "../../generator/compile.js";
import { BUNDLED_YANG } from "../../generator/package.js";
import { selectPath } from "../../generator/tree/select.js";
import { formatSubtree, formatTree } from "../../generator/tree/tree.js";
import type { TreeOptions } from "../flags/tree.js";
import { writeOutput } from "../output.js";

export async function run(sources: string[], options: TreeOptions): Promise<number> {
  const settings = compileSettings(sources, options, await loadConfig(options.config));
  const fallback = existsSync("yang") ? "yang" : BUNDLED_YANG;
  const schema = compile(settings.sources.length > 0 ? settings : { ...settings, sources: [fallback] });
  const tree =
    options.path === undefined ? formatTree(schema) : formatSubtree(schema, selectPath(schema, options.path));
  if (tree === "") process.stderr.write(`no nodes to show in ${schema.sources.join(", ")}\n`);
  await writeOutput([tree]);
  return 0;
}

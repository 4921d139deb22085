import { rootNode } from "../emit/layout.js";
import { namedRoots, schemaPath } from "../emit/roots.js";
import type { CompiledSchema } from "../schema.js";
import { breaking, type Changes } from "./changes.js";

/**
 * Reports the nodes whose types and bindings get other names in an SDK. That happens to a node which a module adds in
 * several places, when these come to differ in shape, or no longer do. The names below it move with it.
 */
export function compareGeneratedNames(old: CompiledSchema, now: CompiledSchema, changes: Changes): void {
  const oldNames = new Map(
    namedRoots(rootNode(old)).flatMap(({ name, sites }) => sites.map((site) => [schemaPath(site), name])),
  );
  for (const { name, sites } of namedRoots(rootNode(now))) {
    for (const site of sites) {
      const path = schemaPath(site);
      const oldName = oldNames.get(path) ?? name;
      if (oldName === name) continue;
      changes.add(path, site.node.position, [breaking(`generated name changed from ${oldName} to ${name}`)]);
    }
  }
}

import type { CompiledNode } from "./schema.js";

export function childrenOf(node: CompiledNode): readonly CompiledNode[] {
  return "children" in node ? node.children : [];
}

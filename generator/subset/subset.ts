// A schema cut down to some of its subtrees, for `generate --path`.
import { childrenOf } from "../nodes.js";
import type { CompiledNode, CompiledSchema } from "../schema.js";
import { selectPath } from "../tree/select.js";
import { usedDefinitions } from "./definitions.js";
import { markOutsideRules } from "./rules.js";

/** The nodes that are wanted below one node. A node that is wanted with all that it holds has no selection. */
type Selection = Map<CompiledNode, Selection | undefined>;

/** The nodes at `paths` in full, under their ancestors, which keep only their keys. */
export function subsetOf(schema: CompiledSchema, paths: readonly string[]): CompiledSchema {
  const top: Selection = new Map();
  for (const path of paths) select(top, selectPath(schema, path));
  const children = markOutsideRules(schema, selected(schema.children, top));
  return { ...schema, ...usedDefinitions(schema, children), children, isSubset: true };
}

function select(selection: Selection, [node, ...below]: readonly CompiledNode[]): void {
  if (!node) return;
  if (below.length === 0) return void selection.set(node, undefined);
  if (!selection.has(node)) selection.set(node, new Map());
  const inner = selection.get(node);
  if (inner) select(inner, below);
}

function selected(nodes: readonly CompiledNode[], selection: Selection): CompiledNode[] {
  return nodes.filter((node) => selection.has(node)).map((node) => ancestor(node, selection.get(node)));
}

function ancestor(node: CompiledNode, selection: Selection | undefined): CompiledNode {
  // An operation always has both its input and its output.
  if (!selection || !("children" in node) || node.kind === "rpc" || node.kind === "action") return node;
  if (node.kind === "list") for (const key of node.keys ?? []) select(selection, keyLine(node, key));
  const children = selected(node.children, selection);
  if (node.kind === "list") {
    return {
      ...node,
      children,
      unique: node.unique?.filter((leaves) => leaves.every((leaf) => holds(children, leaf))),
    };
  }
  if (node.kind !== "choice" || children.length === node.children.length) return { ...node, children };
  // A case that was cut away may be the one that the data has.
  return { ...node, children, mandatory: undefined, defaultCase: undefined };
}

function keyLine(list: CompiledNode, key: string): CompiledNode[] {
  return childrenOf(list).filter(({ kind, name, module }) => kind === "leaf" && name === key && module === list.module);
}

/** Whether the nodes lead to a leaf of a `unique`, which is member names joined by "/". */
function holds(nodes: readonly CompiledNode[], leaf: string): boolean {
  const [member, ...below] = leaf.split("/");
  return nodes.some((node) => {
    if (node.kind === "choice" || node.kind === "case") return holds(node.children, leaf);
    const isNamed = member === node.name || member === `${node.module}:${node.name}`;
    return isNamed && (below.length === 0 || holds(childrenOf(node), below.join("/")));
  });
}

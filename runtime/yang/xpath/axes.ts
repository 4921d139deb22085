import { isOperation, type SchemaNode } from "../schema/schema-node.js";
import type { Axis, NodeTest } from "./ast.js";
import { childNamed, type Environment, isVisible } from "./environment.js";
import type { Instance } from "./instance.js";

/** The instances that a step selects before its predicates, nearest first. */
export function select(env: Environment, from: Instance, axis: Axis, test: NodeTest): readonly Instance[] {
  if (axis === "child" && test.kind === "name" && test.name !== "*") {
    const child = childNamed(env, from.node, test);
    return child ? instancesOf(env, from, child) : [];
  }
  return along(env, from, axis).filter((instance) => matches(env, instance, test));
}

function instancesOf(env: Environment, parent: Instance, node: SchemaNode): readonly Instance[] {
  if (isOperation(node)) return lineage(env.current).filter((instance) => instance.node.parent === node);
  return env.standIns?.(parent, node) ?? parent.children(node);
}

/** Parameters are children of their operation (RFC 7950 section 6.4.1), so the input or output stands for it. */
function parentOf({ parent }: Instance): Instance | undefined {
  return parent && isOperation(parent.node) ? parent.parent : parent;
}

export function namedNode({ node }: Instance): SchemaNode {
  return isOperation(node.parent) ? node.parent! : node;
}

function lineage(start: Instance | undefined): Instance[] {
  return start ? [start, ...lineage(parentOf(start))] : [];
}

function matches(env: Environment, instance: Instance, test: NodeTest): boolean {
  const node = namedNode(instance);
  if (test.kind !== "name") return test.kind === "node" || (test.kind === "text" && instance.isText);
  if (!node.parent || instance.isText) return false;
  if (test.name !== "*") return childNamed(env, node.parent, test) === node;
  return test.prefix === undefined || env.scope.moduleOf(test.prefix) === node.module;
}

function along(env: Environment, from: Instance, axis: Axis): readonly Instance[] {
  const children = (parent: Instance): readonly Instance[] =>
    parent.node.type
      ? parent.textNodes()
      : parent.node.children.flatMap((child) =>
          child.isData && isVisible(env, child) ? instancesOf(env, parent, child) : [],
        );
  const subtree = (top: Instance): Instance[] => [top, ...children(top).flatMap(subtree)];
  const siblings = (of: Instance, after: boolean): Instance[] => {
    const all = of.parent ? children(of.parent) : [];
    const at = all.findIndex(({ node, index }) => node === of.node && index >= of.index);
    return at < 0 ? [] : after ? all.slice(at + 1) : all.slice(0, at).reverse();
  };
  switch (axis) {
    case "self":
      return [from];
    case "parent": {
      const parent = parentOf(from);
      return parent ? [parent] : [];
    }
    case "child":
      return children(from);
    case "descendant":
      return subtree(from).slice(1);
    case "descendant-or-self":
      return subtree(from);
    case "ancestor":
      return lineage(parentOf(from));
    case "ancestor-or-self":
      return lineage(from);
    case "following-sibling":
      return siblings(from, true);
    case "preceding-sibling":
      return siblings(from, false);
    case "following":
      return lineage(from).flatMap((level) => siblings(level, true).flatMap(subtree));
    case "preceding":
      return lineage(from).flatMap((level) => siblings(level, false).flatMap((sibling) => subtree(sibling).reverse()));
    case "attribute":
    case "namespace":
      return [];
  }
}

import type { Model } from "../schema/model.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { XPathSpec } from "../schema/tables.js";
import type { ValueScope } from "../types/leaf-type.js";
import type { Expression, NodeTest } from "./ast.js";
import type { Instance } from "./instance.js";
import { parseXPath } from "./parse.js";

/** What stays the same throughout one evaluation. */
export interface Environment {
  readonly model: Model;
  /** Resolves prefixes; its `module` is where the expression was written. */
  readonly scope: ValueScope;
  /** The module of the node that the expression belongs to. */
  readonly module: string;
  readonly current: Instance;
  /** In a `when`, what takes the place of the nodes that it governs (RFC 7950 section 7.21.5). */
  readonly standIns?: (parent: Instance, node: SchemaNode) => readonly Instance[] | undefined;
  /** How often a step has asked for such a node, under any parent. What it then selects depends on who asks. */
  readonly governed?: { asked: number };
  /** A rule on configuration does not see state. */
  readonly configOnly: boolean;
  /** The nodes that a leafref or instance-identifier refers to. */
  follow(reference: Instance): readonly Instance[];
}

export interface Focus {
  readonly instance: Instance;
  readonly position: number;
  readonly size: number;
}

export const compileXPath = perNode((spec: XPathSpec): { expression: Expression; scope: ValueScope } => {
  const prefixes = new Map(Object.entries(spec.prefixes));
  const scope = { module: prefixes.get(""), moduleOf: (prefix: string) => prefixes.get(prefix) };
  return { expression: parseXPath(spec.xpath), scope };
});

/**
 * The child that a name selects. With no prefix it is in the owner's module; published modules also rely on it being
 * in the context's module (in an augment) or the writer's (in a typedef), so those are tried next.
 */
export function childNamed(env: Environment, parent: SchemaNode, test: NodeTest): SchemaNode | undefined {
  if (test.kind !== "name") return undefined;
  const { prefix, name } = test;
  const child =
    prefix === undefined
      ? (parent.childIn(env.module, name) ??
        parent.childIn(env.current.node.module, name) ??
        parent.childIn(env.scope.module ?? "", name))
      : parent.childIn(env.scope.moduleOf(prefix) ?? "", name);
  return child && isVisible(env, child) ? child : undefined;
}

export function isVisible(env: Environment, node: SchemaNode): boolean {
  return node.config || !env.configOnly;
}

// Which schema nodes an XPath expression can read, whatever the data.
import { isOperation } from "../../runtime/yang/paths.js";
import type { SchemaNode, XPathSpec } from "../../runtime/yang/schema.js";
import { memberTypes } from "../../runtime/yang/types.js";
import { type Expression, parseXPath, type Step, subexpressions, XPathError } from "../../runtime/yang/xpath.js";

type Nodes = readonly SchemaNode[];

/** Undefined if it could read any node, as through an instance-identifier. */
export function nodesRead(rule: XPathSpec, current: SchemaNode): Nodes | undefined {
  const reach = new Reach();
  try {
    reach.follow(rule, current);
  } catch (error) {
    // The engine reports an expression that it cannot parse, and reads nothing for it.
    if (!(error instanceof XPathError)) throw error;
  }
  return reach.isUnbounded ? undefined : [...reach.read];
}

interface Scope {
  readonly prefixes: XPathSpec["prefixes"];
  readonly current: SchemaNode;
}

class Reach {
  readonly read = new Set<SchemaNode>();
  isUnbounded = false;

  follow({ xpath, prefixes }: XPathSpec, current: SchemaNode): Nodes {
    return this.select(parseXPath(xpath), [current], { prefixes, current });
  }

  /** What the expression may give, if it is a node-set. */
  private select(expression: Expression, context: Nodes, scope: Scope): Nodes {
    if (expression.kind === "path") {
      const { from, steps } = expression;
      const top = from === "root" ? lineage(scope.current).slice(-1) : context;
      const start = typeof from === "string" ? top : this.select(from, context, scope);
      return steps.reduce((nodes, step) => this.step(step, nodes, scope), start);
    }
    if (expression.kind === "filter") {
      const nodes = this.select(expression.source, context, scope);
      for (const predicate of expression.predicates) this.select(predicate, nodes, scope);
      return nodes;
    }
    const operands = subexpressions(expression).flatMap((operand) => this.select(operand, context, scope));
    if (expression.kind !== "call") return operands;
    if (expression.name === "current") return [scope.current];
    return expression.name === "deref" ? operands.flatMap((leaf) => this.targets(leaf)) : [];
  }

  private step({ axis, test, predicates }: Step, from: Nodes, scope: Scope): Nodes {
    const isNamed = (node: SchemaNode): boolean => {
      if (test.kind !== "name") return true;
      const { name, module } = isOperation(node.parent) ? node.parent! : node;
      const isInModule = test.prefix === undefined || scope.prefixes[test.prefix] === module;
      return isInModule && (test.name === "*" || test.name === name);
    };
    const nodes = [...new Set(from.flatMap((node) => this.along(axis, node)))].filter(isNamed);
    for (const node of nodes) this.read.add(node);
    for (const predicate of predicates) this.select(predicate, nodes, scope);
    return nodes;
  }

  private along(axis: Step["axis"], node: SchemaNode): Nodes {
    switch (axis) {
      case "self":
        return [node];
      case "parent":
        return lineage(node).slice(1, 2);
      case "ancestor":
        return lineage(node).slice(1);
      case "ancestor-or-self":
        return lineage(node);
      case "child":
        return children(node);
      case "descendant":
        return children(node).flatMap(subtree);
      case "descendant-or-self":
        return subtree(node);
      case "following-sibling":
      case "preceding-sibling":
        return this.along("parent", node).flatMap(children);
      case "following":
      case "preceding":
        this.isUnbounded = true;
        return [];
      case "attribute":
      case "namespace":
        return [];
    }
  }

  private targets(leaf: SchemaNode): Nodes {
    return (leaf.type ? memberTypes(leaf.type) : []).flatMap((type) => {
      if (type.kind === "instance-identifier") this.isUnbounded = true;
      return type.kind === "leafref" ? this.follow(type.path, leaf) : [];
    });
  }
}

/** Parameters are children of their operation (RFC 7950 section 6.4.1), so the input or output stands for it. */
function children(node: SchemaNode): Nodes {
  return node.children.flatMap((child) => (isOperation(child) ? child.children : child));
}

function lineage(node: SchemaNode | undefined): Nodes {
  return node ? [node, ...lineage(isOperation(node.parent) ? node.parent!.parent : node.parent)] : [];
}

function subtree(node: SchemaNode): Nodes {
  return [node, ...children(node).flatMap(subtree)];
}

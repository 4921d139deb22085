import { splitName } from "../../runtime/yang/data.js";
import { isOperation } from "../../runtime/yang/paths.js";
import { type Model, nodesNamed, type SchemaNode } from "../../runtime/yang/schema.js";

/** Follows member names through a model, to learn the types of leaves before the payload's place is settled. */
export class SchemaGuide {
  private readonly found = new Map<string, readonly SchemaNode[]>();

  /** `target` is the node that the payload's URL names, and `envelopes` are roots that the model need not have. */
  constructor(
    private readonly model: Model,
    private readonly target: SchemaNode | undefined,
    private readonly envelopes: readonly SchemaNode[],
  ) {}

  roots(member: string): readonly SchemaNode[] {
    const { target } = this;
    const near = [...(target ? [target, ...target.children] : []), ...this.envelopes].filter(isNamed(member));
    return near.length > 0 ? near : this.anywhere(member);
  }

  children(parents: readonly SchemaNode[], member: string): readonly SchemaNode[] {
    const holders = parents.flatMap((node) => (isOperation(node) ? [node, ...node.children] : [node]));
    const children = holders.flatMap((node) => node.child(member) ?? node.children.filter(isNamed(member)));
    // Inside a wrapper, anydata or a mount point, the data starts anew with a module's name.
    return children.length === 0 && member.includes(":") ? this.anywhere(member) : children;
  }

  private anywhere(member: string): readonly SchemaNode[] {
    let nodes = this.found.get(member);
    if (!nodes) {
      nodes = this.model.root.children.filter(isNamed(member));
      if (nodes.length === 0) nodes = nodesNamed(this.model.root, splitName(member)[1]).filter(isNamed(member));
      this.found.set(member, nodes);
    }
    return nodes;
  }
}

function isNamed(member: string): (node: SchemaNode) => boolean {
  return ({ name, qualifiedName }) => name === member || qualifiedName === member;
}

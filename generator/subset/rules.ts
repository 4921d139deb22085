// A rule that reads a node which was cut away would find nothing there, and refuse good data or pass bad data.
import { Model, perNode, type SchemaNode, type TypeSpec, type XPathSpec } from "../../runtime/yang/schema.js";
import type { CompiledNode, CompiledSchema } from "../schema.js";
import { nodesRead } from "./reach.js";

const REASON = "it reads nodes that were left out of this SDK";

/** The nodes of a subset, with each `when`, `must` and leafref that leads out of it marked as unchecked. */
export function markOutsideRules(whole: CompiledSchema, subset: readonly CompiledNode[]): CompiledNode[] {
  const subsetRoot = new Model({ ...whole, children: subset }).root;
  const inSubset: (node: SchemaNode) => SchemaNode | undefined = perNode((node) =>
    node.parent ? inSubset(node.parent)?.child(node.member) : subsetRoot,
  );
  const marked = <Rule extends XPathSpec>(rule: Rule, context: SchemaNode): Rule =>
    nodesRead(rule, context)?.every(inSubset) ? rule : { ...rule, unchecked: rule.unchecked ?? REASON };
  const markedType = (type: TypeSpec, leaf: SchemaNode): TypeSpec => {
    if (type.kind === "union") return { ...type, members: type.members.map((member) => markedType(member, leaf)) };
    return type.kind === "leafref" ? { ...type, path: marked(type.path, leaf) } : type;
  };
  const markedNode = (node: CompiledNode, parent: SchemaNode): CompiledNode => {
    const self = node.kind === "choice" || node.kind === "case" ? parent : parent.childIn(node.module, node.name)!;
    return {
      ...node,
      when: node.when?.map((when) => marked(when, when.onParent ? parent : self)),
      must: node.must?.map((must) => marked(must, self)),
      ...("type" in node && { type: markedType(node.type, self) }),
      ...("children" in node && { children: node.children.map((child) => markedNode(child, self)) }),
    };
  };
  const { root } = new Model(whole);
  return subset.map((node) => markedNode(node, root));
}

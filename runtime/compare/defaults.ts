import { getMember, isObject, isPresent, type JsonObject, setMember } from "../yang/data.js";
import type { Document } from "../yang/payloads.js";
import { type Model, type NodeSpec, perNode, type SchemaNode } from "../yang/schema.js";
import { accessibleTree, type Instance, Undecidable } from "../yang/xpath.js";
import { asObject } from "./content.js";

/**
 * The container or entry whose members a document holds, with the defaults that are in use (RFC 7950 section 7.6.1).
 * A default is left out if its `when` needs data outside the document.
 */
export function withDefaults(model: Model, { parent, node, members }: Document): JsonObject {
  const object = asObject(parent, members);
  if (!node.parent) return filled(accessibleTree(model, parent, object));
  // Seen from its own parent the object is whole, which the top of a fragment is not taken to be.
  const outer = accessibleTree(model, parent.slice(0, -1), { [node.member]: node.isRepeated ? [object] : object });
  return filled(outer.knownChildren(node)[0]!);
}

const holdsDefaults: (spec: NodeSpec) => boolean = perNode((spec) => {
  if (spec.kind === "leaf") return spec.default !== undefined;
  if (spec.kind === "leaf-list") return isPresent(spec.defaults);
  return "children" in spec && spec.children.some(holdsDefaults);
});

const childrenWithDefaults = perNode((node: SchemaNode) =>
  node.children.filter((child) => child.isData && holdsDefaults(child.spec)),
);

function filled(parent: Instance): JsonObject {
  const object = { ...parent.object };
  for (const node of childrenWithDefaults(parent.node)) {
    const isGiven = isPresent(getMember(object, node.member));
    // Configuration must stay fit to be written, so it gains state only where it shows some already.
    if (!isGiven && parent.node.config && !node.config) continue;
    const values = instancesOf(parent, node).map((instance) => (node.type ? instance.entry : filled(instance)));
    const value = node.isRepeated ? values : values[0];
    const isEmpty = isObject(value) ? Object.keys(value).length === 0 : values.length === 0;
    if (!isEmpty) setMember(object, node.member, value);
  }
  return object;
}

function instancesOf(parent: Instance, node: SchemaNode): readonly Instance[] {
  try {
    return parent.knownChildren(node);
  } catch (error) {
    if (error instanceof Undecidable) return [];
    throw error;
  }
}

import type { CaseSpec, NodeSpec } from "./tables.js";

/**
 * Whether a node must be there whenever its parent (or its case) is, whatever the rest of the data says. Nodes under
 * a `when`, and state inside configuration, are mandatory only at times; the engine checks those.
 * `insideConfig` is the effective `config` of the enclosing node. List keys are required besides.
 */
export function isAlwaysRequired(spec: NodeSpec, insideConfig: boolean): boolean {
  if (spec.when?.length || (insideConfig && spec.config === false)) return false;
  if (spec.kind !== "container") return demandsItself(spec);
  return !spec.presence && spec.children.some((child) => isAlwaysRequired(child, insideConfig));
}

/** Whether the node's own statements make it mandatory. */
export function demandsItself(spec: NodeSpec): boolean {
  return ("mandatory" in spec && spec.mandatory === true) || ("minElements" in spec && (spec.minElements ?? 0) > 0);
}

/** Whether a case, once selected, must hold something. */
export function demandsContent({ children }: CaseSpec): boolean {
  return children.some((child) => isAlwaysRequired(child, true));
}

/** A mandatory node as RFC 7950 section 3 defines it. */
export function isMandatory(spec: NodeSpec): boolean {
  return spec.kind === "container" ? !spec.presence && spec.children.some(isMandatory) : demandsItself(spec);
}

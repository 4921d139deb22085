// The children of a node as data shows them. Choices and cases have no place in a data path, so they are set aside.
import { demandsItself } from "../../runtime/yang/schema.js";
import { childrenOf } from "../nodes.js";
import type { CompiledNode } from "../schema.js";

export interface Branch {
  readonly choice: CompiledNode;
  readonly case: CompiledNode;
}

export interface Member {
  readonly node: CompiledNode;
  /** The cases that it stands in, outermost first. */
  readonly branches: readonly Branch[];
}

export function qualified({ module, name }: CompiledNode): string {
  return `${module}:${name}`;
}

/** Data nodes and choices, in order, with the cases that each stands in. */
export function flatten(nodes: readonly CompiledNode[], branches: readonly Branch[] = []): Member[] {
  return nodes.flatMap((node) => [
    { node, branches },
    ...(node.kind === "choice" ? node.children : []).flatMap((branch) =>
      flatten(childrenOf(branch), [...branches, { choice: node, case: branch }]),
    ),
  ]);
}

export function dataMembers(nodes: readonly CompiledNode[]): Map<string, Member> {
  const members = flatten(nodes).filter(({ node }) => node.kind !== "choice");
  return new Map(members.map((member) => [qualified(member.node), member]));
}

/** The choices and cases around it, whose conditions are its own too. */
export function wrappersOf({ branches }: Member): CompiledNode[] {
  return branches.flatMap((branch) => [branch.choice, branch.case]);
}

export function excludeEachOther(a: Member, b: Member): boolean {
  return a.branches.some((one) => b.branches.some((other) => one.choice === other.choice && one.case !== other.case));
}

/** Whether it is a mandatory node, leaving out the nodes that `isExcused`. */
export function isDemanded(node: CompiledNode, isExcused: (node: CompiledNode) => boolean): boolean {
  if (isExcused(node)) return false;
  if (node.kind !== "container") return demandsItself(node);
  return !node.presence && node.children.some((child) => isDemanded(child, isExcused));
}

// The members of one JSON object, grouped by the choices that they sit in.
import { isAlwaysRequired, perNode } from "../../runtime/yang/schema.js";
import type { CompiledNode, CompiledSchema } from "../schema.js";

export type ParentNode = Extract<CompiledNode, { readonly children: unknown }>;
export type LeafNode = Extract<CompiledNode, { readonly type: unknown }>;

export interface Member {
  /** As RFC 7951 writes it: with its module where that differs from the object's. */
  readonly name: string;
  readonly node: CompiledNode;
  /** Whether it must be there when its group is. */
  readonly required: boolean;
}

/** What an object or a case holds. */
export interface Group {
  readonly members: readonly Member[];
  readonly choices: readonly Choice[];
}

export interface Choice extends Member {
  readonly cases: readonly Case[];
}

export interface Case extends Group {
  readonly name: string;
  readonly node: CompiledNode;
}

/** What makes up the shape of a node, besides its kind, type and children. */
export const NODE_FIELDS = [
  "keys",
  "presence",
  "mandatory",
  "default",
  "defaults",
  "defaultCase",
  "minElements",
  "maxElements",
  "userOrdered",
  "unique",
  "must",
];

const MEMBER_KINDS = new Set(["container", "list", "leaf", "leaf-list", "anydata", "anyxml"]);
const OBJECT_KINDS = new Set(["container", "list", "input", "output", "notification", "structure"]);

/** Whether the node's value, or each of its entries, is an object of known members. */
export function isObjectNode(node: CompiledNode): node is ParentNode {
  return OBJECT_KINDS.has(node.kind);
}

export function isChoiceOrCase(node: CompiledNode): boolean {
  return node.kind === "choice" || node.kind === "case";
}

export function memberName(node: CompiledNode, parentModule: string): string {
  return node.module === parentModule ? node.name : `${node.module}:${node.name}`;
}

export function keysOf(node: CompiledNode): readonly string[] {
  return (node.kind === "list" && node.keys) || [];
}

/** The datastore, as a container of no module. */
export function rootNode(schema: CompiledSchema): ParentNode {
  const position = { file: "", line: 0, column: 0 };
  return { kind: "container", name: "data", module: "", config: true, position, children: schema.children };
}

export const layoutOf: (object: ParentNode) => Group = perNode((object) => {
  const memberOf = (node: CompiledNode, parent: ParentNode): Member => {
    const name = memberName(node, object.module);
    // A payload holds the top-level nodes of some modules, seldom of all.
    const isTopLevel = parent === object && object.module === "";
    const isKey = node.kind === "leaf" && keysOf(object).includes(name);
    return { name, node, required: isKey || (!isTopLevel && isAlwaysRequired(node, object.config)) };
  };
  const choiceOf = (node: ParentNode, parent: ParentNode): Choice => {
    const cases = (node.children as readonly ParentNode[]).map((inCase) => ({
      name: memberName(inCase, object.module),
      node: inCase,
      ...groupOf(inCase),
    }));
    return { ...memberOf(node, parent), cases };
  };
  const groupOf = (parent: ParentNode): Group => ({
    members: parent.children.filter((node) => MEMBER_KINDS.has(node.kind)).map((node) => memberOf(node, parent)),
    choices: parent.children.flatMap((node) => (node.kind === "choice" ? choiceOf(node, parent) : [])),
  });
  return groupOf(object);
});

/** The members of a group and of the cases in it, at any depth. */
export function allMembers(group: Group): readonly Member[] {
  if (group.choices.length === 0) return group.members;
  return [...group.members, ...group.choices.flatMap((choice) => choice.cases.flatMap(allMembers))];
}

/** The choices of a group and of the cases in it, at any depth. */
export function allChoices(group: Group): Choice[] {
  return group.choices.flatMap((choice) => [choice, ...choice.cases.flatMap(allChoices)]);
}

/** A case that is only one member is there exactly when the member is. */
export function isSoleMember({ members, choices }: Case): boolean {
  return members.length === 1 && choices.length === 0;
}

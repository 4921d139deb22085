// A module's names start at its roots: its top-level nodes, and the nodes that it adds to other modules. A root that
// is the same in several places is named once.
import { basename } from "node:path";
import { perNode, type TypeSpec } from "../../runtime/yang/schema.js";
import type { CompiledNode, SourcePosition } from "../schema.js";
import { groupBy, perText } from "./collections.js";
import { isChoiceOrCase, memberName, NODE_FIELDS, type ParentNode } from "./layout.js";
import { compareText, pascalCase, pathName } from "./names.js";

/** A container, list, operation, input, output, notification or structure, where it stands in the data tree. */
export interface Site {
  readonly node: ParentNode;
  /** The nodes from the top down to this one, without choices and cases. */
  readonly lineage: readonly ParentNode[];
}

export interface NamedRoot {
  /** Unique among the names of the root's module. */
  readonly name: string;
  /** Everywhere that it has this shape. Its bindings refer to the first. */
  readonly sites: readonly [Site, ...Site[]];
}

interface RootSite extends Site {
  /** Of the outermost statement that the module adds there, which may be a case. */
  readonly position: SourcePosition;
}

export function namedRoots(datastore: ParentNode): NamedRoot[] {
  const all = rootSites({ node: datastore, lineage: [] }, datastore).sort(inSourceOrder);
  const namesakes = groupBy(all, ({ node }) => memberName(node, ""));
  const shapeOf = shapeNumbers();
  const byShape = groupBy(all, ({ node }) => {
    const name = memberName(node, "");
    return namesakes.get(name)!.length > 1 ? `${name} ${shapeOf(node)}` : name;
  });
  return Array.from(byShape.values(), (sites) => {
    // What can be written is what users validate, so a binding prefers configuration.
    const bound = sites.find(({ node }) => node.config) ?? sites[0]!;
    const isFirstShape = namesakes.get(memberName(bound.node, ""))![0] === sites[0];
    const name = isFirstShape ? pascalCase(bound.node.name) : pathName(memberNames(bound.lineage));
    return { name, sites: [bound, ...sites.filter((site) => site !== bound)] };
  });
}

export function memberNames(lineage: readonly CompiledNode[]): string[] {
  return lineage.map((node, index) => memberName(node, lineage[index - 1]?.module ?? ""));
}

export function schemaPath({ lineage }: Site): string {
  return `/${memberNames(lineage).join("/")}`;
}

/** Gives two nodes the same number if they differ at most in where they stand, and in what is known of that place. */
function shapeNumbers(): (node: CompiledNode) => number {
  let count = 0;
  const numberOf = perText(() => count++);
  const withoutRemarks = (name: string, value: unknown): unknown =>
    typeof value === "string" && (name === "broken" || name === "unchecked") ? undefined : value;
  const numbered = (value: unknown): number => numberOf(JSON.stringify(value, withoutRemarks));
  const ofType = perNode<TypeSpec, number>(numbered);
  const placed = (child: CompiledNode, parent: CompiledNode): unknown[] => [
    memberName(child, parent.module),
    child.config === parent.config,
    child.when,
    ofNode(child),
  ];
  const ofNode: (node: CompiledNode) => number = perNode((node) =>
    numbered([
      node.kind,
      NODE_FIELDS.map((field) => node[field as keyof CompiledNode]),
      "type" in node ? ofType(node.type) : "children" in node && node.children.map((child) => placed(child, node)),
    ]),
  );
  return ofNode;
}

function rootSites(site: Site, group: ParentNode, groupPosition?: SourcePosition, found: RootSite[] = []): RootSite[] {
  for (const node of group.children) {
    if (!("children" in node)) continue;
    const position = (node.module === group.module && groupPosition) || node.position;
    if (isChoiceOrCase(node)) {
      rootSites(site, node, position, found);
      continue;
    }
    const child = { node, lineage: [...site.lineage, node] };
    if (node.module !== site.node.module) found.push({ ...child, position });
    rootSites(child, node, undefined, found);
  }
  return found;
}

/** By module, then top-level nodes before augments, then as written. Folders play no part. */
function inSourceOrder(left: RootSite, right: RootSite): number {
  return (
    compareText(left.node.module, right.node.module) ||
    Number(left.lineage.length > 1) - Number(right.lineage.length > 1) ||
    (left.position.file === right.position.file
      ? 0
      : compareText(basename(left.position.file), basename(right.position.file))) ||
    left.position.line - right.position.line ||
    left.position.column - right.position.column ||
    left.lineage.length - right.lineage.length ||
    compareText(schemaPath(left), schemaPath(right))
  );
}

// Gives each object of the schema its name. A module's names start at its roots: its top-level nodes, and the nodes
// that it adds to other modules. A root that is the same in several places is named once.
import { basename } from "node:path";
import { MAX_SDK_OBJECTS } from "../limits.js";
import { fail } from "../model-error.js";
import type { CompiledNode, CompiledSchema, SourcePosition } from "../schema.js";
import { groupBy } from "./collections.js";
import { isChoiceOrCase, memberName, type ParentNode, rootNode } from "./layout.js";
import { compareText, pascalCase, pathName } from "./names.js";
import type { Tables } from "./tables.js";

/** A container, list, operation, input, output, notification or structure, where it stands in the data tree. */
export interface Site {
  readonly node: ParentNode;
  /** The nodes from the top down to this one, without choices and cases. */
  readonly lineage: readonly ParentNode[];
}

export interface Place extends Site {
  /** Unique among the names of the node's module. */
  readonly name: string;
}

/** A root, with every site where it has the same shape. Its bindings refer to the first. */
export interface Root {
  readonly place: Place;
  readonly sites: readonly Site[];
}

interface RootSite extends Site {
  /** Of the outermost statement that the module adds there, which may be a case. */
  readonly position: SourcePosition;
}

export class Places {
  /** The datastore. */
  readonly root: Place;
  readonly roots: Root[] = [];
  /** All but the datastore, parents first. */
  readonly all: Place[] = [];
  readonly #tables: Tables;
  readonly #rootsByShape = new Map<string, Place>();
  readonly #children = new Map<Place, Map<CompiledNode, Place>>();

  constructor(schema: CompiledSchema, tables: Tables) {
    this.#tables = tables;
    this.root = { node: rootNode(schema), lineage: [], name: "Datastore" };
    const rootsInOrder = rootSites(this.root, this.root.node).sort(inSourceOrder);
    const sitesByShape = groupBy(rootsInOrder, ({ node }) => this.#shapeOf(node));
    const taken = new Set<string>();
    for (const [shape, sites] of sitesByShape) this.#rootsByShape.set(shape, this.#addRoot(sites, taken));
  }

  childOf(parent: Place, node: ParentNode): Place {
    return this.#children.get(parent)?.get(node) ?? this.#rootsByShape.get(this.#shapeOf(node))!;
  }

  /** The place and those below it in the same module. */
  under(place: Place, found: Place[] = []): Place[] {
    found.push(place);
    for (const child of this.#children.get(place)?.values() ?? []) this.under(child, found);
    return found;
  }

  #shapeOf(node: ParentNode): string {
    return `${memberName(node, "")} ${this.#tables.shapeOf(node)}`;
  }

  #addRoot(sites: readonly RootSite[], taken: Set<string>): Place {
    // What can be written is what users validate, so a binding prefers configuration.
    const { node, lineage } = sites.find((site) => site.node.config) ?? sites[0]!;
    const qualifiedName = memberName(node, "");
    const name = taken.has(qualifiedName) ? pathName(memberNames(lineage)) : pascalCase(node.name);
    taken.add(qualifiedName);
    const place = this.#add({ node, lineage, name });
    const others = sites.filter((site) => site.lineage !== lineage);
    this.roots.push({ place, sites: [place, ...others] });
    return place;
  }

  #add(place: Place): Place {
    if (this.all.push(place) > MAX_SDK_OBJECTS) {
      fail(place.lineage[0]!, `the SDK would have more types than the limit of ${MAX_SDK_OBJECTS}`);
    }
    const children = new Map<CompiledNode, Place>();
    for (const node of parentsIn(place.node).filter(({ module }) => module === place.node.module)) {
      const name = `${place.name}_${pascalCase(node.name)}`;
      children.set(node, this.#add({ node, lineage: [...place.lineage, node], name }));
    }
    this.#children.set(place, children);
    return place;
  }
}

/** The children that have children, with choices and cases flattened away. */
export function parentsIn(parent: ParentNode): ParentNode[] {
  return parent.children.flatMap((node) =>
    !("children" in node) ? [] : isChoiceOrCase(node) ? parentsIn(node) : node,
  );
}

export function memberNames(lineage: readonly CompiledNode[]): string[] {
  return lineage.map((node, index) => memberName(node, lineage[index - 1]?.module ?? ""));
}

export function schemaPath({ lineage }: Site): string {
  return `/${memberNames(lineage).join("/")}`;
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

// Gives each object of the schema its name, which is its path from the root that it stands under.
import { getHeapStatistics } from "node:v8";
import { MAX_SDK_OBJECTS } from "../limits.js";
import { fail } from "../model-error.js";
import type { CompiledNode, CompiledSchema } from "../schema.js";
import { isChoiceOrCase, type ParentNode, rootNode } from "./layout.js";
import { pascalCase } from "./names.js";
import { namedRoots, type Site } from "./roots.js";

export interface Place extends Site {
  /** Unique among the names of the node's module. */
  readonly name: string;
}

/** A root, with every site where it has the same shape. */
export interface Root {
  readonly place: Place;
  readonly sites: readonly Site[];
}

/** About what generating takes for each object, the compiled schema included. */
const HEAP_BYTES_PER_OBJECT = 20_000;

export class Places {
  /** The datastore. */
  readonly root: Place;
  readonly roots: Root[] = [];
  /** All but the datastore, parents first. */
  readonly all: Place[] = [];
  /** Running out of heap would end the process with no advice. */
  readonly #limit = Math.max(MAX_SDK_OBJECTS, Math.floor(getHeapStatistics().heap_size_limit / HEAP_BYTES_PER_OBJECT));
  readonly #rootsByNode = new Map<CompiledNode, Place>();
  readonly #children = new Map<Place, Map<CompiledNode, Place>>();

  constructor(schema: CompiledSchema) {
    this.root = { node: rootNode(schema), lineage: [], name: "Datastore" };
    for (const { name, sites } of namedRoots(this.root.node)) {
      const place = this.#add({ node: sites[0].node, lineage: sites[0].lineage, name });
      this.roots.push({ place, sites });
      for (const { node } of sites) this.#rootsByNode.set(node, place);
    }
  }

  childOf(parent: Place, node: ParentNode): Place {
    return this.#children.get(parent)?.get(node) ?? this.#rootsByNode.get(node)!;
  }

  /** The place and those below it in the same module. */
  under(place: Place, found: Place[] = []): Place[] {
    found.push(place);
    for (const child of this.#children.get(place)?.values() ?? []) this.under(child, found);
    return found;
  }

  #add(place: Place): Place {
    if (this.all.push(place) > this.#limit) {
      const advice = "choose the subtrees that you need with --path, or raise Node's --max-old-space-size";
      fail(place.lineage[0]!, `the SDK would have more types than the limit of ${this.#limit}; ${advice}`);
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

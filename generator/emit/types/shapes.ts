// Finds the objects that have the same type. One of them declares it, and the others are aliases.
import { perNode } from "../../../runtime/yang/schema.js";
import type { CompiledNode } from "../../schema.js";
import { isChoiceOrCase, isObjectNode, keysOf, type ParentNode } from "../layout.js";
import { type Place, type Places, parentsIn } from "../places.js";
import type { Tables } from "../tables.js";
import type { LeafTypes } from "./leaf-types.js";

export class Shapes {
  readonly #places: Places;
  readonly #tables: Tables;
  readonly #leafTypes: LeafTypes;
  readonly #ids = new Map<string, number>();
  readonly #owners = new Map<number, Place>();

  constructor(places: Places, tables: Tables, leafTypes: LeafTypes) {
    this.#places = places;
    this.#tables = tables;
    this.#leafTypes = leafTypes;
    // The datastore has no owner but itself, yet its leaves may be the only users of a set of identities.
    this.#idOf(places.root);
    for (const place of places.all.filter(({ node }) => isObjectNode(node))) {
      const owner = this.#owners.get(this.#idOf(place));
      if (!owner || place.name.length < owner.name.length) this.#owners.set(this.#idOf(place), place);
    }
  }

  /** The place with the shortest name among those of the same type. */
  ownerOf(place: Place): Place {
    return place === this.#places.root ? place : this.#owners.get(this.#idOf(place))!;
  }

  /** Whether a path builder needs to know more than the object's type: keys, state or operations, at any depth. */
  readonly hasSteps: (node: ParentNode) => boolean = perNode(
    (node) =>
      hasState(node, node.config) ||
      parentsIn(node).some(
        (child) => isOperation(child) || keysOf(child).length > 0 || (isDataParent(child) && this.hasSteps(child)),
      ),
  );

  readonly #idOf: (place: Place) => number = perNode((place) => {
    const { node } = place;
    const key = JSON.stringify([this.#tables.childrenOf(node), keysOf(node), this.#beyondTables(node, place)]);
    if (!this.#ids.has(key)) this.#ids.set(key, this.#ids.size);
    return this.#ids.get(key)!;
  });

  /** What a declaration says that the tables do not. */
  #beyondTables(group: ParentNode, place: Place): unknown[] {
    const content = (node: CompiledNode): unknown => {
      if ("type" in node) return this.#leafTypes.termsOf(node);
      if (!("children" in node)) return undefined;
      return isChoiceOrCase(node) ? this.#beyondTables(node, place) : this.#idOf(this.#places.childOf(place, node));
    };
    return group.children.map((node) => [node.description, node.reference, node.units, node.status, content(node)]);
  }
}

export function isOperation(node: CompiledNode): boolean {
  return node.kind === "rpc" || node.kind === "action";
}

function isDataParent(node: CompiledNode): boolean {
  return node.kind === "container" || node.kind === "list";
}

function hasState(group: ParentNode, isConfig: boolean): boolean {
  return (
    isConfig &&
    group.children.some((node) => !node.config || ("children" in node && isChoiceOrCase(node) && hasState(node, true)))
  );
}

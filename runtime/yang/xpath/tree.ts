// The accessible tree (RFC 7950 section 6.4.1) around a payload.
import { type JsonObject, scalarText, Unchecked } from "../data/values.js";
import { Tolerance } from "../dialect/tolerance.js";
import type { DataPath } from "../path/data-path.js";
import type { Model } from "../schema/model.js";
import { Evaluator } from "./evaluator.js";
import { Instance, type Tree } from "./instance.js";

interface Surroundings {
  /** Whether the members are the whole datastore. */
  readonly isWhole?: boolean;
  readonly isPlaceholder?: ((text: string) => boolean) | undefined;
}

/** The instance that holds `members`, below ancestors of which only the keys are known. */
export function fragmentInstance(
  tree: Tree,
  model: Model,
  parent: DataPath,
  members: JsonObject,
  { isWhole, isPlaceholder }: Surroundings,
): Instance {
  const valueAt = (depth: number): JsonObject => {
    const { node, keys = [] } = parent[depth - 1] ?? {};
    const known = keys.map((key, index) => [
      node?.keys[index]?.member,
      isPlaceholder?.(scalarText(key)) ? new Unchecked("") : key,
    ]);
    const shown = depth === parent.length ? members : {};
    return known.length === 0 ? shown : { ...Object.fromEntries(known), ...shown };
  };
  let top = new Instance(tree, undefined, model.root, -1, valueAt(0), !isWhole);
  for (const [index, { node }] of parent.entries()) top = top.adopt(node, valueAt(index + 1), true);
  top.childrenAreOpen = false;
  return top;
}

/** The parent of some whole nodes, whose own children then include their defaults. */
export function accessibleTree(model: Model, parent: DataPath, members: JsonObject): Instance {
  return fragmentInstance(new Evaluator(model, new Tolerance(model)), model, parent, members, {});
}

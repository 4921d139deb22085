// Runs both passes over a payload whose place is known.

import type { JsonObject } from "../data/values.js";
import type { DataPath } from "../path/data-path.js";
import { locate } from "../report/location.js";
import { hasTooManyErrors } from "../report/report.js";
import type { Model } from "../schema/model.js";
import type { Choice, SchemaNode } from "../schema/schema-node.js";
import { DROPPED } from "../xpath/instance.js";
import { checkConstraints } from "./constraints.js";
import type { Context } from "./context.js";
import { withoutDeleted } from "./edits.js";
import type { KnownRoot } from "./members.js";
import type { StructureCheck } from "./structure.js";

/** Some nodes, as they would be stored in their parent: lists are arrays, and names are relative to it. */
export interface Document {
  readonly parent: DataPath;
  /** The parent's schema node. */
  readonly node: SchemaNode;
  readonly members: JsonObject;
  /** The name to write the root under: that of a NETCONF operation, whose input it is. */
  readonly rootName?: string;
}

export function parentNode(model: Model, parent: DataPath): SchemaNode {
  return parent.at(-1)?.node ?? model.root;
}

/** `isWhole` says that the members are all there is in the datastore. Returns them normalised. */
export function checkMembers(
  context: Context,
  structure: StructureCheck,
  { parent, node, members }: Document,
  isWhole: boolean,
  root?: KnownRoot,
): JsonObject {
  const isClosed = isWhole && !context.isPartial;
  const { strict, type } = context.options;
  // A document need not hold the mandatory nodes of modules it is silent on, unless it is a strict, whole configuration.
  const isDemanded = (item: SchemaNode | Choice, shown: JsonObject): boolean => {
    const names = Object.keys(shown);
    const speaksOfModule = names.length === 0 || names.some((name) => name.startsWith(`${item.module}:`));
    return isClosed && (speaksOfModule || (strict === true && type === "config"));
  };
  const checked = structure.payload(locate(undefined, node), members, isDemanded, root);
  try {
    const remaining = context.operation ? withoutDeleted(node, checked, true) : checked;
    checkConstraints(context, parent, remaining, isClosed ? (item) => isDemanded(item, checked) : undefined);
  } catch (error) {
    if (error !== DROPPED || !hasTooManyErrors(context.report)) throw error;
  }
  return checked;
}

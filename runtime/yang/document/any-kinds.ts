// What the standards put in their anydata and anyxml nodes, which they say only in prose.
import type { EditOperation, PayloadType } from "../check/context.js";
import { isObject } from "../data/values.js";
import type { Location } from "../report/location.js";

/** "datastore" kinds hold top-level nodes. Any other anydata may hold anything. */
export type AnyKind =
  | { readonly holds: "datastore"; readonly type: PayloadType; readonly operation?: EditOperation }
  /** The value of an edit, at its `target`. */
  | { readonly holds: "target"; readonly target: string }
  /** Names that select data, or that no module describes. */
  | { readonly holds: "no-data" }
  /** The value in a YANG Patch, whose target is relative to a URL. Whoever applies the patch checks it. */
  | { readonly holds: "patch-value" }
  | { readonly holds: "anything" };

const FILTERED_DATA = [
  "ietf-netconf:data",
  "ietf-netconf-nmda:data",
  "ietf-yang-push:datastore-contents",
  "ietf-yang-instance-data:content-data",
];
const CONFIGURATION = ["ietf-netconf:config", "ietf-netconf-nmda:config"];
const NO_DATA = /^ietf-[\w-]+:(?:filter|(?:[\w-]+-)?subtree-filter|error-info)$/;

export function kindOfAny({ node, parent }: Location): AnyKind {
  const { qualifiedName } = node;
  const siblings = isObject(parent?.entry) ? parent.entry : {};
  if (FILTERED_DATA.includes(qualifiedName)) return { holds: "datastore", type: "partial" };
  if (CONFIGURATION.includes(qualifiedName)) {
    if (node.parent?.kind !== "input") return { holds: "datastore", type: "config" };
    return {
      holds: "datastore",
      type: "edit",
      operation: siblings["default-operation"] === "replace" ? "replace" : "merge",
    };
  }
  if (qualifiedName === "ietf-yang-patch:value") return { holds: "patch-value" };
  const { target } = siblings;
  if (qualifiedName === "ietf-yang-push:value" && typeof target === "string") return { holds: "target", target };
  return { holds: NO_DATA.test(qualifiedName) ? "no-data" : "anything" };
}

// The places that a payload could belong at, from its URL or else from the name of its root.
import type { CheckOptions } from "../check/context.js";
import { skipsUnknown } from "../check/members.js";
import { type BareDiagnostic, errorDiagnostic } from "../data/diagnostics.js";
import { Tolerance } from "../dialect/tolerance.js";
import { pathTo } from "../path/data-path.js";
import type { WrittenNode } from "../path/unknown-node.js";
import type { Model } from "../schema/model.js";
import { isOperation, type SchemaNode } from "../schema/schema-node.js";
import { quote } from "../text/printable.js";
import { searchRoot } from "./search.js";
import { type Place, placeAtTarget, type Target } from "./target.js";

/** What placing needs to know of a payload. */
export interface PayloadRoot {
  /** The first root, inside any wrappers. */
  readonly root: WrittenNode | undefined;
  /** Whether that root has nodes inside it, and so is no leaf. */
  readonly rootHoldsNodes: boolean;
}

/** At least one place, likeliest first; or why there is none. */
export function candidatePlaces(
  model: Model,
  { root, rootHoldsNodes }: PayloadRoot,
  target: Target | undefined,
  options: CheckOptions,
): Place[] | BareDiagnostic {
  if (!root) return placeOfNothing(target);
  const { strict, type } = options;
  const tolerance = new Tolerance(model, strict);
  if (target) {
    const place = placeAtTarget(model, tolerance, target, root);
    if ("parent" in place) return [place];
    // The first pass skips such a root, or takes it as mounted data.
    const node = target.path.at(-1)?.node;
    const holdsChildren = target.method === "POST" || target.method === undefined || !node;
    const isLeftToPass = place.tag.startsWith("unknown") && (skipsUnknown(model, options, root) || node?.isMountPoint);
    return holdsChildren && isLeftToPass ? [{ parent: target.path, root: undefined }] : place;
  }
  const nodes = searchRoot(model, tolerance, root);
  if (!Array.isArray(nodes)) return skipsUnknown(model, options, root) ? [{ parent: [], root: undefined }] : nodes;
  const usable = nodes.filter((node) => type === undefined || node.inDatastore);
  if (usable.length === 0) return errorDiagnostic("unknown-element", `${quote(root.name)} is not datastore content`);
  const holders = rootHoldsNodes ? usable.filter((node) => !node.type) : [];
  return (holders.length > 0 ? holders : usable).map(placeOf);
}

/** An empty payload is an empty datastore, or a call with no input. */
function placeOfNothing(target: Target | undefined): Place[] | BareDiagnostic {
  const { path = [], method } = target ?? {};
  const needsNode = !isOperation(path.at(-1)?.node) && (path.length > 0 || method === "POST");
  return needsNode
    ? errorDiagnostic("malformed-message", "the payload holds no node")
    : [{ parent: path, root: undefined }];
}

/** NETCONF names an operation where RESTCONF names its input. */
export function placeOf(node: SchemaNode): Place {
  const root = isOperation(node) ? node.child("input")! : node;
  return { parent: pathTo(root.parent!), root };
}

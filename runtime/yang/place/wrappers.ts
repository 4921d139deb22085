// The NETCONF and RESTCONF envelopes that a saved payload may still be in.
import type { Tolerance } from "../dialect/tolerance.js";
import type { WrittenNode } from "../path/unknown-node.js";
import type { Model } from "../schema/model.js";
import { ietfNamespace, NETCONF_NAMESPACE, YANG_NAMESPACE } from "../schema/protocol-annotations.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { nodesNamed } from "./search.js";

const PROTOCOL_MODULES = ["ietf-restconf", "ietf-netconf", "ietf-netconf-nmda", "ietf-notification"];
const PROTOCOL_NAMESPACES = [
  NETCONF_NAMESPACE,
  "urn:ietf:params:xml:ns:netconf:notification:1.0",
  ...PROTOCOL_MODULES.map(ietfNamespace),
];
const WRAPPER_NAMES = ["data", "config", "rpc-reply", "rpc", "notification"];

/** A notification's envelope holds this beside the notification. */
export const EVENT_TIME = "eventTime";

/** RFC 7950 section 7.15.2. */
export function isActionWrapper({ name, module, namespace }: WrittenNode): boolean {
  return name === "action" && (namespace === YANG_NAMESPACE || module === "yang");
}

/** `first` is the first thing inside. A bare `data` or `config` may also be a node of the model. */
export function isWrapper(
  model: Model,
  tolerance: Tolerance,
  outer: WrittenNode,
  first: WrittenNode | undefined,
): boolean {
  const { name, module, namespace } = outer;
  if (isActionWrapper(outer) || tolerance.isVendorWrapper(name, namespace)) return true;
  if (!WRAPPER_NAMES.includes(name)) return false;
  if (PROTOCOL_NAMESPACES.includes(namespace ?? "") || PROTOCOL_MODULES.includes(module ?? "")) return true;
  if (module !== undefined || namespace || first === undefined) return false;
  if (name.startsWith("rpc") && nodesNamed(model.root, name).length === 0) return true;
  if (first.module === undefined) {
    if (name === "rpc-reply") return first.name === "data";
    // Then the first thing is in a module that is not loaded, which is the error to give.
    return Boolean(first.namespace) && nodesNamed(model.root, name).length === 0;
  }
  if (model.root.childIn(first.module, first.name)) return true;
  const couldBeOuter = (node: SchemaNode): boolean =>
    node.parent === model.root || node.children.some((child) => child.name === first.name);
  return (
    nodesNamed(model.root, first.name).some((node) => !node.type) && !nodesNamed(model.root, name).some(couldBeOuter)
  );
}

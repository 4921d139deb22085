// The NETCONF and RESTCONF envelopes that a saved payload may still be in.
import type { WrittenNode } from "../path/unknown-node.js";
import type { Model } from "../schema/model.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { nodesNamed } from "./search.js";

const PROTOCOL_MODULES = ["ietf-restconf", "ietf-netconf", "ietf-netconf-nmda"];
const PROTOCOL_NAMESPACES = [
  "urn:ietf:params:xml:ns:netconf:base:1.0",
  "urn:ietf:params:xml:ns:netconf:notification:1.0",
  ...PROTOCOL_MODULES.map((module) => `urn:ietf:params:xml:ns:yang:${module}`),
];
const WRAPPER_NAMES = ["data", "config", "rpc-reply", "rpc", "notification"];

/** A notification's envelope holds this beside the notification. */
export const EVENT_TIME = "eventTime";

/** `first` is the first thing inside. A bare `data` or `config` may also be a node of the model. */
export function isWrapper(model: Model, outer: WrittenNode, first: WrittenNode | undefined): boolean {
  const { name, module, namespace } = outer;
  if (!WRAPPER_NAMES.includes(name)) return false;
  if (PROTOCOL_NAMESPACES.includes(namespace ?? "") || PROTOCOL_MODULES.includes(module ?? "")) return true;
  if (module !== undefined || namespace || first === undefined) return false;
  if (first.module === undefined) return name === "rpc-reply" && first.name === "data";
  if (model.root.childIn(first.module, first.name)) return true;
  const couldBeOuter = (node: SchemaNode): boolean =>
    node.parent === model.root || node.children.some((child) => child.name === first.name);
  return (
    nodesNamed(model.root, first.name).some((node) => !node.type) && !nodesNamed(model.root, name).some(couldBeOuter)
  );
}

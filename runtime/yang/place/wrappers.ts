// The NETCONF and RESTCONF envelopes that a saved payload may still be in.
import type { WrittenNode } from "../check/unknown-node.js";
import type { Model } from "../model.js";

const PROTOCOL_MODULES = ["ietf-restconf", "ietf-netconf", "ietf-netconf-nmda"];
const PROTOCOL_NAMESPACES = [
  "urn:ietf:params:xml:ns:netconf:base:1.0",
  "urn:ietf:params:xml:ns:netconf:notification:1.0",
  ...PROTOCOL_MODULES.map((module) => `urn:ietf:params:xml:ns:yang:${module}`),
];
const WRAPPER_NAMES = ["data", "config", "rpc-reply", "rpc", "notification"];

/** A notification's envelope holds this beside the notification. */
export const EVENT_TIME = "eventTime";

/** `first` is the first thing inside. A bare `data` or `config` is a wrapper only around a top-level node. */
export function isWrapper(model: Model, outer: WrittenNode, first: WrittenNode | undefined): boolean {
  const { name, module, namespace } = outer;
  if (!WRAPPER_NAMES.includes(name)) return false;
  if (PROTOCOL_NAMESPACES.includes(namespace ?? "") || PROTOCOL_MODULES.includes(module ?? "")) return true;
  if (module !== undefined || namespace || first === undefined) return false;
  return first.module === undefined
    ? name === "rpc-reply" && first.name === "data"
    : model.root.childIn(first.module, first.name) !== undefined;
}

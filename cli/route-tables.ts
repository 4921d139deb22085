import { model } from "../generated/model.js";
import type { Family } from "../runtime/bgp/model.js";
import { ROUTES_MEMBER } from "../runtime/rib/locations.js";
import type { SchemaNode } from "../runtime/yang/schema.js";

/** The namespace of what `decode --format xml` puts around the routes. */
export const MESSAGES_NAMESPACE = "urn:yangcast:messages";

/** The container of a family's routes in the bundled model. It is the same in every RIB. */
export function tableNode(family: Family): SchemaNode {
  return model.node(`/bgp-rib:application-rib/tables/${ROUTES_MEMBER[family]}`);
}

import { model } from "../../generated/model.js";
import { FAMILY } from "../bgp/families.js";
import type { RouteFamily } from "../bgp/model.js";
import type { SchemaNode } from "../yang/schema.js";

/** The namespace of what `decode --format xml` puts around the routes. */
export const MESSAGES_NAMESPACE = "urn:yangcast:messages";

/** The container of a family's routes in the bundled model. It is the same in every RIB. */
export function tableNode(family: RouteFamily): SchemaNode {
  return model.node(`/bgp-rib:application-rib/tables/${FAMILY[family].container}`);
}

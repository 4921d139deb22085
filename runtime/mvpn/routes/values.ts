// The plain values that builders give and summaries read.
import type { AnyRoute, Attributes } from "../../bgp/model.js";

/** An entry of a VPN-IP table. Only SAFI 128 has labels. */
export interface VpnRoute {
  "route-key": string;
  "path-id": number;
  "route-distinguisher"?: string;
  prefix?: string;
  "label-stack"?: { "label-value"?: number }[];
  attributes: Attributes;
}

/** A route of any family, perhaps without its keys or attributes, as a withdrawal or a partial reply has it. */
export type RouteLike = AnyRoute & Partial<Omit<VpnRoute, "attributes">>;

import { AttributeCode } from "../../bgp/attributes/codes.js";
import type { AnyAttributes } from "../../bgp/model.js";
import type { RoutePolicy } from "../config/settings.js";
import type { SessionContext } from "./context.js";
import { nextHopAddress, whyUnusable } from "./next-hop.js";

/** The attributes that these rules read, beside the next hop. */
export const READ_ON_IMPORT = [AttributeCode.AS_PATH, AttributeCode.ORIGINATOR_ID, AttributeCode.CLUSTER_LIST];

/** Why routes with these attributes are wrong, if they are. A loop is no error: a reflector sends them all the time. */
export function whyInvalid(attributes: AnyAttributes, context: SessionContext): string | undefined {
  const { policy } = context.settings;
  const nextHop = nextHopAddress(attributes);
  if (policy.role === "ebgp") {
    if (!isPathFrom(context.agreement.peerAs, attributes)) return "the AS path does not start with the peer's AS";
    // RFC 4271 section 6.3.
    if (nextHop === context.localAddress || policy.ownAddresses.includes(nextHop)) {
      return `the next hop ${nextHop} is our own address`;
    }
  }
  return whyUnusable(nextHop);
}

/** Whether a route has been here before: through our AS (RFC 4271), or from us or our cluster (RFC 4456). */
export function isLoop(attributes: AnyAttributes, policy: RoutePolicy): boolean {
  if (attributes["originator-id"]?.originator === policy.routerId) return true;
  if (attributes["cluster-id"]?.cluster?.some((id) => isOurCluster(id, policy))) return true;
  let visits = 0;
  for (const segment of attributes["as-path"]?.segments ?? []) {
    for (const as of segment["as-sequence"] ?? segment["as-set"] ?? []) {
      if (as === policy.localAs || as === policy.speakerAs) visits++;
    }
  }
  return visits > policy.allowOwnAs;
}

/** An external peer must put its own AS first (RFC 4271 section 6.3), and is in no confederation with us. */
function isPathFrom(peerAs: number, attributes: AnyAttributes): boolean {
  const segments = attributes["as-path"]?.segments ?? [];
  return segments[0]?.["as-sequence"]?.[0] === peerAs && !segments.some((each) => each["yangcast-mvpn:confederation"]);
}

function isOurCluster(id: string, { clusterId, ownClusters }: RoutePolicy): boolean {
  return id === clusterId || (ownClusters.size > 0 && [...ownClusters.values()].includes(id));
}

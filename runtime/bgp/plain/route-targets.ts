import { encodeBase64 } from "../../yang/text.js";
import { COMMUNITY_SIZE, CommunityCode } from "../attributes/extended-communities.js";
import type { ExtendedCommunity } from "../model.js";
import { formatRouter, IPV4_SIZE } from "../octets/address.js";
import { u16At } from "../octets/reader.js";

/** Extended communities that are all route targets, by IPv4 address or two-octet AS. */
export function readRouteTargets(bytes: Uint8Array, start: number, end: number): ExtendedCommunity[] | undefined {
  const first = start < end && (end - start) % COMMUNITY_SIZE === 0 ? readRouteTarget(bytes, start) : undefined;
  if (first === undefined) return undefined;
  const targets = [first];
  for (let at = start + COMMUNITY_SIZE; at < end; at += COMMUNITY_SIZE) {
    const target = readRouteTarget(bytes, at);
    if (target === undefined) return undefined;
    targets.push(target);
  }
  return targets;
}

function readRouteTarget(bytes: Uint8Array, at: number): ExtendedCommunity | undefined {
  switch (u16At(bytes, at)) {
    case CommunityCode.IPV4_ROUTE_TARGET: {
      const address = formatRouter(bytes, at + 2, IPV4_SIZE);
      const target = { "global-administrator": address, "local-administrator": u16At(bytes, at + 6) };
      return { transitive: true, "route-target-ipv4": target };
    }
    case CommunityCode.ROUTE_TARGET: {
      const number = encodeBase64(bytes, at + 4, at + COMMUNITY_SIZE);
      const target = { "global-administrator": u16At(bytes, at + 2), "local-administrator": number };
      return { transitive: true, "route-target-extended-community": target };
    }
    default:
      return undefined;
  }
}

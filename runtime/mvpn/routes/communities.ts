// Builders for the extended communities that multicast VPNs use.
import type { ExtendedCommunity, Ipv6Community } from "../../bgp/model.js";
import { encodeBase64 } from "../../yang/text.js";
import { bigEndian } from "./addresses.js";
import { checked, integerUpTo, type Kind, textKind } from "./arguments.js";
import { type Assigned, MAX_UINT16, MAX_UINT32, parseAssigned, parseTarget } from "./notation.js";

/** An entry of `extended-communities` or, under an IPv6 address, of `yangcast-mvpn:ipv6-extended-communities`. */
export type Community = ExtendedCommunity | Ipv6Community;

export const AS_NUMBER: Kind<number> = integerUpTo(MAX_UINT32);

export const TARGET: Kind<Assigned> = textKind(
  "a route target such as 64500:100, 64500L:100, 192.0.2.1:7 or [2001:db8::1]:7",
  parseTarget,
);

export const ROUTE_IMPORT: Kind<Assigned & { kind: "ipv4" | "ipv6" }> = textKind(
  "a PE's address and a number up to 65535, such as 192.0.2.1:7 or [2001:db8::1]:7",
  (text) => {
    const value = parseAssigned(text);
    return value?.kind === "ipv4" || value?.kind === "ipv6" ? value : undefined;
  },
);

export function routeTarget(target: string): Community {
  return targetCommunity(checked("routeTarget", "the target", target, TARGET));
}

export function targetCommunity({ kind, administrator, number }: Assigned): Community {
  switch (kind) {
    case "as2":
      return { transitive: true, "route-target-extended-community": halves(administrator, base64Of(number, 4)) };
    case "as4": {
      const common = { "as-number": administrator, "local-administrator": number };
      return { transitive: true, "as-4-route-target-extended-community": { "as-4-specific-common": common } };
    }
    case "ipv4":
      return { transitive: true, "route-target-ipv4": halves(administrator, number) };
    case "ipv6":
      return { transitive: true, "route-target": halves(administrator, number) };
  }
}

/** Names a PE and one of its VRFs (RFC 6514, section 7). */
export function vrfRouteImport(vrf: string): Community {
  const { kind, administrator, number } = checked("vrfRouteImport", "the VRF", vrf, ROUTE_IMPORT);
  if (kind === "ipv6") return { transitive: true, "vrf-route-import": halves(administrator, number) };
  const common = { "inet4-specific-extended-community-common": halves(administrator, base64Of(number, 2)) };
  return { transitive: true, "vrf-route-import-extended-community": common };
}

/** The AS of the PE that originates the route (RFC 6514, section 6). */
export function sourceAs(as: number): Community {
  const value = { "global-administrator": checked("sourceAs", "the AS", as, AS_NUMBER) };
  return as > MAX_UINT16
    ? { transitive: true, "source-as-4-extended-community": value }
    : { transitive: true, "source-as-extended-community": value };
}

export function isIpv6Community(community: Community): community is Ipv6Community {
  return ["route-target", "route-origin", "vrf-route-import", "raw"].some((member) => member in community);
}

function halves<Global, Local>(
  owner: Global,
  value: Local,
): { "global-administrator": Global; "local-administrator": Local } {
  return { "global-administrator": owner, "local-administrator": value };
}

function base64Of(number: number, size: number): string {
  return encodeBase64(bigEndian(number, size));
}

// Attributes that are well formed on their own, but that a receiver must refuse in their context.
import type { AnyAttributes, AnyNlri, AnyTunnel, PeLabel } from "../model.js";
import { originatorOf } from "../nlri/route-types.js";
import { addressSize, isUnicast, versionName } from "../octets/address.js";
import type { ValueError } from "../octets/writer.js";
import { AttributeCode } from "./codes.js";
import { tunnelAddress } from "./pmsi-tunnel.js";

/** `at` starts inside `attributes`. */
interface Conflict extends ValueError {
  readonly code: AttributeCode;
}

const EXTENSION_FLAG = 0x40;
const ADDITIONAL_FLAGS_COMMUNITY = "03:07";

export function nextHopOf(attributes: AnyAttributes): string | undefined {
  return (attributes["ipv4-next-hop"] ?? attributes["ipv6-next-hop"])?.global;
}

export function tunnelConflict(attributes: AnyAttributes): Conflict | undefined {
  const tunnel = attributes["pmsi-tunnel"];
  const reason = tunnel && (familyConflict(tunnel, attributes) ?? flagConflict(tunnel, attributes));
  return reason === undefined ? undefined : { code: AttributeCode.PMSI_TUNNEL, at: ["pmsi-tunnel"], reason };
}

function familyConflict(tunnel: AnyTunnel, attributes: AnyAttributes): string | undefined {
  const address = tunnelAddress(tunnel);
  const nextHop = nextHopOf(attributes);
  if (address === undefined || nextHop === undefined || addressSize(address) === addressSize(nextHop)) return undefined;
  return `the tunnel is ${versionName(addressSize(address))} but the next hop is ${versionName(addressSize(nextHop))}`;
}

function flagConflict(tunnel: AnyTunnel, attributes: AnyAttributes): string | undefined {
  if (((tunnel["yangcast-mvpn:other-flags"] ?? 0) & EXTENSION_FLAG) === 0) return undefined;
  const found = attributes["extended-communities"]?.some((community) =>
    community["yangcast-mvpn:raw-extended-community"]?.startsWith(ADDITIONAL_FLAGS_COMMUNITY),
  );
  return found ? undefined : "the tunnel's extension flag needs an extended community of type 0x0307";
}

/** The size of the addresses in a route's PE Distinguisher Labels: its originator's, or else its next hop's. */
export function peAddressSize(route: AnyNlri, attributes: AnyAttributes): number {
  return addressSize(originatorOf(route) ?? nextHopOf(attributes) ?? "");
}

export function peFamilyConflict(route: AnyNlri, attributes: AnyAttributes): Conflict | undefined {
  const first = peLabelsOf(attributes)?.[0]?.["pe-address"];
  if (first === undefined) return undefined;
  const expected = peAddressSize(route, attributes);
  if (addressSize(first) === expected) return undefined;
  const model = originatorOf(route) === undefined ? "next hop" : "originating router";
  return peConflict(0, `PE addresses must be ${versionName(expected)}, as the route's ${model} is`);
}

export function peUnicastConflict(attributes: AnyAttributes): Conflict | undefined {
  const index = peLabelsOf(attributes)?.findIndex((entry) => !isUnicast(entry["pe-address"])) ?? -1;
  return index < 0 ? undefined : peConflict(index, "a PE address is not unicast");
}

function peLabelsOf(attributes: AnyAttributes): readonly PeLabel[] | undefined {
  return attributes["pe-distinguisher-labels-attribute"]?.["pe-distinguisher-label-attribute"];
}

function peConflict(index: number, reason: string): Conflict {
  const at = ["pe-distinguisher-labels-attribute", "pe-distinguisher-label-attribute", index, "pe-address"];
  return { code: AttributeCode.PE_DISTINGUISHER_LABELS, at, reason };
}

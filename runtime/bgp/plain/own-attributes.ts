// What a PE sends with its own routes inside its AS: ORIGIN, an empty AS_PATH, LOCAL_PREF, route targets and perhaps a
// tunnel. Only when the members are known beforehand can `attributes` itself be a literal.
import { AttributeCode, requiredFlags } from "../attributes/codes.js";
import { attributeEnd, SHORT_HEADER } from "../attributes/frame.js";
import { ORIGINS } from "../attributes/read.js";
import { ATTRIBUTES_AT } from "../header.js";
import type { Attributes } from "../model.js";
import { formatRouter, IPV4_SIZE } from "../octets/address.js";
import { u32At } from "../octets/reader.js";
import { readRouteTargets } from "./route-targets.js";
import { readPlainTunnel } from "./tunnel.js";

const { ORIGIN, AS_PATH, LOCAL_PREF, EXTENDED_COMMUNITIES, PMSI_TUNNEL } = AttributeCode;

/** The attributes are in order of code, but for MP_REACH_NLRI, at `reach`, which may also be the first. */
export function readOwnAttributes(bytes: Uint8Array, reach: number, nextHopAt: number): Attributes | undefined {
  const originAt = reach === ATTRIBUTES_AT ? attributeEnd(bytes, reach) : ATTRIBUTES_AT;
  const pathAt = originAt + SHORT_HEADER + 1;
  const prefAt = pathAt + SHORT_HEADER;
  const prefEnd = prefAt + SHORT_HEADER + 4;
  const targetsAt = reach === prefEnd ? attributeEnd(bytes, reach) : prefEnd;
  if (bytes[nextHopAt] !== IPV4_SIZE || endOf(bytes, originAt, ORIGIN) !== pathAt) return undefined;
  if (endOf(bytes, pathAt, AS_PATH) !== prefAt || endOf(bytes, prefAt, LOCAL_PREF) !== prefEnd) return undefined;
  const tunnelAt = endOf(bytes, targetsAt, EXTENDED_COMMUNITIES);
  if (tunnelAt === undefined) return undefined;
  const hasTunnel = tunnelAt !== bytes.length;
  if (hasTunnel && endOf(bytes, tunnelAt, PMSI_TUNNEL) !== bytes.length) return undefined;

  const value = ORIGINS[bytes[originAt + SHORT_HEADER]!];
  const targets = readRouteTargets(bytes, targetsAt + SHORT_HEADER, tunnelAt);
  if (value === undefined || targets === undefined) return undefined;
  const nextHop = { global: formatRouter(bytes, nextHopAt + 1, IPV4_SIZE) };
  const origin = { value };
  const pref = { pref: u32At(bytes, prefAt + SHORT_HEADER) };
  if (!hasTunnel) return { "ipv4-next-hop": nextHop, origin, "local-pref": pref, "extended-communities": targets };
  const tunnel = readPlainTunnel(bytes, tunnelAt + SHORT_HEADER, bytes.length, IPV4_SIZE);
  if (tunnel === undefined) return undefined;
  return {
    "ipv4-next-hop": nextHop,
    origin,
    "local-pref": pref,
    "extended-communities": targets,
    "pmsi-tunnel": tunnel,
  };
}

/** The end of the attribute at `at`, if it has this code, exactly the flags it needs and a short header. */
function endOf(bytes: Uint8Array, at: number, code: AttributeCode): number | undefined {
  if (at + SHORT_HEADER > bytes.length || bytes[at] !== requiredFlags(code) || bytes[at + 1] !== code) return undefined;
  return at + SHORT_HEADER + bytes[at + 2]!;
}

// Known attributes in any order. The commonest values are read here, and the rest by the full reader.
import { AttributeCode } from "../attributes/codes.js";
import { tunnelConflict } from "../attributes/conflicts.js";
import { attributeEnd, hasUsualFlags, readSpan, valueStart } from "../attributes/frame.js";
import { ORIGINS, Reading, readAttribute } from "../attributes/read.js";
import { DecodeError, Verdicts } from "../errors.js";
import { ATTRIBUTES_AT } from "../header.js";
import type { AnyAttributes, Attributes } from "../model.js";
import { formatRouter, IPV4_SIZE } from "../octets/address.js";
import { Reader, u32At } from "../octets/reader.js";
import type { DecodeOptions } from "../options.js";
import { readRouteTargets } from "./route-targets.js";
import { readPlainTunnel } from "./tunnel.js";

const { ORIGIN, AS_PATH, NEXT_HOP, MULTI_EXIT_DISC, LOCAL_PREF, ORIGINATOR_ID, CLUSTER_LIST } = AttributeCode;
const { MP_REACH_NLRI, MP_UNREACH_NLRI, EXTENDED_COMMUNITIES, AS4_PATH, AS4_AGGREGATOR } = AttributeCode;
const { PMSI_TUNNEL, PE_DISTINGUISHER_LABELS } = AttributeCode;

// Sets of attributes, with a bit for each code. Every known code is below 31.
const MANDATORY = (1 << ORIGIN) | (1 << AS_PATH);
/** Reading these depends on the rest of the message. */
const NEVER_PLAIN = (1 << MP_UNREACH_NLRI) | (1 << AS4_PATH) | (1 << AS4_AGGREGATOR) | (1 << PE_DISTINGUISHER_LABELS);

export function readPlainAttributes(
  bytes: Uint8Array,
  nextHopAt: number,
  options: DecodeOptions,
): Attributes | undefined {
  const nextHopSize = bytes[nextHopAt]!;
  const nextHop = { global: formatRouter(bytes, nextHopAt + 1, nextHopSize) };
  const attributes: AnyAttributes = {};
  if (nextHopSize === IPV4_SIZE) attributes["ipv4-next-hop"] = nextHop;
  else attributes["ipv6-next-hop"] = nextHop;

  let seen = 0;
  let reading: Reading | undefined;
  for (let at = ATTRIBUTES_AT; at < bytes.length; at = attributeEnd(bytes, at)) {
    if (valueStart(bytes, at) > bytes.length || attributeEnd(bytes, at) > bytes.length) return undefined;
    const bit = 1 << bytes[at + 1]!;
    if (!hasUsualFlags(bytes, at) || (seen | NEVER_PLAIN) & bit) return undefined;
    seen |= bit;
    if (readCommonValue(bytes, at, nextHopSize, attributes)) continue;
    reading ??= new Reading(options.fourOctetAs, attributes);
    if (!readAnyValue(bytes, at, options, reading)) return undefined;
  }
  if ((seen & MANDATORY) !== MANDATORY) return undefined;
  // A tunnel that was read here has no conflict.
  if (reading !== undefined && tunnelConflict(attributes) !== undefined) return undefined;
  return attributes as Attributes;
}

/** False when the attribute at `start` is left unread. */
function readCommonValue(bytes: Uint8Array, start: number, nextHopSize: number, into: AnyAttributes): boolean {
  const at = valueStart(bytes, start);
  const end = attributeEnd(bytes, start);
  const isWord = end - at === 4;
  switch (bytes[start + 1]) {
    case MP_REACH_NLRI:
    case NEXT_HOP:
      return true;
    case ORIGIN: {
      const value = end - at === 1 ? ORIGINS[bytes[at]!] : undefined;
      if (value !== undefined) into.origin = { value };
      return value !== undefined;
    }
    case AS_PATH:
      return at === end;
    case MULTI_EXIT_DISC:
      if (isWord) into["multi-exit-disc"] = { med: u32At(bytes, at) };
      return isWord;
    case LOCAL_PREF:
      if (isWord) into["local-pref"] = { pref: u32At(bytes, at) };
      return isWord;
    case ORIGINATOR_ID:
      if (isWord) into["originator-id"] = { originator: formatRouter(bytes, at, IPV4_SIZE) };
      return isWord;
    case CLUSTER_LIST:
      if (isWord) into["cluster-id"] = { cluster: [formatRouter(bytes, at, IPV4_SIZE)] };
      return isWord;
    case EXTENDED_COMMUNITIES: {
      const targets = readRouteTargets(bytes, at, end);
      if (targets !== undefined) into["extended-communities"] = targets;
      return targets !== undefined;
    }
    case PMSI_TUNNEL: {
      const tunnel = readPlainTunnel(bytes, at, end, nextHopSize);
      if (tunnel !== undefined) into["pmsi-tunnel"] = tunnel;
      return tunnel !== undefined;
    }
    default:
      return false;
  }
}

/** False when the attribute at `start` has a fault. */
function readAnyValue(bytes: Uint8Array, start: number, options: DecodeOptions, reading: Reading): boolean {
  const reader = new Reader(bytes, bytes.length, Verdicts.badValue, options);
  reader.at = start;
  try {
    readAttribute(reader, readSpan(reader), reading);
    return true;
  } catch (error) {
    if (error instanceof DecodeError) return false;
    throw error;
  }
}

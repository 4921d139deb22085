import { isBareOpaqueType, peekOpaqueSize, readFec, readOpaque } from "../fec.js";
import { toHex } from "../hex.js";
import type { AnyNlri, Flat, GlobalTableKey, NlriBody, OpaqueElement } from "../model.js";
import { isAddressSize } from "../octets/address.js";
import type { Reader } from "../octets/reader.js";
import { ALL_ONES, ALL_ZEROS, hasKnownType, readRouteDistinguisher } from "./route-distinguisher.js";
import { ANY, opaqueGroupLength, ROUTE_TYPE_NAMES, RouteType } from "./route-types.js";
import { readWildcard, readWildcardGroup, wildcardPadding } from "./wildcards.js";

type Leaf = NlriBody<"leaf-a-d">;
type SelectiveHolder = Pick<AnyNlri, "s-pmsi-a-d" | "yangcast-mvpn:wildcard-s-pmsi-a-d">;

/**
 * Reads one route into its case of `into`. False when its type is unknown, and it became a raw route.
 * So does a route whose route distinguisher the model cannot hold, if `keepsRaw`.
 */
export function readNlri(reader: Reader, into: AnyNlri, keepsRaw: boolean = true): boolean {
  const type = reader.peek();
  const outerEnd = enterRoute(reader, "route");
  const start = reader.at;
  const fitsCase = !keepsRaw || hasOdlDistinguisher(reader, type);
  // A route that will be kept raw must still be well formed.
  const known = readBody(reader, type, fitsCase ? into : {});
  if (!known) reader.skip(reader.left, "route value");
  if (!known || !fitsCase) {
    into["yangcast-mvpn:raw-route"] = { "route-type": type, value: toHex(reader.bytes, start, reader.end, ":") };
  }
  leaveRoute(reader, outerEnd);
  return known;
}

function enterRoute(reader: Reader, label: string): number {
  const at = reader.take(2, "the route's type and length");
  const type = reader.bytes[at]!;
  const length = reader.bytes[at + 1]!;
  if (reader.fields) reader.note(at, label, `type ${type} (${ROUTE_TYPE_NAMES[type] ?? "unknown"}), length ${length}`);
  reader.depth++;
  return reader.narrow(length, "the route");
}

function leaveRoute(reader: Reader, outerEnd: number): void {
  reader.widen(outerEnd, "the route");
  reader.depth--;
}

/** False for a route of OpenDaylight's types whose route distinguisher its model cannot hold. */
function hasOdlDistinguisher(reader: Reader, type: number): boolean {
  if (type === RouteType.LEAF) return !startsKeyRoute(reader) || hasKnownType(reader.bytes, reader.at + 2);
  return type > RouteType.SOURCE_JOIN || hasKnownType(reader.bytes, reader.at);
}

function readBody(reader: Reader, type: number, into: AnyNlri): boolean {
  switch (type) {
    case RouteType.INTRA_AS:
      into["intra-as-i-pmsi-a-d"] = readIntraAs(reader);
      return true;
    case RouteType.INTER_AS:
      into["inter-as-i-pmsi-a-d"] = readInterAs(reader);
      return true;
    case RouteType.SELECTIVE:
      readSelective(reader, into);
      return true;
    case RouteType.LEAF:
      into["leaf-a-d"] = readLeaf(reader);
      return true;
    case RouteType.SOURCE_ACTIVE:
      into["source-active-a-d"] = readSourceActive(reader);
      return true;
    case RouteType.SHARED_JOIN:
      into["shared-tree-join"] = readJoin(reader, "rendezvous point");
      return true;
    case RouteType.SOURCE_JOIN:
      into["source-tree-join"] = readJoin(reader, "multicast source");
      return true;
    case RouteType.MLDP_SELECTIVE:
      into["yangcast-mvpn:mldp-s-pmsi-a-d"] = readMldpSelective(reader);
      return true;
    case RouteType.MLDP_LEAF:
      into["yangcast-mvpn:mldp-leaf-a-d"] = readMldpLeaf(reader);
      return true;
    case RouteType.MLDP_JOIN:
      into["yangcast-mvpn:mldp-source-tree-join"] = readMldpJoin(reader);
      return true;
    default:
      return false;
  }
}

/** The originator has no length of its own: it is the rest of the route, whatever the family (RFC 6515). */
function readOriginator(reader: Reader): string {
  return reader.address(reader.left, "originating router");
}

function readIntraAs(reader: Reader): NlriBody<"intra-as-i-pmsi-a-d"> {
  return { "route-distinguisher": readRouteDistinguisher(reader), "orig-route-ip": readOriginator(reader) };
}

function readInterAs(reader: Reader): NlriBody<"inter-as-i-pmsi-a-d"> {
  return { "route-distinguisher": readRouteDistinguisher(reader), "source-as": reader.u32("source AS") };
}

function readSelective(reader: Reader, into: SelectiveHolder): void {
  const distinguisher = readRouteDistinguisher(reader);
  const padding = wildcardPadding(reader);
  const source = readWildcard(reader, "multicast source", padding) ?? readFlowAddress(reader, "multicast source");
  if (source === ANY || reader.peek() === 0) {
    into["yangcast-mvpn:wildcard-s-pmsi-a-d"] = {
      "route-distinguisher": distinguisher,
      "multicast-source": source,
      "multicast-group": readWildcardGroup(reader, padding) ?? readFlowAddress(reader, "multicast group"),
      "orig-route-ip": readOriginator(reader),
    };
  } else if (startsOpaqueGroup(reader)) {
    into["s-pmsi-a-d"] = {
      "route-distinguisher": distinguisher,
      "multicast-source": source,
      "ldp-mp-opaque-value": readOpaqueGroup(reader),
      "orig-route-ip": readOriginator(reader),
    };
  } else {
    into["s-pmsi-a-d"] = {
      "route-distinguisher": distinguisher,
      "multicast-source": source,
      "c-g-address": readFlowAddress(reader, "multicast group"),
      "orig-route-ip": readOriginator(reader),
    };
  }
}

function readSourceActive(reader: Reader): NlriBody<"source-active-a-d"> {
  return {
    "route-distinguisher": readRouteDistinguisher(reader),
    "multicast-source": readFlowAddress(reader, "multicast source"),
    "multicast-group": readFlowAddress(reader, "multicast group"),
  };
}

function readJoin(reader: Reader, sourceLabel: string): NlriBody<"source-tree-join"> {
  const distinguisher = readRouteDistinguisher(reader);
  const as = reader.u32("source AS");
  const source = readFlowAddress(reader, sourceLabel);
  if (startsOpaqueGroup(reader)) {
    const flow = { "route-distinguisher": distinguisher, "multicast-source": source, "source-as": as };
    return { "c-multicast": { ...flow, "ldp-mp-opaque-value": readOpaqueGroup(reader) } };
  }
  return {
    "c-multicast": {
      "route-distinguisher": distinguisher,
      "multicast-source": source,
      "source-as": as,
      "c-g-address": readFlowAddress(reader, "multicast group"),
    },
  };
}

/** A length, in bits unless `perOctet` is 1, and an address. */
function readFlowAddress(reader: Reader, label: string, perOctet: number = 8): string {
  const length = reader.u8("address length");
  if (!isAddressSize(length / perOctet)) {
    reader.fail(`the ${label}'s length is ${length}, not ${4 * perOctet} or ${16 * perOctet}`, reader.at - 1);
  }
  return reader.flowAddress(length / perOctet, label);
}

function startsOpaqueGroup(reader: Reader): boolean {
  const length = reader.peek();
  if (isAddressSize(length / 8)) return false;
  if (isBareOpaqueType(reader.peek())) return !reader.strict;
  return length === opaqueGroupLength(peekOpaqueSize(reader, 1));
}

function readOpaqueGroup(reader: Reader): OpaqueElement {
  // OpenDaylight leaves the length out when it sends.
  if (!isBareOpaqueType(reader.peek())) reader.u8("group length");
  return readOpaque(reader);
}

function startsKeyRoute(reader: Reader): boolean {
  return reader.peek() >= RouteType.INTRA_AS && reader.peek() <= RouteType.SELECTIVE;
}

function readLeaf(reader: Reader): Leaf {
  const leaf: Flat<Leaf> = {};
  if (startsKeyRoute(reader)) {
    const type = reader.peek();
    const outerEnd = enterRoute(reader, "route key");
    if (type === RouteType.INTRA_AS) leaf["yangcast-mvpn:intra-as-i-pmsi-a-d"] = readIntraAs(reader);
    else if (type === RouteType.INTER_AS) leaf["inter-as-i-pmsi-a-d"] = readInterAs(reader);
    else readSelective(reader, leaf);
    leaveRoute(reader, outerEnd);
  } else {
    leaf["yangcast-mvpn:global-table"] = readGlobalTableKey(reader);
  }
  leaf["orig-route-ip"] = readOriginator(reader);
  return leaf as Leaf;
}

function readGlobalTableKey(reader: Reader): GlobalTableKey {
  const start = reader.at;
  const distinguisher = readRouteDistinguisher(reader);
  if (distinguisher !== ALL_ZEROS && distinguisher !== ALL_ONES) {
    reader.fail("the route key is neither a route of type 1, 2 or 3 nor a global table flow", start);
  }
  // RFC 7524 words these lengths in octets, unlike every other route's. Senders may use either.
  const firstLength = reader.peek() || reader.peek(1);
  const perOctet = isAddressSize(firstLength / 8) ? 8 : 1;
  const key: GlobalTableKey = {
    "route-distinguisher": distinguisher,
    "multicast-source":
      readWildcard(reader, "multicast source") ?? readFlowAddress(reader, "multicast source", perOctet),
    "multicast-group": readWildcard(reader, "multicast group") ?? readFlowAddress(reader, "multicast group", perOctet),
    "ingress-pe": readIngress(reader),
  };
  return perOctet === 8 ? { ...key, "lengths-in-bits": [null] } : key;
}

/** The ingress PE and the originator share the rest of the route evenly. */
function readIngress(reader: Reader): string {
  if (!isAddressSize(reader.left / 2)) {
    reader.fail(`the ingress PE and the originating router have ${reader.left} octets together, not 8 or 32`);
  }
  return reader.address(reader.left / 2, "ingress PE");
}

function readMldpSelective(reader: Reader): NlriBody<"yangcast-mvpn:mldp-s-pmsi-a-d"> {
  return {
    "route-distinguisher": readRouteDistinguisher(reader),
    fec: readFec(reader),
    "orig-route-ip": readOriginator(reader),
  };
}

function readMldpLeaf(reader: Reader): NlriBody<"yangcast-mvpn:mldp-leaf-a-d"> {
  if (reader.peek() !== RouteType.MLDP_SELECTIVE) {
    const flow = { "route-distinguisher": readRouteDistinguisher(reader), fec: readFec(reader) };
    return { "global-table": { ...flow, "ingress-pe": readIngress(reader) }, "orig-route-ip": readOriginator(reader) };
  }
  const outerEnd = enterRoute(reader, "route key");
  const key = readMldpSelective(reader);
  leaveRoute(reader, outerEnd);
  return { "mldp-s-pmsi-a-d": key, "orig-route-ip": readOriginator(reader) };
}

function readMldpJoin(reader: Reader): NlriBody<"yangcast-mvpn:mldp-source-tree-join"> {
  return {
    "route-distinguisher": readRouteDistinguisher(reader),
    "source-as": reader.u32("source AS"),
    fec: readFec(reader),
  };
}

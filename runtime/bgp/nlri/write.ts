import { DecodeError, Handling } from "../errors.js";
import { writeFec, writeOpaque } from "../fec.js";
import type { AnyNlri, Flat, GlobalTableKey, NlriBody, OpaqueElement } from "../model.js";
import { addressSize, versionName } from "../octets/address.js";
import { Choice } from "../octets/choice.js";
import { Reader } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import { readNlri } from "./read.js";
import { ALL_ONES, ALL_ZEROS, writeRouteDistinguisher } from "./route-distinguisher.js";
import { ANY, ANY_BIDIR, BIDIR_LENGTH, opaqueGroupLength, RouteType } from "./route-types.js";

type Leaf = Flat<NlriBody<"leaf-a-d">>;
type MldpLeaf = Flat<NlriBody<"yangcast-mvpn:mldp-leaf-a-d">>;
type Join = NlriBody<"source-tree-join">;
type Flow = Pick<Flat<NlriBody<"s-pmsi-a-d">>, "multicast-source" | "c-g-address" | "ldp-mp-opaque-value">;

/** Marks a case that has no type and length before it, or writes its own. */
const UNFRAMED = -1;

const ROUTES = new Choice<AnyNlri>()
  .add("intra-as-i-pmsi-a-d", RouteType.INTRA_AS, writeIntraAs)
  .add("inter-as-i-pmsi-a-d", RouteType.INTER_AS, writeInterAs)
  .add("s-pmsi-a-d", RouteType.SELECTIVE, writeSelective)
  .add("leaf-a-d", RouteType.LEAF, writeLeaf)
  .add("source-active-a-d", RouteType.SOURCE_ACTIVE, writeSourceActive)
  .add("shared-tree-join", RouteType.SHARED_JOIN, writeJoin)
  .add("source-tree-join", RouteType.SOURCE_JOIN, writeJoin)
  .add("yangcast-mvpn:wildcard-s-pmsi-a-d", RouteType.SELECTIVE, writeWildcardSelective)
  .add("yangcast-mvpn:mldp-s-pmsi-a-d", RouteType.MLDP_SELECTIVE, writeMldpSelective)
  .add("yangcast-mvpn:mldp-leaf-a-d", RouteType.MLDP_LEAF, writeMldpLeaf)
  .add("yangcast-mvpn:mldp-source-tree-join", RouteType.MLDP_JOIN, writeMldpJoin)
  .add("yangcast-mvpn:raw-route", UNFRAMED, writeRawRoute);

const LEAF_KEYS = new Choice<Leaf>()
  .add("inter-as-i-pmsi-a-d", RouteType.INTER_AS, writeInterAs)
  .add("s-pmsi-a-d", RouteType.SELECTIVE, writeSelective)
  .add("yangcast-mvpn:intra-as-i-pmsi-a-d", RouteType.INTRA_AS, writeIntraAs)
  .add("yangcast-mvpn:wildcard-s-pmsi-a-d", RouteType.SELECTIVE, writeWildcardSelective)
  .add("yangcast-mvpn:global-table", UNFRAMED, writeGlobalTableKey);

const MLDP_LEAF_KEYS = new Choice<MldpLeaf>()
  .add("mldp-s-pmsi-a-d", RouteType.MLDP_SELECTIVE, writeMldpSelective)
  .add("global-table", UNFRAMED, writeMldpGlobalTableKey);

/** Writes a route's type, length and body. */
export function writeNlri(writer: Writer, route: AnyNlri): void {
  writeFramed(writer, route, ROUTES, "a route type");
}

function writeFramed<Holder extends object>(
  writer: Writer,
  holder: Holder,
  choice: Choice<Holder>,
  label: string,
): void {
  const chosen = choice.find(writer, holder);
  if (chosen === undefined) return writer.missing(label);
  if (chosen.code === UNFRAMED) return chosen.write(writer, holder);
  writer.u8(chosen.code);
  const length = writer.reserve(1);
  chosen.write(writer, holder);
  writer.setLength(length, 1, "the route", chosen.member);
}

function writeIntraAs(writer: Writer, route: NlriBody<"intra-as-i-pmsi-a-d">): void {
  writeRouteDistinguisher(writer, route["route-distinguisher"]);
  writer.address(route["orig-route-ip"], "orig-route-ip");
}

function writeInterAs(writer: Writer, route: NlriBody<"inter-as-i-pmsi-a-d">): void {
  writeRouteDistinguisher(writer, route["route-distinguisher"]);
  writer.uint(route["source-as"], 4, "source-as");
}

function writeSelective(writer: Writer, route: NlriBody<"s-pmsi-a-d">): void {
  writeRouteDistinguisher(writer, route["route-distinguisher"]);
  writeFlow(writer, route);
  writer.address(route["orig-route-ip"], "orig-route-ip");
}

function writeSourceActive(writer: Writer, route: NlriBody<"source-active-a-d">): void {
  writeRouteDistinguisher(writer, route["route-distinguisher"]);
  writeFlowAddress(writer, route["multicast-source"], "multicast-source");
  writeFlowAddress(writer, route["multicast-group"], "multicast-group");
}

function writeJoin(writer: Writer, route: Join): void {
  writer.within("c-multicast", route["c-multicast"], writeJoinFields);
}

function writeJoinFields(writer: Writer, join: Join["c-multicast"]): void {
  writeRouteDistinguisher(writer, join["route-distinguisher"]);
  writer.uint(join["source-as"], 4, "source-as");
  writeFlow(writer, join);
}

function writeFlow(writer: Writer, flow: Flow): void {
  const { "c-g-address": group, "ldp-mp-opaque-value": opaque } = flow;
  writeFlowAddress(writer, flow["multicast-source"], "multicast-source");
  if (opaque === undefined) writeFlowAddress(writer, group, "c-g-address");
  else if (group === undefined) writer.within("ldp-mp-opaque-value", opaque, writeOpaqueGroup);
  else writer.fail("cannot be encoded together with c-g-address", "ldp-mp-opaque-value");
}

function writeFlowAddress(writer: Writer, address: string | undefined, member: string, perOctet: number = 8): void {
  const length = writer.reserve(1);
  const size = writer.address(address, member);
  writer.bytes[length] = size * perOctet;
}

function writeOpaqueGroup(writer: Writer, element: OpaqueElement): void {
  const length = writer.reserve(1);
  writeOpaque(writer, element);
  writer.bytes[length] = opaqueGroupLength(writer.at - length - 1);
}

function writeAddressOrAny(writer: Writer, address: string, member: string, perOctet: number = 8): void {
  if (address === ANY) writer.u8(0);
  else writeFlowAddress(writer, address, member, perOctet);
}

function writeWildcardSelective(writer: Writer, route: NlriBody<"yangcast-mvpn:wildcard-s-pmsi-a-d">): void {
  const { "multicast-source": source, "multicast-group": group } = route;
  writeRouteDistinguisher(writer, route["route-distinguisher"]);
  writeAddressOrAny(writer, source, "multicast-source");
  if (group !== ANY_BIDIR) writeAddressOrAny(writer, group, "multicast-group");
  else if (source === ANY) writer.u16(BIDIR_LENGTH << 8);
  else writer.fail(`${ANY_BIDIR} needs the source ${ANY}`, "multicast-group");
  writer.address(route["orig-route-ip"], "orig-route-ip");
}

function writeLeaf(writer: Writer, leaf: Leaf): void {
  writeFramed(writer, leaf, LEAF_KEYS, "a route key");
  writeLeafOriginator(writer, leaf["orig-route-ip"], leaf["yangcast-mvpn:global-table"]?.["ingress-pe"]);
}

function writeLeafOriginator(writer: Writer, originator: string | undefined, ingress: string | undefined): void {
  const size = writer.address(originator, "orig-route-ip");
  if (ingress !== undefined && size !== 0 && size !== addressSize(ingress)) {
    writer.fail(`must be ${versionName(addressSize(ingress))}, as ingress-pe is`, "orig-route-ip");
  }
}

function writeGlobalTableKey(writer: Writer, key: GlobalTableKey): void {
  const perOctet = key["lengths-in-bits"] === undefined ? 1 : 8;
  writeGlobalTableDistinguisher(writer, key["route-distinguisher"]);
  writeAddressOrAny(writer, key["multicast-source"], "multicast-source", perOctet);
  writeAddressOrAny(writer, key["multicast-group"], "multicast-group", perOctet);
  writer.address(key["ingress-pe"], "ingress-pe");
}

function writeGlobalTableDistinguisher(writer: Writer, text: string | undefined): void {
  if (text === ALL_ZEROS || text?.toLowerCase() === ALL_ONES) writeRouteDistinguisher(writer, text);
  else writer.refuse(text, `${ALL_ZEROS} or ${ALL_ONES}, which mark the global table`, "route-distinguisher");
}

function writeMldpSelective(writer: Writer, route: NlriBody<"yangcast-mvpn:mldp-s-pmsi-a-d">): void {
  writeRouteDistinguisher(writer, route["route-distinguisher"]);
  writer.within("fec", route.fec, writeFec);
  writer.address(route["orig-route-ip"], "orig-route-ip");
}

function writeMldpLeaf(writer: Writer, leaf: MldpLeaf): void {
  writeFramed(writer, leaf, MLDP_LEAF_KEYS, "a route key");
  writeLeafOriginator(writer, leaf["orig-route-ip"], leaf["global-table"]?.["ingress-pe"]);
}

function writeMldpGlobalTableKey(writer: Writer, key: NonNullable<MldpLeaf["global-table"]>): void {
  const start = writer.at;
  writeRouteDistinguisher(writer, key["route-distinguisher"]);
  if (writer.at > start && writer.bytes[start] === RouteType.MLDP_SELECTIVE) {
    writer.fail("its first octet would be read as a route type", "route-distinguisher");
  }
  writer.within("fec", key.fec, writeFec);
  writer.address(key["ingress-pe"], "ingress-pe");
}

function writeMldpJoin(writer: Writer, route: NlriBody<"yangcast-mvpn:mldp-source-tree-join">): void {
  writeRouteDistinguisher(writer, route["route-distinguisher"]);
  writer.uint(route["source-as"], 4, "source-as");
  writer.within("fec", route.fec, writeFec);
}

function writeRawRoute(writer: Writer, route: NlriBody<"yangcast-mvpn:raw-route">): void {
  const { at: start, errors } = writer;
  const errorsBefore = errors.length;
  writer.uint(route["route-type"], 1, "route-type");
  const length = writer.reserve(1);
  writer.hex(route.value, "value");
  writer.setLength(length, 1, "the route", "value");
  if (errors.length > errorsBefore) return;
  // A malformed route would cost the receiver the whole family.
  try {
    readNlri(new Reader(writer.bytes.subarray(start), writer.at - start, Handling.malformedList, { strict: true }), {});
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    writer.fail(`is no route of type ${route["route-type"]}: ${error.reason}`, "value");
  }
}

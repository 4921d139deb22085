import { Handling } from "../errors.js";
import type { AnyAttributes, Attributes } from "../model.js";
import { IPV4_SIZE } from "../octets/address.js";
import { Reader } from "../octets/reader.js";
import type { Write, Writer } from "../octets/writer.js";
import { writeAggregator, writeSegment } from "./as-path.js";
import {
  attributeName,
  AttributeCode as Code,
  isMvpnAttribute,
  OPTIONAL,
  OPTIONAL_TRANSITIVE,
  PARTIAL,
  requiredFlags,
  TRANSITIVE,
} from "./codes.js";
import { writeExtendedCommunity } from "./extended-communities.js";
import { beginAttribute, endAttribute, readSpan } from "./frame.js";
import { IPV6_COMMUNITY_SIZE, writeIpv6Community } from "./ipv6-communities.js";
import { writePeLabels } from "./labels.js";
import { writeNextHop } from "./next-hop.js";
import { writePmsiTunnel } from "./pmsi-tunnel.js";
import { AIGP_TLV, AIGP_TLV_SIZE, areAigpTlvs, checkValue, ORIGINS } from "./read.js";

type Value<Name extends keyof AnyAttributes> = NonNullable<AnyAttributes[Name]>;
type AsPath = Value<"as-path">;
type Unrecognized = Value<"unrecognized-attributes">[number];

const PARTIAL_LIST = "yangcast-mvpn:partial-attributes";
const IPV6_COMMUNITIES = "yangcast-mvpn:ipv6-extended-communities";
const PE_LABELS = "pe-distinguisher-labels-attribute";
const EMPTY_PATH: AsPath = {};
const UINT64 = /^\+?\d{1,20}$/;

/** Writes the next hop and all attributes of a route that is to be announced. */
export function writeRouteAttributes(writer: Writer, attributes: AnyAttributes, isVpnIp: boolean = false): void {
  writeNextHop(writer, attributes, isVpnIp);
  if (attributes.origin === undefined) writer.missing("origin");
  writeAttributes(writer, attributes, attributes["as-path"] ?? EMPTY_PATH, isVpnIp);
}

/** Writes the attributes that are present, in order of code. An empty container or list is an absent one. */
export function writeAttributes(
  writer: Writer,
  from: AnyAttributes,
  path: AsPath | undefined = from["as-path"],
  isVpnIp: boolean = false,
): void {
  const start = writer.at;
  writePathAttributes(writer, from, path);
  writeServiceAttributes(writer, from);
  const { "unrecognized-attributes": unrecognized, [PARTIAL_LIST]: partial } = from;
  if (partial !== undefined) markPartial(writer, start, partial);
  if (unrecognized !== undefined) {
    writer.each("unrecognized-attributes", unrecognized, (_, attribute) =>
      writeUnrecognized(writer, attribute, from, isVpnIp),
    );
  }
  if (from["bgp-prefix-sid"]?.["bgp-prefix-sid-tlvs"]?.length) {
    writer.fail("the model has no TLV for these routes; use unrecognized-attributes, type 40", "bgp-prefix-sid");
  }
}

/** Codes 1 to 10. */
function writePathAttributes(writer: Writer, from: AnyAttributes, path: AsPath | undefined): void {
  const { origin, "multi-exit-disc": med, "local-pref": preference, "atomic-aggregate": atomic, aggregator } = from;
  const { communities, "originator-id": originator, "cluster-id": clusters } = from;
  if (origin) put(writer, Code.ORIGIN, "origin", origin, writeOrigin);
  if (path) put(writer, Code.AS_PATH, "as-path", path, writeAsPath);
  if (med?.med !== undefined) put(writer, Code.MULTI_EXIT_DISC, "multi-exit-disc", med, writeMed);
  if (preference?.pref !== undefined) put(writer, Code.LOCAL_PREF, "local-pref", preference, writePreference);
  if (atomic) put(writer, Code.ATOMIC_AGGREGATE, "atomic-aggregate", atomic, () => {});
  if (aggregator?.["as-number"] !== undefined || aggregator?.["network-address"] !== undefined) {
    put(writer, Code.AGGREGATOR, "aggregator", aggregator, writeAggregator);
  }
  putList(writer, Code.COMMUNITIES, "communities", communities, writeCommunity);
  if (originator?.originator !== undefined)
    put(writer, Code.ORIGINATOR_ID, "originator-id", originator, writeOriginator);
  if (clusters?.cluster?.length) put(writer, Code.CLUSTER_LIST, "cluster-id", clusters, writeClusters);
}

/** Codes 16 and up. */
function writeServiceAttributes(writer: Writer, from: AnyAttributes): void {
  const { "extended-communities": communities, "pmsi-tunnel": tunnel, aigp, [PE_LABELS]: labels } = from;
  putList(writer, Code.EXTENDED_COMMUNITIES, "extended-communities", communities, writeExtendedCommunity);
  if (tunnel) put(writer, Code.PMSI_TUNNEL, "pmsi-tunnel", tunnel, writePmsiTunnel);
  putList(writer, Code.IPV6_EXTENDED_COMMUNITIES, IPV6_COMMUNITIES, from[IPV6_COMMUNITIES], writeIpv6Community);
  if (aigp?.["aigp-tlv"]?.metric !== undefined) put(writer, Code.AIGP, "aigp", aigp, writeAigp);
  if (labels?.["pe-distinguisher-label-attribute"]?.length) {
    put(writer, Code.PE_DISTINGUISHER_LABELS, PE_LABELS, labels, writeLabels);
  }
}

function put<Body>(writer: Writer, code: number, member: string, body: Body, write: Write<Body>): void {
  const start = beginAttribute(writer, code);
  writer.within(member, body, write);
  endAttribute(writer, start, member);
}

function putList<Entry>(
  writer: Writer,
  code: number,
  member: string,
  list: Entry[] | undefined,
  write: Write<Entry>,
): void {
  if (!list?.length) return;
  const start = beginAttribute(writer, code);
  writer.each(member, list, write);
  endAttribute(writer, start, member);
}

/** Sets the Partial flag on some of the attributes written since `start`. */
function markPartial(writer: Writer, start: number, codes: readonly number[]): void {
  const misplaced = codes.find((code) => requiredFlags(code) !== OPTIONAL_TRANSITIVE);
  if (misplaced !== undefined) {
    writer.fail(`${attributeName(misplaced)} is not a known optional transitive attribute`, PARTIAL_LIST);
  }
  if (writer.errors.length > 0) return;
  const reader = new Reader(writer.bytes, writer.at, Handling.malformedList, {});
  for (reader.at = start; reader.left > 0; ) {
    const span = readSpan(reader);
    if (codes.includes(span.code)) writer.bytes[span.start] = span.flags | PARTIAL;
  }
}

function writeOrigin(writer: Writer, { value }: Attributes["origin"]): void {
  const code = ORIGINS.indexOf(value);
  if (code < 0) writer.refuse(value, "igp, egp or incomplete", "value");
  writer.u8(code);
}

function writeAsPath(writer: Writer, { segments }: AsPath): void {
  if (segments !== undefined) writer.each("segments", segments, writeSegment);
}

function writeMed(writer: Writer, { med }: Value<"multi-exit-disc">): void {
  writer.uint(med, 4, "med");
}

function writePreference(writer: Writer, { pref }: Value<"local-pref">): void {
  writer.uint(pref, 4, "pref");
}

function writeCommunity(writer: Writer, community: Value<"communities">[number]): void {
  writer.uint(community["as-number"], 2, "as-number");
  writer.uint(community.semantics, 2, "semantics");
}

function writeOriginator(writer: Writer, { originator }: Value<"originator-id">): void {
  writer.address(originator, "originator", IPV4_SIZE);
}

function writeClusters(writer: Writer, { cluster = [] }: Value<"cluster-id">): void {
  for (const id of cluster) writer.address(id, "cluster", IPV4_SIZE);
}

function writeAigp(writer: Writer, aigp: Value<"aigp">): void {
  const text = aigp["aigp-tlv"]?.metric ?? "";
  const metric = UINT64.test(text) ? BigInt(text) : -1n;
  if (metric !== BigInt.asUintN(64, metric)) writer.fail("is not a 64-bit number", "aigp-tlv", "metric");
  writer.u8(AIGP_TLV);
  writer.u16(AIGP_TLV_SIZE);
  writer.u32(Number(BigInt.asUintN(32, metric >> 32n)));
  writer.u32(Number(BigInt.asUintN(32, metric)));
}

function writeLabels(writer: Writer, labels: Value<typeof PE_LABELS>): void {
  writePeLabels(writer, labels["pe-distinguisher-label-attribute"] ?? []);
}

function writeUnrecognized(writer: Writer, attribute: Unrecognized, from: AnyAttributes, isVpnIp: boolean): void {
  const code = writer.bounded(attribute.type, 0xff, "type");
  const flags = OPTIONAL | (attribute.transitive ? TRANSITIVE : 0);
  const start = beginAttribute(writer, code, attribute.partial ? flags | PARTIAL : flags);
  const valueStart = writer.at;
  writer.base64(attribute.value, "value");
  if (isVpnIp && isMvpnAttribute(code)) checkMvpnAttribute(writer, code, flags, valueStart);
  else if (requiredFlags(code) !== 0) checkKnownAsUnrecognized(writer, code, flags, valueStart, from);
  endAttribute(writer, start, "value");
}

/** A VPN-IP route can hold these only as bytes. */
function checkMvpnAttribute(writer: Writer, code: number, flags: number, start: number): void {
  const value = new Reader(writer.bytes.subarray(start), writer.at - start, Handling.badValue, {});
  const isWellFormed = (probe: Reader): boolean => {
    checkValue(probe, code);
    return true;
  };
  if (flags !== requiredFlags(code)) writer.fail(`must be true for ${attributeName(code)}`, "transitive");
  if (value.left === 0 || !value.canRead(isWellFormed))
    writer.fail(`is not a well-formed ${attributeName(code)}`, "value");
}

/** Two known attributes may come as bytes: OpenDaylight holds code 25 so, and an AIGP may have unknown TLVs. */
function checkKnownAsUnrecognized(
  writer: Writer,
  code: number,
  flags: number,
  start: number,
  from: AnyAttributes,
): void {
  const name = attributeName(code);
  const isAigp = code === Code.AIGP;
  if (!isAigp && code !== Code.IPV6_EXTENDED_COMMUNITIES) {
    return writer.fail(`${code} is ${name}, which is written from the route's own nodes`, "type");
  }
  const length = writer.at - start;
  const twice = isAigp ? from.aigp?.["aigp-tlv"]?.metric : from[IPV6_COMMUNITIES]?.[0];
  const wellFormed = isAigp ? areAigpTlvs(writer.bytes, start, writer.at) : length % IPV6_COMMUNITY_SIZE === 0;
  if (twice !== undefined) writer.fail(`the route already has ${name}`, "type");
  if (flags !== requiredFlags(code)) writer.fail(`must be ${!isAigp} for ${name}`, "transitive");
  if (!wellFormed || length === 0) writer.fail(`is not a well-formed ${name}`, "value");
}

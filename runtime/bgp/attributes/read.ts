import { type ErrorHandling, Handling } from "../errors.js";
import type { Aggregator, AnyAttributes, Attributes, Segment } from "../model.js";
import { IPV4_SIZE } from "../octets/address.js";
import { type Reader, u32At } from "../octets/reader.js";
import { type AsSize, guessAsSize, readAggregator, readSegments } from "./as-path.js";
import { AttributeCode, isAs4Attribute, isMvpnAttribute, OPTIONAL_TRANSITIVE, PARTIAL, TRANSITIVE } from "./codes.js";
import { COMMUNITY_SIZE, readExtendedCommunity } from "./extended-communities.js";
import { enterSpan, readEntries, type Span } from "./frame.js";
import { IPV6_COMMUNITY_SIZE, readIpv6Community } from "./ipv6-communities.js";
import { readPeLabels } from "./labels.js";
import { readPmsiTunnel } from "./pmsi-tunnel.js";

type Origin = Attributes["origin"]["value"];

export const ORIGINS: readonly Origin[] = ["igp", "egp", "incomplete"];
export const AIGP_TLV = 1;
export const AIGP_TLV_SIZE = 11;

/** The attributes of one UPDATE as they are read, and what reading them depends on. */
export class Reading {
  readonly attributes: AnyAttributes = {};
  /** Undefined until it is known from the session, or guessed from a path. */
  asSize: AsSize | undefined;
  /** The guess to prefer when both fit. */
  likelyAsSize: AsSize = 4;
  originatorSize = IPV4_SIZE;
  /** The routes are VPN-IP, whose model has no nodes for the attributes of MCAST-VPN. */
  isVpnIp = false;
  as4Path: Segment[] | undefined = undefined;
  as4Aggregator: Aggregator | undefined = undefined;

  constructor(fourOctetAs: boolean | undefined) {
    this.asSize = fourOctetAs === undefined ? undefined : fourOctetAs ? 4 : 2;
  }
}

const HANDLING_BY_CODE: Readonly<Record<number, ErrorHandling>> = {
  [AttributeCode.ORIGIN]: Handling.badOrigin,
  [AttributeCode.AS_PATH]: Handling.badAsPath,
  [AttributeCode.MULTI_EXIT_DISC]: Handling.badAttributeLength,
  [AttributeCode.LOCAL_PREF]: Handling.badAttributeLength,
  [AttributeCode.ATOMIC_AGGREGATE]: Handling.discardAttribute,
  [AttributeCode.AGGREGATOR]: Handling.discardAttribute,
  [AttributeCode.AS4_PATH]: Handling.discardAttribute,
  [AttributeCode.AS4_AGGREGATOR]: Handling.discardAttribute,
  [AttributeCode.AIGP]: Handling.discardAttribute,
};

/** Reads one attribute's value into `reading`. One that fails leaves nothing there if it is to be discarded. */
export function readAttribute(reader: Reader, span: Span, reading: Reading): void {
  enterSpan(reader, span);
  reader.handling = HANDLING_BY_CODE[span.code] ?? Handling.badValue;
  const isKeptAsBytes = reading.isVpnIp && isMvpnAttribute(span.code);
  if (isKeptAsBytes) checkValue(reader.fork(), span.code);
  if (isKeptAsBytes || !readKnown(reader, span.code, reading)) {
    (reading.attributes["unrecognized-attributes"] ??= []).push({
      partial: (span.flags & PARTIAL) !== 0,
      transitive: (span.flags & TRANSITIVE) !== 0,
      type: span.code,
      value: reader.base64(reader.left, "value"),
    });
    return;
  }
  reader.widen(span.end, "the value");
  const partial = OPTIONAL_TRANSITIVE | PARTIAL;
  if ((span.flags & partial) === partial && !isAs4Attribute(span.code)) {
    (reading.attributes["yangcast-mvpn:partial-attributes"] ??= []).push(span.code);
  }
}

/** Throws unless the rest of `reader` is a well-formed value of this attribute. */
export function checkValue(reader: Reader, code: number): void {
  readKnown(reader, code, new Reading(true));
  reader.widen(reader.end, "the value");
}

function readKnown(reader: Reader, code: number, reading: Reading): boolean {
  const into = reading.attributes;
  switch (code) {
    case AttributeCode.ORIGIN:
      into.origin = { value: readOrigin(reader) };
      return true;
    case AttributeCode.AS_PATH:
      if (reader.left === 0) return true;
      reading.asSize ??= guessAsSize(reader, reading.likelyAsSize);
      into["as-path"] = { segments: readSegments(reader, reading.asSize) };
      return true;
    case AttributeCode.MULTI_EXIT_DISC:
      into["multi-exit-disc"] = { med: reader.u32("multi-exit discriminator") };
      return true;
    case AttributeCode.LOCAL_PREF:
      into["local-pref"] = { pref: reader.u32("local preference") };
      return true;
    case AttributeCode.ATOMIC_AGGREGATE:
      expectLength(reader, 0);
      into["atomic-aggregate"] = {};
      return true;
    case AttributeCode.AGGREGATOR:
      reading.asSize ??= reader.left === 2 + IPV4_SIZE ? 2 : 4;
      expectLength(reader, reading.asSize + IPV4_SIZE);
      into.aggregator = readAggregator(reader, reading.asSize);
      return true;
    case AttributeCode.COMMUNITIES:
      into.communities = readEntries(reader, 4, readCommunity);
      return true;
    case AttributeCode.ORIGINATOR_ID:
      into["originator-id"] = { originator: reader.ipv4("originator ID") };
      return true;
    case AttributeCode.CLUSTER_LIST:
      into["cluster-id"] = { cluster: readEntries(reader, IPV4_SIZE, readCluster) };
      return true;
    case AttributeCode.EXTENDED_COMMUNITIES:
      into["extended-communities"] = readEntries(reader, COMMUNITY_SIZE, readExtendedCommunity);
      return true;
    case AttributeCode.AS4_PATH:
      reading.as4Path = readSegments(reader, 4);
      return true;
    case AttributeCode.AS4_AGGREGATOR:
      expectLength(reader, 4 + IPV4_SIZE);
      reading.as4Aggregator = readAggregator(reader, 4);
      return true;
    case AttributeCode.PMSI_TUNNEL:
      into["pmsi-tunnel"] = readPmsiTunnel(reader);
      return true;
    case AttributeCode.IPV6_EXTENDED_COMMUNITIES:
      into["yangcast-mvpn:ipv6-extended-communities"] = readEntries(reader, IPV6_COMMUNITY_SIZE, readIpv6Community);
      return true;
    case AttributeCode.AIGP:
      return readAigp(reader, into);
    case AttributeCode.PE_DISTINGUISHER_LABELS:
      into["pe-distinguisher-labels-attribute"] = {
        "pe-distinguisher-label-attribute": readPeLabels(reader, reading.originatorSize),
      };
      return true;
    default:
      return false;
  }
}

function expectLength(reader: Reader, length: number): void {
  if (reader.left !== length) reader.fail(`length ${reader.left} should be ${length}`);
}

function readOrigin(reader: Reader): Origin {
  const code = reader.u8("origin");
  const origin = ORIGINS[code] ?? reader.fail(`origin ${code} is undefined`, reader.at - 1);
  reader.explain(origin);
  return origin;
}

function readCommunity(reader: Reader): NonNullable<Attributes["communities"]>[number] {
  return { "as-number": reader.u16("community AS"), semantics: reader.u16("community value") };
}

function readCluster(reader: Reader): string {
  return reader.ipv4("cluster ID");
}

/** The model holds one metric. An attribute with other TLVs is left to be kept whole, as unrecognized. */
function readAigp(reader: Reader, into: AnyAttributes): boolean {
  if (!areAigpTlvs(reader.bytes, reader.at, reader.end)) reader.fail("its TLVs do not fit their lengths");
  if (reader.left !== AIGP_TLV_SIZE || reader.peek() !== AIGP_TLV) return false;
  reader.u8("TLV type");
  reader.u16("TLV length");
  const at = reader.take(8, "metric");
  const metric = (BigInt(u32At(reader.bytes, at)) << 32n) | BigInt(u32At(reader.bytes, at + 4));
  into.aigp = { "aigp-tlv": { metric: reader.note(at, "metric", `${metric}`) } };
  return true;
}

export function areAigpTlvs(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at + 3 <= end) {
    const length = (bytes[at + 1]! << 8) | bytes[at + 2]!;
    if (bytes[at] === AIGP_TLV ? length !== AIGP_TLV_SIZE : length < 3) return false;
    at += length;
  }
  return at === end;
}

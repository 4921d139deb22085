// Packed attributes are in the RFC form with four-octet AS numbers. Some sessions need another.
import { isBareOpaqueType } from "../fec.js";
import { toHex } from "../hex.js";
import type { PackedAttributes } from "../messages.js";
import type { AnyAttributes, AnyTunnel, ExtendedCommunity, PmsiTunnel } from "../model.js";
import { Writer } from "../octets/writer.js";
import type { EncodeOptions } from "../options.js";
import { type AsSize, hasWideAs, isConfederation, isWide, writeAggregator, writeSegment } from "./as-path.js";
import { AttributeCode } from "./codes.js";
import { CommunityCode, NON_TRANSITIVE } from "./extended-communities.js";
import { beginAttribute, endAttribute } from "./frame.js";
import { attributesStart, combine, editAttributes, listAttributes, unpackAttributes } from "./packed.js";

const scratch = new Writer();

/** The attributes as this session sends them. The result cannot be unpacked. */
export function adaptToSession(packed: PackedAttributes, { dialect, fourOctetAs }: EncodeOptions): string {
  if (dialect !== "odl" && fourOctetAs !== false) return packed;
  const attributes = unpackAttributes(packed);
  const adapted = dialect === "odl" ? inOdlDialect(packed, attributes) : packed;
  return fourOctetAs === false ? withTwoOctetAs(adapted, attributes) : adapted;
}

function inOdlDialect(packed: PackedAttributes, attributes: AnyAttributes): PackedAttributes {
  const communities = attributes["extended-communities"];
  const set: AnyAttributes = {
    "extended-communities": communities?.some((community) => community["source-as-4-extended-community"])
      ? communities.map(odlCommunity)
      : undefined,
    "pmsi-tunnel": odlTunnel(attributes["pmsi-tunnel"] ?? {}),
  };
  if (!set["extended-communities"] && !set["pmsi-tunnel"]) return packed;
  set["yangcast-mvpn:partial-attributes"] = attributes["yangcast-mvpn:partial-attributes"];
  return editAttributes(packed, { set });
}

function odlCommunity(community: ExtendedCommunity): ExtendedCommunity {
  const as = community["source-as-4-extended-community"]?.["global-administrator"];
  if (as === undefined) return community;
  scratch.reset().u16(CommunityCode.ODL_AS4_SOURCE_AS | (community.transitive ? 0 : NON_TRANSITIVE));
  scratch.u32(as);
  scratch.u16(0);
  return { "yangcast-mvpn:raw-extended-community": toHex(scratch.bytes, 0, scratch.at, ":") };
}

/** OpenDaylight takes an MP2MP tunnel with a root for no tunnel at all, but reads its opaque element alone. */
export function odlTunnel({ "yangcast-mvpn:rooted-mldp-mp2mp-lsp": fec, ...rest }: AnyTunnel): PmsiTunnel | undefined {
  const [element, another] = fec?.["opaque-value"] ?? [];
  if (element === undefined || another !== undefined || !isBareOpaqueType(element["opaque-type"])) return undefined;
  return { ...rest, "mldp-mp2mp-lsp": element } as PmsiTunnel;
}

/** RFC 6793, section 4.2.2. */
function withTwoOctetAs(packed: PackedAttributes, { "as-path": path, aggregator }: AnyAttributes): string {
  const segments = path?.segments ?? [];
  const outside = segments.filter((segment) => !isConfederation(segment));
  scratch.reset().appendText(packed, 0, attributesStart(packed));
  put(AttributeCode.AS_PATH, segments, 2, writeSegment);
  if (outside.some(hasWideAs)) put(AttributeCode.AS4_PATH, outside, 4, writeSegment);
  if (aggregator) put(AttributeCode.AGGREGATOR, [aggregator], 2, writeAggregator);
  if (aggregator && isWide(aggregator["as-number"]))
    put(AttributeCode.AS4_AGGREGATOR, [aggregator], 4, writeAggregator);
  return combine(scratch.toText(), listAttributes(packed));
}

function put<Part>(
  code: number,
  parts: readonly Part[],
  size: AsSize,
  write: (writer: Writer, part: Part, size: AsSize) => void,
): void {
  const start = beginAttribute(scratch, code);
  for (const part of parts) write(scratch, part, size);
  endAttribute(scratch, start, "as-path");
}

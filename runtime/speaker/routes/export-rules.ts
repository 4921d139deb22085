// Which paths a neighbor may be sent, and with what attributes (RFC 4271 sections 5 and 9.2, RFC 4456, RFC 1997).
import { LONGEST_SEGMENT } from "../../bgp/attributes/as-path.js";
import { AttributeCode } from "../../bgp/attributes/codes.js";
import type { PackedAttributes } from "../../bgp/messages.js";
import type { Attributes } from "../../bgp/model.js";
import { editAttributes } from "../../bgp/packed.js";
import { DEFAULT_LOCAL_PREF } from "../../rib/metrics.js";
import type { Path, PathSource } from "../../rib/path.js";
import type { RoutePolicy } from "../config/settings.js";
import { ownNextHop } from "./next-hop.js";

/** The neighbor that routes are sent to. */
export interface Recipient {
  readonly policy: RoutePolicy;
  readonly address: string;
  readonly peerAs: number;
  /** Our end of the connection. */
  readonly localAddress: string;
}

type Segments = NonNullable<NonNullable<Attributes["as-path"]>["segments"]>;
type Communities = Pick<Attributes, "extended-communities" | "yangcast-mvpn:ipv6-extended-communities">;

const WELL_KNOWN_AS = 0xffff;
const NO_EXPORT = 0xff01;
const NO_ADVERTISE = 0xff02;
const NO_EXPORT_SUBCONFED = 0xff03;
const INTERNAL_ATTRIBUTES: readonly AttributeCode[] = [
  AttributeCode.LOCAL_PREF,
  AttributeCode.ORIGINATOR_ID,
  AttributeCode.CLUSTER_LIST,
  AttributeCode.AIGP,
];

/** A path never goes back to its source, and passes between internal peers only by reflection. */
export function mayReach(source: PathSource, { address, policy }: Recipient): boolean {
  if (source.role === "internal") return true;
  return source.address !== address && !(source.role === "ibgp" && policy.role === "ibgp");
}

/** Nothing, if a community forbids it. `attributes` are those of the path, decoded. */
export function exportAttributes(
  { source, attributes: { raw } }: Path,
  attributes: Attributes,
  recipient: Recipient,
): PackedAttributes | undefined {
  if (hasCommunity(attributes, NO_ADVERTISE)) return undefined;
  if (recipient.policy.role !== "ebgp") return toInternal(raw, attributes, source, recipient);
  if (hasCommunity(attributes, NO_EXPORT) || hasCommunity(attributes, NO_EXPORT_SUBCONFED)) return undefined;
  return toExternal(raw, attributes, source, recipient);
}

function hasCommunity({ communities }: Attributes, value: number): boolean {
  return communities?.some((each) => each["as-number"] === WELL_KNOWN_AS && each.semantics === value) ?? false;
}

function toInternal(
  raw: PackedAttributes,
  attributes: Attributes,
  source: PathSource,
  recipient: Recipient,
): PackedAttributes {
  const set: Partial<Attributes> = {};
  if (attributes["local-pref"]?.pref === undefined) set["local-pref"] = { pref: DEFAULT_LOCAL_PREF };
  if (source.role === "internal") return editAttributes(raw, { set });
  // An external peer's metric means nothing in our AS (RFC 7311 section 3.3).
  if (source.role === "ebgp") return editAttributes(raw, { set, remove: [AttributeCode.AIGP], passOn: true });
  const { clusterId, ownClusters } = recipient.policy;
  const cluster = ownClusters.get(source.address) ?? ownClusters.get(recipient.address) ?? clusterId;
  set["cluster-id"] = { cluster: [cluster, ...(attributes["cluster-id"]?.cluster ?? [])] };
  if (!attributes["originator-id"]) set["originator-id"] = { originator: source.routerId };
  return editAttributes(raw, { set, passOn: true });
}

function toExternal(
  raw: PackedAttributes,
  attributes: Attributes,
  source: PathSource,
  recipient: Recipient,
): PackedAttributes {
  const communities = transitiveCommunities(attributes);
  const isLearned = source.role !== "internal";
  const set: Partial<Attributes> = {
    "as-path": { segments: extendPath(attributes["as-path"]?.segments ?? [], recipient) },
    ...(!recipient.policy.keepsNextHop && ownNextHop(attributes, recipient.localAddress)),
    ...communities,
  };
  const remove = [...INTERNAL_ATTRIBUTES];
  if (isLearned) remove.push(AttributeCode.MULTI_EXIT_DISC);
  // An empty list sets nothing, so the old one must be taken out.
  if (communities["extended-communities"]) remove.push(AttributeCode.EXTENDED_COMMUNITIES);
  if (communities["yangcast-mvpn:ipv6-extended-communities"]) remove.push(AttributeCode.IPV6_EXTENDED_COMMUNITIES);
  return editAttributes(raw, { set, remove, passOn: isLearned });
}

function extendPath(path: Segments, { policy: { localAs, replacesPeerAs }, peerAs }: Recipient): Segments {
  const rename = (as: number): number => (replacesPeerAs && as === peerAs ? localAs : as);
  const segments: Segments = path
    .filter((each) => !each["yangcast-mvpn:confederation"])
    .map((each) =>
      each["as-set"] ? { "as-set": each["as-set"].map(rename) } : { "as-sequence": each["as-sequence"]?.map(rename) },
    );
  const first = segments[0]?.["as-sequence"];
  if (first && first.length < LONGEST_SEGMENT) return segments.with(0, { "as-sequence": [localAs, ...first] });
  return [{ "as-sequence": [localAs] }, ...segments];
}

/** The lists that lose a community, because a non-transitive one stays in our AS (RFC 4360 section 6). */
function transitiveCommunities(attributes: Attributes): Communities {
  const kept: Communities = {};
  const isTransitive = (community: { transitive?: boolean }): boolean => community.transitive !== false;
  const { "extended-communities": plain, "yangcast-mvpn:ipv6-extended-communities": ipv6 } = attributes;
  if (plain && !plain.every(isTransitive)) kept["extended-communities"] = plain.filter(isTransitive);
  if (ipv6 && !ipv6.every(isTransitive)) kept["yangcast-mvpn:ipv6-extended-communities"] = ipv6.filter(isTransitive);
  return kept;
}

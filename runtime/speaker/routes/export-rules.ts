// Which paths a neighbor may be sent, and with what attributes (RFC 4271 sections 5 and 9.2, RFC 4456, RFC 1997).
import { LONGEST_SEGMENT } from "../../bgp/attributes/as-path.js";
import { AttributeCode } from "../../bgp/attributes/codes.js";
import { editAttributes, unpackSelected } from "../../bgp/attributes/packed.js";
import type { PackedAttributes } from "../../bgp/messages.js";
import type { AnyAttributes, RouteFamily } from "../../bgp/model.js";
import { attributesObstacle } from "../../bgp/obstacles.js";
import { DEFAULT_LOCAL_PREF } from "../../rib/metrics.js";
import type { Path, PathSource } from "../../rib/path.js";
import type { RoutePolicy } from "../config/settings.js";
import { nextHopAddress, ownNextHop, whyUnusable } from "./next-hop.js";

/** The neighbor that routes are sent to. */
export interface Recipient {
  readonly family: RouteFamily;
  readonly policy: RoutePolicy;
  readonly address: string;
  readonly peerAs: number;
  /** Our end of the connection. */
  readonly localAddress: string;
  readonly keepsNextHop: boolean;
}

/** A path's attributes as they are sent, or why it is held back. With neither, a community keeps it from the peer. */
interface Export {
  readonly raw?: PackedAttributes;
  readonly obstacle?: string;
}

type Segments = NonNullable<NonNullable<AnyAttributes["as-path"]>["segments"]>;
type Communities = Pick<AnyAttributes, "extended-communities" | "yangcast-mvpn:ipv6-extended-communities">;

const WELL_KNOWN_AS = 0xffff;
const NO_EXPORT = 0xff01;
const NO_ADVERTISE = 0xff02;
const NO_EXPORT_SUBCONFED = 0xff03;
const { AIGP, AS_PATH, CLUSTER_LIST, COMMUNITIES, EXTENDED_COMMUNITIES, IPV6_EXTENDED_COMMUNITIES } = AttributeCode;
const { LOCAL_PREF, MULTI_EXIT_DISC, ORIGINATOR_ID, PMSI_TUNNEL } = AttributeCode;
const INTERNAL_ATTRIBUTES: readonly AttributeCode[] = [LOCAL_PREF, ORIGINATOR_ID, CLUSTER_LIST, AIGP];
/** The attributes that the rules read. The others are passed on without being decoded. */
const READ_FOR_INTERNAL = [COMMUNITIES, PMSI_TUNNEL, LOCAL_PREF, ORIGINATOR_ID, CLUSTER_LIST];
const READ_FOR_EXTERNAL = [COMMUNITIES, PMSI_TUNNEL, AS_PATH, EXTENDED_COMMUNITIES, IPV6_EXTENDED_COMMUNITIES];

/** A path never goes back to its source, and passes between internal peers only by reflection. */
export function mayReach(source: PathSource, { address, policy }: Pick<Recipient, "address" | "policy">): boolean {
  if (source.role === "internal") return true;
  return source.address !== address && !(source.role === "ibgp" && policy.role === "ibgp");
}

export function exportAttributes(path: Path, recipient: Recipient): Export {
  const { family, policy } = recipient;
  const { raw: received } = path.attributes;
  const isExternal = policy.role === "ebgp";
  const attributes = unpackSelected(received, isExternal ? READ_FOR_EXTERNAL : READ_FOR_INTERNAL);
  if (hasCommunity(attributes, NO_ADVERTISE)) return {};
  if (isExternal && (hasCommunity(attributes, NO_EXPORT) || hasCommunity(attributes, NO_EXPORT_SUBCONFED))) return {};
  const raw = (isExternal ? toExternal : toInternal)(received, attributes, path.source, recipient);
  // Export changes neither the tunnel nor the next hop's family, so the result need not be decoded for this.
  let obstacle = attributesObstacle(attributes, family, policy.dialect);
  // A peer's next hop was checked on receipt. An application's may just have been replaced with ours.
  if (path.written) obstacle ??= whyUnusable(nextHopAddress(unpackSelected(raw, [])));
  return obstacle === undefined ? { raw } : { obstacle };
}

function hasCommunity({ communities }: AnyAttributes, value: number): boolean {
  return communities?.some((each) => each["as-number"] === WELL_KNOWN_AS && each.semantics === value) ?? false;
}

function toInternal(
  raw: PackedAttributes,
  attributes: AnyAttributes,
  source: PathSource,
  recipient: Recipient,
): PackedAttributes {
  const set: AnyAttributes = {};
  if (attributes["local-pref"]?.pref === undefined) set["local-pref"] = { pref: DEFAULT_LOCAL_PREF };
  if (source.role === "internal") return editAttributes(raw, { set });
  if (source.role === "ebgp") return editAttributes(raw, { set, passOn: true });
  const { clusterId, ownClusters } = recipient.policy;
  const cluster = ownClusters.get(source.address) ?? ownClusters.get(recipient.address) ?? clusterId;
  set["cluster-id"] = { cluster: [cluster, ...(attributes["cluster-id"]?.cluster ?? [])] };
  if (!attributes["originator-id"]) set["originator-id"] = { originator: source.routerId };
  return editAttributes(raw, { set, passOn: true });
}

function toExternal(
  raw: PackedAttributes,
  attributes: AnyAttributes,
  source: PathSource,
  recipient: Recipient,
): PackedAttributes {
  const communities = transitiveCommunities(attributes);
  const isLearned = source.role !== "internal";
  const set: AnyAttributes = {
    "as-path": { segments: extendPath(attributes["as-path"]?.segments ?? [], recipient) },
    ...(!recipient.keepsNextHop && ownNextHop(attributes, recipient.localAddress)),
    ...communities,
  };
  const remove = [...INTERNAL_ATTRIBUTES];
  if (isLearned) remove.push(MULTI_EXIT_DISC);
  // An empty list sets nothing, so the old one must be taken out.
  if (communities["extended-communities"]) remove.push(EXTENDED_COMMUNITIES);
  if (communities["yangcast-mvpn:ipv6-extended-communities"]) remove.push(IPV6_EXTENDED_COMMUNITIES);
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
function transitiveCommunities(attributes: AnyAttributes): Communities {
  const kept: Communities = {};
  const isTransitive = (community: { transitive?: boolean }): boolean => community.transitive !== false;
  const { "extended-communities": plain, "yangcast-mvpn:ipv6-extended-communities": ipv6 } = attributes;
  if (plain && !plain.every(isTransitive)) kept["extended-communities"] = plain.filter(isTransitive);
  if (ipv6 && !ipv6.every(isTransitive)) kept["yangcast-mvpn:ipv6-extended-communities"] = ipv6.filter(isTransitive);
  return kept;
}

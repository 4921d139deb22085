// Resolves peer groups and defaults, giving each neighbor one flat set of settings.
import { isIP } from "node:net";
import { isDeepStrictEqual } from "node:util";
import { FAMILY, ROUTE_FAMILIES } from "../../bgp/families.js";
import { BGP_PORT } from "../../bgp/header.js";
import type { RouteFamily } from "../../bgp/model.js";
import type { Dialect } from "../../bgp/options.js";
import type { PeerSettings } from "../../rib/peer.js";
import { isApplicationPeer } from "../../rib/settings.js";
import type { MachineSettings } from "../machine/machine.js";
import type { ExpectedAs } from "../machine/negotiate.js";
import { canonicalAddress, type Endpoints } from "../sockets/addresses.js";
import { whyKeyIsInvalid, whyMd5IsUnavailable } from "../sockets/md5.js";
import { buildOpen, type FamilySettings } from "./open.js";
import { type BgpTree, type FamilyLayer, inherited, layersOf, type NeighborTree, type PeerLayer } from "./tree.js";

/** All that decides which routes are taken from a neighbor and what it is sent. */
export interface RoutePolicy {
  readonly role: PeerSettings["role"];
  readonly routerId: string;
  readonly speakerAs: number;
  readonly localAs: number;
  readonly clusterId: string;
  /** By address, the speaker's neighbors that have a cluster id of their own. */
  readonly ownClusters: ReadonlyMap<string, string>;
  /** The `local-address` of each of the speaker's neighbors that has one. */
  readonly ownAddresses: readonly string[];
  readonly allowOwnAs: number;
  readonly replacesPeerAs: boolean;
  readonly keepsNextHop: boolean;
  readonly dialect: Dialect;
  readonly families: readonly FamilySettings[];
}

export interface NeighborSettings extends Endpoints, MachineSettings {
  /** Its key in the configuration; `address` is the canonical form of it. */
  readonly key: NeighborTree["neighbor-address"];
  readonly remotePort: number;
  /** The key for TCP MD5 signatures. It must reach no state, log or message. */
  readonly md5Key: string | undefined;
  readonly policy: RoutePolicy;
  readonly prefixLimit: number | undefined;
  /** Seconds that a restarted peer has to send its routes again. */
  readonly staleRoutesTime: number;
  /** Why the configuration allows no session, if it allows none. */
  readonly defect: string | undefined;
}

/** The part of a policy that follows from all of the speaker's neighbors. */
type SharedPolicy = Pick<RoutePolicy, "ownClusters" | "ownAddresses">;

const HOLD_TIME = 90;
const KEEPALIVE_INTERVAL = 30;
const QUICKENING_RETRY = { first: 1, longest: 30 };
const STALE_ROUTES_TIME = 360;

/** What is unchanged in `before` is reused, so that comparing each neighbor's settings need not compare it again. */
export function readNeighbors(bgp: BgpTree, before?: SharedPolicy): NeighborSettings[] {
  const neighbors = (bgp.neighbors?.neighbor ?? []).filter((neighbor) => !isApplicationPeer(neighbor));
  const ownClusters = new Map<string, string>();
  for (const neighbor of neighbors) {
    const id = inherited(
      layersOf(neighbor, bgp),
      (each) => each["route-reflector"]?.config?.["route-reflector-cluster-id"],
    );
    if (id !== undefined) ownClusters.set(canonicalAddress(neighbor["neighbor-address"]), dottedQuad(id));
  }
  const ownAddresses = [...new Set(neighbors.flatMap((each) => readTransport(layersOf(each, bgp)).localAddress ?? []))];
  const shared = {
    ownClusters: reused(before?.ownClusters, ownClusters),
    ownAddresses: reused(before?.ownAddresses, ownAddresses),
  };
  return neighbors.map((neighbor) => readNeighbor(neighbor, bgp, shared));
}

function reused<Value>(before: Value | undefined, now: Value): Value {
  return before !== undefined && isDeepStrictEqual(before, now) ? before : now;
}

function readNeighbor(neighbor: NeighborTree, bgp: BgpTree, shared: SharedPolicy): NeighborSettings {
  const layers = layersOf(neighbor, bgp);
  const policy = { ...readPolicy(layers, bgp), ...shared };
  const md5Key = inherited(layers, (each) => each.config?.["auth-password"]);
  const { holdTime, ...timers } = readTimers(layers);
  const restarts = [...layers, bgp.global].map((each) => each?.["graceful-restart"]?.config);
  const helpsRestarts = inherited(restarts, (each) => each?.enabled) ?? true;
  return {
    key: neighbor["neighbor-address"],
    address: canonicalAddress(neighbor["neighbor-address"]),
    ...readTransport(layers),
    ...timers,
    md5Key,
    policy,
    open: buildOpen({ ...policy, holdTime, helpsRestarts }),
    expectedAs: expectedAs(layers, policy.localAs),
    prefixLimit: inherited(layers, (each) => each.config?.["yangcast-speaker:prefix-limit"]),
    staleRoutesTime: Number(inherited(restarts, (each) => each?.["stale-routes-time"]) ?? STALE_ROUTES_TIME),
    defect: defectOf(policy, md5Key),
  };
}

function readPolicy(layers: PeerLayer[], bgp: BgpTree): Omit<RoutePolicy, keyof SharedPolicy> {
  const global = bgp.global?.config;
  const speakerAs = global?.as ?? 0;
  const routerId = global?.["router-id"] ?? "";
  const localAs = inherited(layers, (each) => each.config?.["local-as"]) ?? speakerAs;
  const isClient = inherited(layers, (each) => each["route-reflector"]?.config?.["route-reflector-client"]);
  const internalRole = isClient ? "rr-client" : "ibgp";
  return {
    role: expectedAs(layers, localAs) === localAs ? internalRole : "ebgp",
    routerId,
    speakerAs,
    localAs,
    clusterId: dottedQuad(global?.["route-reflector-cluster-id"] ?? routerId),
    allowOwnAs: inherited(layers, (each) => each["as-path-options"]?.config?.["allow-own-as"]) ?? 0,
    replacesPeerAs: inherited(layers, (each) => each["as-path-options"]?.config?.["replace-peer-as"]) ?? false,
    keepsNextHop: inherited(layers, (each) => each.config?.["yangcast-speaker:next-hop-unchanged"]) ?? false,
    dialect: inherited(layers, (each) => each.config?.["yangcast-speaker:dialect"]) ?? "rfc",
    families: ROUTE_FAMILIES.flatMap((family) => readFamily(family, layers, bgp) ?? []),
  };
}

function expectedAs(layers: PeerLayer[], localAs: number): ExpectedAs {
  const isExternal = inherited(layers, (each) => each.config?.["peer-type"]) === "EXTERNAL";
  return inherited(layers, (each) => each.config?.["peer-as"]) ?? (isExternal ? "external" : localAs);
}

/** A family is used if the speaker lists it, and so does the neighbor or its group, unless those two list none. */
function readFamily(family: RouteFamily, layers: PeerLayer[], bgp: BgpTree): FamilySettings | undefined {
  const entriesOf = (layer: PeerLayer | BgpTree["global"]): FamilyLayer[] => layer?.["afi-safis"]?.["afi-safi"] ?? [];
  const isThis = (entry: FamilyLayer): boolean => entry["afi-safi-name"] === FAMILY[family].afiSafiName;
  const listed = layers.flatMap(entriesOf);
  const global = entriesOf(bgp.global).find(isThis);
  if (!global || global.config?.enabled === false || (listed.length > 0 && !listed.some(isThis))) return undefined;
  if (inherited(listed.filter(isThis), (entry) => entry.config?.enabled) === false) return undefined;
  const paths = [...layers.flatMap((each) => [entriesOf(each).find(isThis), each["add-paths"]?.config]), global];
  const sendMax = inherited(paths, (each) => each?.["send-max"]);
  return {
    family,
    receivesPaths: inherited(paths, (each) => each?.receive) ?? false,
    // As in OpenDaylight, zero means all.
    sendMax: sendMax === 0 ? Infinity : sendMax,
  };
}

function readTransport(layers: PeerLayer[]): Pick<NeighborSettings, "localAddress" | "remotePort" | "passive"> {
  const transports = layers.map((each) => each.transport?.config);
  const localAddress = inherited(transports, (each) => each?.["local-address"]) ?? "";
  return {
    localAddress: isIP(localAddress) === 0 ? undefined : canonicalAddress(localAddress),
    remotePort: inherited(transports, (each) => each?.["remote-port"]) ?? BGP_PORT,
    passive: inherited(transports, (each) => each?.["passive-mode"]) ?? false,
  };
}

function readTimers(layers: PeerLayer[]): Pick<NeighborSettings, "keepaliveInterval" | "retry"> & { holdTime: number } {
  const timers = layers.map((each) => each.timers?.config);
  const retry = Number(inherited(timers, (each) => each?.["connect-retry"]));
  return {
    holdTime: Math.floor(Number(inherited(timers, (each) => each?.["hold-time"]) ?? HOLD_TIME)),
    keepaliveInterval: Number(inherited(timers, (each) => each?.["keepalive-interval"]) ?? KEEPALIVE_INTERVAL),
    retry: retry > 0 ? { first: retry, longest: retry } : QUICKENING_RETRY,
  };
}

function defectOf({ routerId, localAs }: RoutePolicy, md5Key: string | undefined): string | undefined {
  if (localAs === 0) return "the speaker has no AS number: set global/config/as";
  if (isIP(routerId) === 0 || routerId === "0.0.0.0")
    return "the speaker has no BGP identifier: set global/config/router-id";
  return md5Key === undefined ? undefined : (whyKeyIsInvalid(md5Key) ?? whyMd5IsUnavailable());
}

function dottedQuad(id: number | string): string {
  return typeof id === "string" ? id : [24, 16, 8, 0].map((shift) => (id >>> shift) & 0xff).join(".");
}

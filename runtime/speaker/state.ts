// The speaker's operational state, as a tree to merge with the configuration.

import { FAMILY } from "../bgp/families.js";
import type { Capability } from "../bgp/messages.js";
import type { Instance } from "../rib/instance.js";
import type { JsonObject } from "../yang/data.js";
import { printable } from "../yang/text.js";
import type { Incident, MessageCounts } from "./common/counters.js";
import type { BgpTree, NeighborFamilyTree, NeighborTree, Protocol } from "./config/tree.js";
import type { Cause } from "./machine/causes.js";
import type { Neighbor } from "./neighbor.js";
import { type FamilyReport, reportOnFamilies } from "./report.js";

type NeighborState = NonNullable<NeighborTree["state"]>;
type MessageState = NonNullable<NeighborState["messages"]>["sent"];
type CapabilityName = NonNullable<NeighborState["supported-capabilities"]>[number];

export interface RunningProtocol extends Protocol {
  readonly instance: Instance;
  readonly neighbors: ReadonlyMap<string, Neighbor>;
}

const CAPABILITY_NAMES: Partial<Record<Capability["type"], CapabilityName>> = {
  multiprotocol: "openconfig-bgp-types:MPBGP",
  "route-refresh": "openconfig-bgp-types:ROUTE-REFRESH",
  "four-octet-as": "openconfig-bgp-types:ASN32",
  "graceful-restart": "openconfig-bgp-types:GRACEFUL-RESTART",
  "add-path": "openconfig-bgp-types:ADD-PATHS",
};
/** Where `counter32` and `timeticks` wrap. */
const WRAP = 2 ** 32;

export function stateTree(protocols: readonly RunningProtocol[]): JsonObject {
  if (protocols.length === 0) return {};
  const networks = [...new Set(protocols.map((each) => each.networkInstance))].map((name) => ({
    name,
    protocols: { protocol: protocols.filter((each) => each.networkInstance === name).map(protocolState) },
  }));
  // The round trip drops the members that are undefined.
  const tree = { "openconfig-network-instance:network-instances": { "network-instance": networks } };
  return JSON.parse(JSON.stringify(tree)) as JsonObject;
}

function protocolState(protocol: RunningProtocol): JsonObject {
  const neighbor = [...protocol.neighbors.values()].map(neighborState);
  const bgp: BgpTree = { global: globalState(protocol), neighbors: neighbor.length > 0 ? { neighbor } : undefined };
  return { identifier: "openconfig-policy-types:BGP", name: protocol.name, "bgp-openconfig-extensions:bgp": bgp };
}

function globalState({ bgp, instance }: RunningProtocol): BgpTree["global"] {
  const config = bgp.global?.config;
  if (!config) return undefined;
  const families = instance.allFamilies.map((family) => ({
    "afi-safi-name": FAMILY[family].afiSafiName,
    state: {
      "total-paths": sum(instance.peers().map((peer) => peer.effectiveRibIn(family).size)),
      "total-prefixes": instance.locRib(family).size,
    },
  }));
  return {
    state: {
      as: config.as,
      "router-id": config["router-id"],
      "total-paths": sum(families.map(({ state }) => state["total-paths"])),
      "total-prefixes": sum(families.map(({ state }) => state["total-prefixes"])),
    },
    "afi-safis": families.length > 0 ? { "afi-safi": families } : undefined,
  };
}

function neighborState(neighbor: Neighbor): NeighborTree {
  const { settings, session, counters, routes } = neighbor;
  const families = reportOnFamilies(neighbor).map((report) => familyState(neighbor, report));
  const restart = session?.context.agreement.gracefulRestart;
  return {
    "neighbor-address": settings.key,
    state: sessionState(neighbor),
    timers: session && {
      state: {
        uptime: Math.floor((performance.now() - session.establishedAt) / 10) % WRAP,
        "negotiated-hold-time": session.context.agreement.holdTime.toFixed(1),
      },
    },
    transport: session && {
      state: {
        "local-address": session.link.localAddress,
        "local-port": session.link.localPort,
        "remote-address": settings.key,
        "remote-port": session.link.remotePort,
      },
    },
    "error-handling": { state: { "erroneous-update-messages": counters.erroneousUpdates % WRAP } },
    "graceful-restart": {
      state: {
        mode: restart && "HELPER-ONLY",
        "peer-restart-time": restart?.restartTime,
        "peer-restarting": routes.isRestarting,
      },
    },
    "afi-safis": families.length > 0 ? { "afi-safi": families } : undefined,
  };
}

function sessionState(neighbor: Neighbor): NeighborState {
  const { settings, session, counters, lastError, lastDown } = neighbor;
  const { expectedAs, policy } = settings;
  const agreement = session?.context.agreement;
  const capabilities = agreement?.capabilities.flatMap((type) => CAPABILITY_NAMES[type] ?? []);
  const { discards } = counters;
  const disabled = Array.from(session?.disabled ?? [], ([family, incident]) => ({
    "afi-safi-name": FAMILY[family].afiSafiName,
    ...incidentState(incident),
  }));
  return {
    "session-state": neighbor.state,
    "peer-as": expectedAs === "external" ? agreement?.peerAs : expectedAs,
    "local-as": policy.localAs,
    "peer-type": policy.role === "ebgp" ? "EXTERNAL" : "INTERNAL",
    "supported-capabilities": capabilities?.length ? capabilities : undefined,
    messages: { sent: messageState(counters.sent), received: messageState(counters.received) },
    queues: session && { output: session.backlog },
    "yangcast-speaker:dialect": policy.dialect,
    "yangcast-speaker:prefix-limit": settings.prefixLimit,
    "yangcast-speaker:next-hop-unchanged": policy.keepsNextHop,
    "yangcast-speaker:authenticated": session && settings.md5Key !== undefined,
    "yangcast-speaker:peer-id": neighbor.routes.peer?.id,
    "yangcast-speaker:idle-reason": neighbor.idleReason,
    "yangcast-speaker:established-transitions": counters.establishedTransitions % WRAP,
    "yangcast-speaker:routes-held-back": counters.routesHeldBack % WRAP,
    "yangcast-speaker:last-error": lastError && causeState(lastError),
    "yangcast-speaker:last-down": lastDown && causeState(lastDown),
    "yangcast-speaker:disabled-family": disabled.length > 0 ? disabled : undefined,
    "yangcast-speaker:discards": discards && { count: discards.count % WRAP, ...incidentState(discards) },
  };
}

function incidentState({ time, message }: Incident): { time: string; message: string } {
  return { time: time.toISOString(), message: printable(message) };
}

function causeState(cause: Cause & Incident): NeighborState["yangcast-speaker:last-error"] {
  const { direction, code, subcode } = cause.notification ?? {};
  return { ...incidentState(cause), direction, code, subcode };
}

function messageState(counts: MessageCounts): MessageState {
  return {
    UPDATE: String(counts.UPDATE),
    NOTIFICATION: String(counts.NOTIFICATION),
    "yangcast-speaker:OPEN": String(counts.OPEN),
    "yangcast-speaker:KEEPALIVE": String(counts.KEEPALIVE),
    "yangcast-speaker:ROUTE-REFRESH": String(counts["ROUTE-REFRESH"]),
  };
}

function familyState({ session }: Neighbor, { family, ...prefixes }: FamilyReport): NeighborFamilyTree {
  const restart = session?.context.agreement.gracefulRestart;
  return {
    "afi-safi-name": FAMILY[family].afiSafiName,
    state: { active: session?.receives(family) ?? false, prefixes },
    "graceful-restart": restart && { state: { received: restart.families.includes(family), advertised: false } },
  };
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

// Puts together what the configuration and the operational tree say of each neighbor.
import { FAMILY, ROUTE_FAMILIES } from "../../bgp/families.js";
import type { CallOptions, RestconfClient } from "../../restconf/client/client.js";
import { isApplicationPeer, type NeighborTree, neighborsOf, readSpeakers } from "./speakers.js";

export interface SessionEvent {
  readonly time?: string;
  readonly message?: string;
  /** Of the NOTIFICATION, if there was one. */
  readonly direction?: string;
  readonly code?: number;
  readonly subcode?: number;
}

/** What the server does not report is left out. */
export interface NeighborStatus {
  readonly rib: string;
  readonly address: string;
  /** The session's state in capitals, or APPLICATION. */
  readonly state?: string;
  readonly peerId?: string;
  readonly peerAs?: number;
  readonly uptimeSeconds?: number;
  readonly routes: Readonly<Record<"received" | "installed" | "sent", number | undefined>>;
  /** By message type. */
  readonly messages: Readonly<Record<"received" | "sent", Readonly<Record<string, number>>>>;
  readonly idleReason?: string;
  /** The latest connection or attempt that failed. */
  readonly lastError?: SessionEvent;
  /** Why the last established session ended. */
  readonly lastDown?: SessionEvent;
  /** The families whose routes this session no longer takes. */
  readonly disabledFamilies?: readonly (SessionEvent & { readonly family: string })[];
  /** How many UPDATEs were discarded in whole or in part, and the reason for the last. */
  readonly discards?: SessionEvent & { readonly count?: number };
}

interface Neighbor {
  readonly rib: string;
  readonly config?: NeighborTree;
  readonly nonconfig?: NeighborTree;
}

const TICKS_A_SECOND = 100;

export async function readNeighbors(
  client: RestconfClient,
  options: CallOptions = {},
): Promise<{ ribs: string[]; neighbors: NeighborStatus[] }> {
  const ribs = new Set<string>();
  const neighbors = new Map<string, Neighbor>();
  for (const content of ["config", "nonconfig"] as const) {
    for (const speaker of await readSpeakers(client, content, options)) {
      ribs.add(speaker.name);
      for (const entry of neighborsOf(speaker)) {
        const key = JSON.stringify([speaker.name, entry["neighbor-address"]]);
        neighbors.set(key, { rib: speaker.name, ...neighbors.get(key), [content]: entry });
      }
    }
  }
  if (ribs.size === 0) await client.requireApi(options);
  return { ribs: [...ribs], neighbors: Array.from(neighbors.values(), statusOf) };
}

function statusOf({ rib, config, nonconfig }: Neighbor): NeighborStatus {
  const state = nonconfig?.state ?? {};
  const prefixes = nonconfig?.["afi-safis"]?.["afi-safi"]?.map((family) => family.state?.prefixes) ?? [];
  const uptime = total([nonconfig?.timers?.state?.uptime]);
  return {
    rib,
    address: (config ?? nonconfig)!["neighbor-address"],
    state: config && isApplicationPeer(config) ? "APPLICATION" : state["session-state"],
    peerId: state["yangcast-speaker:peer-id"],
    peerAs: total([state["peer-as"] ?? config?.config?.["peer-as"]]),
    uptimeSeconds: uptime === undefined ? undefined : Math.floor(uptime / TICKS_A_SECOND),
    routes: {
      received: total(prefixes.map((counts) => counts?.received)),
      installed: total(prefixes.map((counts) => counts?.installed)),
      sent: total(prefixes.map((counts) => counts?.sent)),
    },
    messages: { received: messageCounts(state.messages?.received), sent: messageCounts(state.messages?.sent) },
    idleReason: state["yangcast-speaker:idle-reason"],
    lastError: state["yangcast-speaker:last-error"],
    lastDown: state["yangcast-speaker:last-down"],
    disabledFamilies: state["yangcast-speaker:disabled-family"]?.map(({ "afi-safi-name": name, ...event }) => ({
      family: ROUTE_FAMILIES.find((family) => FAMILY[family].afiSafiName === name) ?? name,
      ...event,
    })),
    discards: state["yangcast-speaker:discards"],
  };
}

function messageCounts(counts: object = {}): Record<string, number> {
  return Object.fromEntries(Object.entries(counts).map(([type, count]) => [type.replace(/^.*:/, ""), Number(count)]));
}

/** Undefined when there is no counter at all. A lenient read may give one as text. */
function total(values: readonly unknown[]): number | undefined {
  const counts = values.map(Number).filter(Number.isFinite);
  return counts.length > 0 ? counts.reduce((sum, count) => sum + count) : undefined;
}

// Every path that a server has, with the peer that it came from. Best paths alone would hide equal joins of two PEs.
import { ROUTE_FAMILIES } from "../../bgp/families.js";
import type { CallOptions, RestconfClient } from "../../restconf/client/client.js";
import { quote } from "../../yang/text.js";
import { type HeldRoute, peerIdOf } from "./held-route.js";
import { applicationPlaces, instancePlaces, readPlaces } from "./places.js";

export interface Paths {
  readonly paths: HeldRoute[];
  /** What the input cannot show, and what was left out of it. */
  readonly notes: string[];
}

export const BEST_PATHS_ONLY = "The input has best paths only, so equal routes from several PEs show as one.";

/** Reads each peer's accepted routes, in all families. An application peer is a peer like any other. */
export async function readPaths(client: RestconfClient, options: CallOptions = {}): Promise<Paths> {
  const instances = await instancePlaces(client, options);
  const peers = instances.filter(({ table }) => table === "effective-rib-in");
  const applications = await applicationPlaces(client, options);
  if (instances.length + applications.length === 0) await client.requireApi(options);
  const unattached = applications.filter(({ rib }) => !peers.some(({ peer }) => peer === peerIdOf(rib)));
  const peerless = instances.filter(({ table, rib }) => table === "loc-rib" && !peers.some((peer) => peer.rib === rib));
  const paths = (await readPlaces(client, [...peers, ...peerless, ...unattached], ROUTE_FAMILIES, options)).map(
    withApplicationPeer,
  );
  const unannounced = new Set(paths.filter(({ table }) => table === "application-rib").map(({ rib }) => rib));
  const notes = Array.from(
    unannounced,
    (rib) => `The application RIB ${quote(rib)} has no application peer, so its routes are not announced.`,
  );
  if (paths.some(({ table }) => table === "loc-rib")) notes.push(BEST_PATHS_ONLY);
  return { paths, notes };
}

export function withApplicationPeer(held: HeldRoute): HeldRoute {
  return held.table === "application-rib" && held.rib !== "" ? { ...held, peer: peerIdOf(held.rib) } : held;
}

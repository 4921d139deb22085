// Lists the routes that a query chooses.
import type { CallOptions, RestconfClient } from "../../restconf/client/client.js";
import { canonicalAddress } from "../routes/addresses.js";
import { summarizeIn } from "../routes/summarize.js";
import type { ListedRoute, Query } from "./filter.js";
import { chosen, type HeldRoute, NotFoundError, peerIdOf } from "./held-route.js";
import { readNeighbors } from "./neighbors.js";
import { applicationPlaces, instancePlaces, type Place, readPlaces } from "./places.js";
import { readReceived } from "./rejected.js";

/** Undefined when the server has no RIB at all. */
export async function listRoutes(
  client: RestconfClient,
  query: Query,
  options: CallOptions = {},
): Promise<ListedRoute[] | undefined> {
  const { table, rib, peer, families } = query;
  const isApplication = table === "application-rib";
  const all = await (isApplication ? applicationPlaces(client, options, rib) : instancePlaces(client, options));
  if (all.length === 0) await client.requireApi(options);
  const ribs = chosen(
    isApplication ? "application RIB" : "BGP instance",
    all.map((place) => place.rib),
    rib,
  );
  if (all.length === 0 && peer === undefined) return undefined;
  const ofTable = all.filter((place) => place.table === table && ribs.includes(place.rib));
  const places = peer === undefined ? ofTable : await placesOfPeer(client, ofTable, peer, options);
  const held = await (table === "adj-rib-in" ? readReceived : readPlaces)(client, places, families, options);
  return held.map(listed).filter((route) => query.matches(route));
}

export function listed(held: HeldRoute): ListedRoute {
  return Object.assign(summarizeIn(held.family, held.route), held);
}

/** A BGP identifier goes before a neighbor's address, should one router's be another's address. */
async function placesOfPeer(
  client: RestconfClient,
  places: Place[],
  peer: string,
  options: CallOptions,
): Promise<Place[]> {
  const byId = places.filter((place) => place.peer === peerIdOf(peer));
  if (byId.length > 0) return byId;
  const neighbors = (await readNeighbors(client, options)).neighbors.filter(
    ({ address }) => address === canonicalAddress(peer),
  );
  const byAddress = places.filter((place) =>
    neighbors.some(({ rib, peerId }) => rib === place.rib && peerId === place.peer),
  );
  if (byAddress.length > 0) return byAddress;
  const state = neighbors[0]?.state;
  const advice =
    state === "ESTABLISHED"
      ? "The server does not say which of them that neighbor is, so give its BGP identifier."
      : state && `That neighbor is ${state}.`;
  throw new NotFoundError(
    "peer in session",
    peerIdOf(peer),
    places.map((place) => place.peer ?? ""),
    advice,
  );
}

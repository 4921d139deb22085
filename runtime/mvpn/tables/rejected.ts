// Marks the routes that a peer sent and the server did not accept.
import type { Route, RouteFamily } from "../../bgp/model.js";
import type { CallOptions, RestconfClient } from "../../restconf/client/client.js";
import { type HeldRoute, routeId } from "./held-route.js";
import { type Place, readPlaces, readTable } from "./places.js";
import { neighborsOf, readSpeakers, type SpeakerTree } from "./speakers.js";

/** The routes of Adj-RIBs-In. One that is missing from the peer's effective RIB gets `rejected`. */
export async function readReceived(
  client: RestconfClient,
  places: readonly Place[],
  families: readonly RouteFamily[],
  options: CallOptions,
): Promise<HeldRoute[]> {
  const tables: HeldRoute[][] = [];
  let speakers: SpeakerTree[] | undefined;
  for (const place of places) {
    for (const family of families) {
      const received = await readPlaces(client, [place], [family], options);
      const rejected = await rejectedIds(client, place, received, options);
      if (rejected.size > 0) speakers ??= await readSpeakers(client, "config", options);
      const speaker = speakers?.find(({ name }) => name === place.rib);
      const mark = (held: HeldRoute): HeldRoute => ({ ...held, rejected: reasonFor(held.route, speaker) });
      tables.push(received.map((held) => (rejected.has(idOf(held.route)) ? mark(held) : held)));
    }
  }
  return tables.flat();
}

async function rejectedIds(
  client: RestconfClient,
  place: Place,
  received: readonly HeldRoute[],
  options: CallOptions,
): Promise<Set<string>> {
  const family = received[0]?.family;
  const effective = family && (await readTable(client, { ...place, table: "effective-rib-in" }, family, options));
  if (!effective) return new Set();
  const accepted = new Set(effective.map(idOf));
  if (received.every(({ route }) => accepted.has(idOf(route)))) return new Set();
  // A route that was withdrawn between the two reads is not a rejected one.
  const remaining = (await readTable(client, place, family, options)) ?? [];
  return new Set(remaining.map(idOf).filter((id) => !accepted.has(id)));
}

function idOf(route: Route): string {
  return routeId(route["route-key"], route["path-id"]);
}

/** Servers do not say why, so the loop checks of RFC 4271 and RFC 4456 are repeated here. */
function reasonFor({ attributes }: Route, speaker: SpeakerTree | undefined): string {
  const config = speaker?.bgp.global?.config;
  if (!speaker || !config || !attributes) return "not accepted";
  const ownAses = [config.as, ...neighborsOf(speaker).map((neighbor) => neighbor.config?.["local-as"])];
  const crossed = attributes["as-path"]?.segments?.flatMap((each) => [
    ...(each["as-sequence"] ?? []),
    ...(each["as-set"] ?? []),
  ]);
  const ownAs = crossed?.find((as) => ownAses.includes(as));
  if (ownAs !== undefined) return `loop: AS ${ownAs} is in AS_PATH`;
  const originator = attributes["originator-id"]?.originator;
  if (originator !== undefined && originator === config["router-id"]) return `loop: ORIGINATOR_ID is ${originator}`;
  const cluster = config["route-reflector-cluster-id"] ?? config["router-id"];
  const isReflectedBack = attributes["cluster-id"]?.cluster?.some((id) => id === cluster);
  return isReflectedBack ? `loop: ${cluster} is in CLUSTER_LIST` : "not accepted";
}

// The list of routes in MP_REACH_NLRI and MP_UNREACH_NLRI (RFC 4760).
import { encodeBase64 } from "../../yang/text.js";
import { DecodeError, Verdicts } from "../errors.js";
import type { AnyNlri, AnyRoute } from "../model.js";
import { readNlri } from "../nlri/read.js";
import { isSourceSpecific } from "../octets/address.js";
import type { Reader } from "../octets/reader.js";
import type { Faults } from "./faults.js";

/** Why a route may be neither sent nor accepted (RFC 6514, section 4.5). */
export function forbiddenRoute(route: AnyNlri): string | undefined {
  const group = route["source-active-a-d"]?.["multicast-group"];
  if (group === undefined || !isSourceSpecific(group)) return undefined;
  return `a Source Active route may not have the source-specific group ${group}`;
}

/** Reads routes up to the reader's end. They have no attributes yet. */
export function readRoutes(
  reader: Reader,
  faults: Faults,
  pathIds: boolean,
  list: "announced" | "withdrawn",
): AnyRoute[] {
  const routes: AnyRoute[] = [];
  while (reader.left > 0) {
    const pathId = pathIds ? reader.u32("path identifier") : 0;
    const start = reader.at;
    // An empty literal has room for exactly the four members of a route.
    const route: AnyRoute = {};
    route["route-key"] = "";
    route["path-id"] = pathId;
    let objection = readNlri(reader, route) ? undefined : `route type ${reader.bytes[start]} is unknown`;
    if (list === "announced") objection ??= forbiddenRoute(route);
    if (objection !== undefined) {
      faults.addAt(start, objection, Verdicts.discardRoute);
      continue;
    }
    route["route-key"] = encodeBase64(reader.bytes, start, reader.at);
    routes.push(route);
  }
  return routes;
}

/** Whether the routes that come next are all of known types and well formed when read without path identifiers. */
export function readsWithoutPathIds(reader: Reader): boolean {
  const probe = reader.fork();
  try {
    while (probe.left > 0) if (!readNlri(probe, {})) return false;
    return true;
  } catch (error) {
    if (error instanceof DecodeError) return false;
    throw error;
  }
}

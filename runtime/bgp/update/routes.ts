// The list of routes in MP_REACH_NLRI and MP_UNREACH_NLRI (RFC 4760).
import { Handling } from "../errors.js";
import type { AnyNlri, RouteFamily } from "../model.js";
import type { NlriCodec, Objection } from "../nlri/codec.js";
import type { Reader } from "../octets/reader.js";
import type { ErrorList } from "./error-list.js";

/** What each route is read as: an entry of its list, or a key. */
export interface EntryForm<Entry extends object> {
  read(codec: NlriCodec, reader: Reader, pathId: number, withdrawn: boolean): Entry | Objection;
  nlriOf(entry: Entry, family: RouteFamily): AnyNlri;
}

/** How the routes of one list are written. */
export interface ListSyntax {
  readonly codec: NlriCodec;
  readonly pathIds: boolean;
  readonly withdrawn: boolean;
}

/** Reads routes up to the reader's end. */
export function readRoutes<Entry extends object>(
  reader: Reader,
  { codec, pathIds, withdrawn }: ListSyntax,
  form: EntryForm<Entry>,
  errors: ErrorList,
): Entry[] {
  let routes: Entry[] | undefined;
  while (reader.left > 0) {
    const pathId = pathIds ? reader.u32("path identifier") : 0;
    const start = reader.at;
    const route = form.read(codec, reader, pathId, withdrawn);
    if (typeof route === "string") errors.addAt(start, route, Handling.discardRoute);
    // Pushing onto an empty list would reserve room for 17.
    else if (routes === undefined) routes = [route];
    else routes.push(route);
  }
  return routes ?? [];
}

/** Whether the routes that come next are all well formed and of known types when read so. */
function fitsSyntax(reader: Reader, { codec, pathIds, withdrawn }: ListSyntax): boolean {
  return reader.canRead((probe) => {
    const route = codec.readId(probe, pathIds ? probe.u32("path identifier") : 0, withdrawn);
    return typeof route !== "string";
  });
}

/**
 * The syntax of the routes that come next, given the one that was agreed. OpenDaylight leaves out path identifiers,
 * and SAFI 129 has two forms beside the RFC's.
 */
export function syntaxOfRoutes(reader: Reader, agreed: ListSyntax, isOdl: boolean, looksLikeOdl: boolean): ListSyntax {
  const { odl, withLabel } = agreed.codec;
  if (odl !== undefined && withLabel !== undefined && reader.left > 0) {
    const isStandard = fitsSyntax(reader, agreed);
    // An IPv6 route can fit both the RFC's form and OpenDaylight's.
    if ((!isStandard || (!reader.strict && (isOdl || looksLikeOdl))) && fitsSyntax(reader, { ...agreed, codec: odl })) {
      if (!isOdl || reader.strict)
        reader.tolerate("the SAFI 129 routes are in OpenDaylight's form, not that of RFC 6514");
      return { ...agreed, codec: odl };
    }
    if (!isStandard && fitsSyntax(reader, { ...agreed, codec: withLabel })) {
      reader.tolerate("the SAFI 129 routes have labels, which RFC 6514 does not give them; the labels are ignored");
      return { ...agreed, codec: withLabel };
    }
  }
  if (!isOdl || !agreed.pathIds) return agreed;
  const bare = { ...agreed, pathIds: false };
  return fitsSyntax(reader, bare) ? bare : agreed;
}

import { encodeAnnouncements } from "../../../runtime/bgp/encode.js";
import type { RouteFamily } from "../../../runtime/bgp/model.js";

const UPDATES_PER_WRITE = 400;

/** The UPDATEs of a table, in pieces to write. The routes of one UPDATE share attributes. */
export function encodeTable(family: RouteFamily, routeAt: (index: number) => any, routes: number, perUpdate: number) {
  const update = (first: number) => {
    const group = Array.from({ length: Math.min(perUpdate, routes - first) }, (_, at) => routeAt(first + at));
    return encodeAnnouncements(
      family,
      group.map((route) => ({ ...route, attributes: group[0].attributes })),
    );
  };
  const pieces: Uint8Array[] = [];
  for (let first = 0; first < routes; ) {
    const messages: Uint8Array[] = [];
    for (; first < routes && messages.length < UPDATES_PER_WRITE; first += perUpdate) messages.push(...update(first));
    pieces.push(Buffer.concat(messages));
  }
  return pieces;
}

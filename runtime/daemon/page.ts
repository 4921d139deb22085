// Serves the page at /ui/, and the routes that it explains.
import { setImmediate as nextTurn } from "node:timers/promises";
import { ROUTE_FAMILIES } from "../bgp/families.js";
import type { PeerRoute } from "../mvpn/analysis/explanation.js";
import { pageDocument, snapshotJson } from "../page/document.js";
import { type BodyStream, type HttpRequest, type HttpResponse, splitUrl } from "../restconf/server/http/messages.js";
import type { RibStore } from "../rib/store.js";

const ROUTES_PER_TURN = 500;

export function createPage(store: RibStore): (request: HttpRequest) => Promise<HttpResponse | undefined> {
  return async ({ url, origin }): Promise<HttpResponse | undefined> => {
    const [path] = splitUrl(url);
    if (path === "/ui") return { status: 308, headers: { location: "/ui/" } };
    if (path === "/ui/snapshot.json") {
      const pieces = snapshotJson({ origin, query: {}, notes: [], routes: pathsIn(store) });
      return { status: 200, headers: { "content-type": "application/json" }, body: inTurns(pieces) };
    }
    if (path !== "/ui/") return undefined;
    const { policy, html } = await pageDocument();
    const headers = {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy": `${policy}; frame-ancestors 'none'`,
      "referrer-policy": "same-origin",
    };
    return { status: 200, headers, body: [...html].join("") };
  };
}

/** What each peer announced and the instance accepted, and the routes of application RIBs that have no peer. */
function* pathsIn(store: RibStore): Generator<PeerRoute> {
  const peers = store.instances().flatMap((instance) => instance.peers());
  const unattached = store.applicationRibIds().filter((id) => !peers.some((peer) => peer.id === `bgp://${id}`));
  for (const family of ROUTE_FAMILIES) {
    for (const peer of peers) for (const route of peer.effectiveRibIn(family)) yield { family, route, peer: peer.id };
    for (const id of unattached) {
      for (const route of store.applicationTable(id, family)) yield { family, route, peer: `bgp://${id}` };
    }
  }
}

/** Counts routes and not bytes, since the routes that are left out take time too. */
function inTurns(pieces: Generator<string>): BodyStream {
  return {
    async read(): Promise<string | undefined> {
      let text = "";
      for (let count = 1; ; count++) {
        const piece = pieces.next();
        if (piece.done) return text || undefined;
        text += piece.value;
        if (count % ROUTES_PER_TURN > 0) continue;
        await nextTurn();
        if (text) return text;
      }
    },
    close: () => void pieces.return(undefined),
  };
}

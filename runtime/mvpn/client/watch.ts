// Follows the routes that a query chooses: by the event stream of `yangcast serve`, or else by polling.
import { FAMILY, isMvpnFamily } from "../../bgp/families.js";
import type { Route, RouteFamily } from "../../bgp/model.js";
import type { RestconfClient } from "../../restconf/client/client.js";
import type { JsonObject } from "../../yang/data.js";
import type { RouteType } from "../routes/summary.js";
import type { ListedRoute, Query } from "../tables/filter.js";
import { NotFoundError, routeId, type TableName } from "../tables/held-route.js";
import { listed, listRoutes } from "../tables/list.js";

/** A route came or changed (`put`), or it is gone or no longer matches (`delete`), and is then given as it last was. */
export type RouteChange<Type extends RouteType = RouteType> = ListedRoute<Type> & { readonly action: "put" | "delete" };

interface ChangeEvent {
  readonly table: TableName;
  readonly "rib-id": string;
  readonly family: RouteFamily;
  readonly "route-key": string;
  readonly "path-id": number;
  readonly route?: Readonly<Record<string, Route[]>>;
}

/** Gives the changes in batches. The first batch is what is there already, even if that is nothing. */
export async function* watchRoutes(
  client: RestconfClient,
  query: Query,
  interval: number,
  signal: AbortSignal,
): AsyncGenerator<RouteChange[]> {
  const known = new KnownRoutes();
  let stream = streamFor(query);
  for (;;) {
    // Subscribing comes first, so that no change falls between the listing and the stream.
    const events = stream === undefined ? undefined : await client.subscribe(stream, signal);
    if (!events) stream = undefined;
    yield known.replaceAll((await listRoutes(client, query, { signal }).catch(noneIfNotFound)) ?? []);
    // A stream ends when it overflows. The next listing makes up for what was lost.
    for await (const notification of events ?? []) {
      const changes = changesIn(notification, query, known);
      if (changes.length > 0) yield changes;
    }
    await sleep(interval, signal);
  }
}

function streamFor({ table, families }: Query): string | undefined {
  if (table !== "loc-rib" && table !== "application-rib") return undefined;
  if (families.every(isMvpnFamily)) return "rib";
  return families.some(isMvpnFamily) ? undefined : "vpn-rib";
}

/** The peer may not be up yet, or not any more. */
function noneIfNotFound(error: unknown): ListedRoute[] {
  if (error instanceof NotFoundError) return [];
  throw error;
}

function changesIn(notification: JsonObject, query: Query, known: KnownRoutes): RouteChange[] {
  const event = (notification["yangcast-events:route-change"] ?? notification["yangcast-events:vpn-route-change"]) as
    | ChangeEvent
    | undefined;
  if (!event) return [];
  const { table, "rib-id": rib, family } = event;
  if (table !== query.table || rib !== (query.rib ?? rib) || !query.families.includes(family)) return [];
  const route = event.route?.[`${FAMILY[family].module}:${FAMILY[family].list}`]?.[0];
  const current = route && listed({ rib, table, peer: undefined, family, route });
  const id = idOf({ rib, family, key: event["route-key"], pathId: event["path-id"] });
  return known.replace(id, current && query.matches(current) ? current : undefined);
}

export function idOf({
  rib,
  peer,
  family,
  key,
  pathId,
}: Pick<ListedRoute, "rib" | "peer" | "family" | "key" | "pathId">): string {
  return `${rib}\0${peer}\0${family}\0${routeId(key, pathId)}`;
}

class KnownRoutes {
  private readonly routes = new Map<string, ListedRoute>();

  replaceAll(routes: readonly ListedRoute[]): RouteChange[] {
    const current = new Map(routes.map((route) => [idOf(route), route]));
    return [...new Set([...this.routes.keys(), ...current.keys()])].flatMap((id) => this.replace(id, current.get(id)));
  }

  replace(id: string, route: ListedRoute | undefined): RouteChange[] {
    const previous = this.routes.get(id);
    if (!route) return previous && this.routes.delete(id) ? [{ ...previous, action: "delete" }] : [];
    this.routes.set(id, route);
    return isSame(previous, route) ? [] : [{ ...route, action: "put" }];
  }
}

/** A listing and an event may give the same members in another order. */
function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  const members = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...members].every((member) => isSame((a as JsonObject)[member], (b as JsonObject)[member]));
}

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal.addEventListener("abort", wake);
  });
}

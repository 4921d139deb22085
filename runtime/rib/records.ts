// Format 1: how the configuration and the application routes are laid out as records.
import { ROUTE_FAMILIES } from "../bgp/families.js";
import type { Route, RouteFamily } from "../bgp/model.js";
import { encodeRoute, parseConfig } from "./check.js";
import type { Draft, TableId } from "./draft.js";
import type { Tables } from "./tables.js";

export const STORE_FILE = "rib.mdb";
export const CONFIG = "config";
export const REVISION = "revision";
export const ROUTE = "route/";

/** Routes are numbered, not named: any key fits, their order survives, and new ones all land on the last page. */
function routeRecordKey(record: number): string {
  return ROUTE + String(record).padStart(16, "0");
}

/** A route's record is this, the route, and "]". */
export function routeRecordStart({ ribId, family }: TableId): string {
  return `[${JSON.stringify(ribId)},"${family}",`;
}

export function parseRouteRecord(value: string): TableId & { readonly route: Route } {
  const [ribId, family, route] = JSON.parse(value) as [string, RouteFamily, Route];
  return { ribId, family, route };
}

/** A draft as writes to the disk; `undefined` removes a record. */
export function* recordsOf(draft: Draft): Generator<[key: string, value: string | undefined]> {
  yield [REVISION, String(draft.revision())];
  for (const edit of draft.edits.values()) {
    const start = routeRecordStart(edit);
    for (const { route, record } of edit.routes.values()) {
      yield [routeRecordKey(record), route && `${start}${route.written.json}]`];
    }
  }
  if (draft.configEdit) yield [CONFIG, draft.configEdit.json];
}

/** Fills empty tables from records in key order. */
export function restore(records: ReadonlyMap<string, string>, tables: Tables): void {
  tables.revision = Number(records.get(REVISION) ?? 0);
  for (const [key, value] of records) {
    if (!key.startsWith(ROUTE)) continue;
    const stored = parseRouteRecord(value);
    const { ribId, family, route } = stored;
    const json = value.slice(routeRecordStart(stored).length, -1);
    tables.lastRecord = Number(key.slice(ROUTE.length));
    tables.applicationRib(ribId).tables[family].load(encodeRoute(route, family, json), tables.lastRecord);
  }
  for (const rib of tables.applicationRibs.values()) {
    for (const family of ROUTE_FAMILIES) rib.tables[family].revision = tables.revision;
  }
  const json = records.get(CONFIG) ?? "{}";
  tables.configure({ json, tree: parseConfig(json) });
}

// Format 1: how the configuration and the application routes are laid out as records.
import type { Family, MvpnRoute } from "../bgp/model.js";
import { encodeRoute, parseConfig } from "./check.js";
import type { Draft } from "./draft.js";
import { FAMILIES } from "./locations.js";
import type { Tables } from "./tables.js";

const CONFIG = "config";
const REVISION = "revision";
const ROUTE = "route/";

/** A draft as writes to the disk, and the step that shows it once they are done. */
export interface Commit {
  readonly records: [key: string, value: string | undefined][];
  apply(): void;
}

/** Routes are numbered, not named: any key fits, their order survives, and new ones all land on the last page. */
function routeRecord(record: number): string {
  return ROUTE + String(record).padStart(16, "0");
}

/** A route's record is this, the route, and "]". */
function routeRecordStart(ribId: string, family: Family): string {
  return `[${JSON.stringify(ribId)},"${family}",`;
}

export function planCommit(draft: Draft, tables: Tables): Commit {
  const records: Commit["records"] = [[REVISION, String(draft.revision())]];
  const steps: (() => void)[] = [() => (tables.revision = draft.revision())];
  for (const { ribId, family, routes, revision } of draft.edits.values()) {
    const table = tables.applicationRib(ribId).tables[family];
    const start = routeRecordStart(ribId, family);
    for (const [slot, route] of routes) {
      const record = table.paths.get(slot)?.record ?? ++tables.lastRecord;
      records.push([routeRecord(record), route ? `${start}${route.written.json}]` : undefined]);
      steps.push(() => (route ? table.put(route, record) : table.delete(slot)));
    }
    steps.push(() => (table.revision = revision));
  }
  const { configEdit } = draft;
  if (configEdit) {
    records.push([CONFIG, configEdit.json]);
    steps.push(() => tables.configure(configEdit.tree));
  }
  return { records, apply: () => steps.forEach((step) => step()) };
}

/** Fills empty tables from records in key order. */
export function restore(records: ReadonlyMap<string, string>, tables: Tables): void {
  tables.revision = Number(records.get(REVISION) ?? 0);
  for (const [key, value] of records) {
    if (!key.startsWith(ROUTE)) continue;
    const [ribId, family, route] = JSON.parse(value) as [string, Family, MvpnRoute];
    tables.lastRecord = Number(key.slice(ROUTE.length));
    const json = value.slice(routeRecordStart(ribId, family).length, -1);
    tables.applicationRib(ribId).tables[family].put(encodeRoute(route, json), tables.lastRecord);
  }
  for (const rib of tables.applicationRibs.values()) {
    for (const family of FAMILIES) rib.tables[family].revision = tables.revision;
  }
  tables.configure(parseConfig(records.get(CONFIG) ?? "{}"));
}

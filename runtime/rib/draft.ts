import { ROUTE_FAMILIES } from "../bgp/families.js";
import type { RouteFamily, RouteOf } from "../bgp/model.js";
import type { JsonObject } from "../yang/data.js";
import type { ApplicationTable, CheckedRoute, TableEdit } from "./application-rib.js";
import { checkConfig, checkRoutes, parseConfig } from "./check.js";
import { parseRoute, slotOf, type Written } from "./path.js";
import type { AnyFamilyTransaction } from "./public-store.js";
import type { CheckedConfig, Tables } from "./tables.js";

export interface TableId {
  readonly ribId: string;
  readonly family: RouteFamily;
}

export function tableKey({ ribId, family }: TableId): string {
  return `${family} ${ribId}`;
}

interface RunningWrite {
  readonly undo: (() => void)[];
  /** The edits that it began. Dropping one takes back all its routes at once. */
  readonly begun: Set<TableEdit>;
}

/** The writes that will share one commit, laid over the tables. */
export class Draft implements AnyFamilyTransaction {
  /** Set when the configuration has changed. */
  configEdit: CheckedConfig | undefined;
  readonly edits = new Map<string, TableEdit & TableId>();
  private latest: number;
  private write: RunningWrite | undefined;

  constructor(private readonly tables: Tables) {
    this.latest = tables.revision;
  }

  get config(): JsonObject {
    return this.checkedConfig.tree;
  }

  get checkedConfig(): CheckedConfig {
    return this.configEdit ?? this.tables.config;
  }

  /** Starts a write. If it is ended as not kept, it leaves no trace. */
  begin(): (isKept: boolean) => void {
    const { configEdit, latest } = this;
    const { undo } = (this.write = { undo: [], begun: new Set() } as RunningWrite);
    return (isKept) => {
      this.write = undefined;
      if (isKept) return;
      for (const step of undo.reverse()) step();
      this.configEdit = configEdit;
      this.latest = latest;
    };
  }

  setConfig(config: JsonObject): void {
    this.setCheckedConfig(checkConfig(config));
  }

  setCheckedConfig(json: string): void {
    this.running();
    if (json === this.checkedConfig.json) return;
    this.configEdit = { json, tree: parseConfig(json) };
    this.latest++;
  }

  get<Of extends RouteFamily>(ribId: string, family: Of, routeKey: string, pathId = 0): RouteOf<Of> | undefined {
    const written = this.written({ ribId, family }, slotOf(routeKey, pathId));
    return written && (parseRoute(written) as RouteOf<Of>);
  }

  *routes<Of extends RouteFamily>(ribId: string, family: Of): Generator<RouteOf<Of>> {
    for (const slot of Array.from(this.slots({ ribId, family }))) {
      const written = this.written({ ribId, family }, slot);
      if (written) yield parseRoute(written) as RouteOf<Of>;
    }
  }

  size(ribId: string, family: RouteFamily): number {
    return this.current({ ribId, family })?.size ?? 0;
  }

  put<Of extends RouteFamily>(ribId: string, family: Of, route: RouteOf<Of>): void {
    const checked = checkRoutes(ribId, family, [route])[0]!;
    this.change({ ribId, family }, slotOf(checked.written.routeKey, checked.packed.pathId), checked);
  }

  delete(ribId: string, family: RouteFamily, routeKey: string, pathId = 0): boolean {
    return this.change({ ribId, family }, slotOf(routeKey, pathId), undefined);
  }

  clear(ribId: string, family: RouteFamily): void {
    for (const slot of this.slots({ ribId, family })) this.change({ ribId, family }, slot, undefined);
  }

  revision(ribId?: string, family?: RouteFamily): number {
    if (ribId === undefined) return this.latest;
    const families = family ? [family] : ROUTE_FAMILIES;
    return Math.max(...families.map((each) => this.current({ ribId, family: each })?.revision ?? 0));
  }

  /** The tables that hold routes. */
  filledTables(): TableId[] {
    const filled: TableId[] = [];
    for (const { tables } of this.tables.applicationRibs.values()) {
      for (const family of ROUTE_FAMILIES) {
        const { size, place } = tables[family];
        if (size > 0 && !this.edits.has(tableKey(place))) filled.push({ ribId: place.ribId, family });
      }
    }
    for (const { ribId, family, size } of this.edits.values()) if (size > 0) filled.push({ ribId, family });
    return filled;
  }

  /** Sets or deletes a route. False when it was like that already. */
  change(table: TableId, slot: string, route: CheckedRoute | undefined): boolean {
    const write = this.running();
    const old = this.written(table, slot);
    if (old?.json === route?.written.json) return false;
    const edit = this.edits.get(tableKey(table)) ?? this.beginEdit(table, write);
    const { size, revision, routes } = edit;
    const previous = routes.get(slot);
    if (!write.begun.has(edit)) {
      write.undo.push(() => {
        Object.assign(edit, { size, revision });
        if (previous) routes.set(slot, previous);
        else routes.delete(slot);
      });
    }
    const record = (previous ?? this.durablePaths(table)?.get(slot))?.record ?? ++this.tables.lastRecord;
    routes.set(slot, { route, record });
    edit.size += (route ? 1 : 0) - (old ? 1 : 0);
    edit.revision = ++this.latest;
    return true;
  }

  written(table: TableId, slot: string): Written | undefined {
    const edit = this.edits.get(tableKey(table))?.routes.get(slot);
    return (edit ? edit.route : this.durablePaths(table)?.get(slot))?.written;
  }

  /** Every slot that may hold a route. Routes may be deleted on the way. */
  *slots(table: TableId): Generator<string> {
    const durable = this.durablePaths(table);
    yield* durable?.keys() ?? [];
    for (const slot of this.edits.get(tableKey(table))?.routes.keys() ?? []) if (!durable?.has(slot)) yield slot;
  }

  private beginEdit({ ribId, family }: TableId, { undo, begun }: RunningWrite): TableEdit {
    const { size = 0, revision = 0 } = this.tables.findTable(ribId, family) ?? {};
    const edit = { ribId, family, routes: new Map(), size, revision };
    this.edits.set(tableKey(edit), edit);
    begun.add(edit);
    undo.push(() => this.edits.delete(tableKey(edit)));
    return edit;
  }

  private running(): RunningWrite {
    if (!this.write) throw new TypeError("This transaction has ended");
    return this.write;
  }

  private durablePaths({ ribId, family }: TableId): ApplicationTable["paths"] | undefined {
    return this.tables.findTable(ribId, family)?.paths;
  }

  private current(table: TableId): Pick<TableEdit, "size" | "revision"> | undefined {
    return this.edits.get(tableKey(table)) ?? this.tables.findTable(table.ribId, table.family);
  }
}

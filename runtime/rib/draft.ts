import { knownFamily } from "../bgp/families.js";
import type { Family, MvpnRoute } from "../bgp/model.js";
import type { JsonObject } from "../yang/data.js";
import type { ApplicationTable, CheckedRoute } from "./application-rib.js";
import { checkConfig, checkRoutes, parseConfig } from "./check.js";
import { FAMILIES } from "./locations.js";
import { parseRoute, slotOf, type Written } from "./path.js";
import type { Tables } from "./tables.js";

/** The store as one write sees it: with every earlier write in place, durable yet or not. */
export interface Transaction {
  readonly config: JsonObject;
  /** Replaces the whole configuration tree, which must hold no routes. */
  setConfig(config: JsonObject): void;
  get(ribId: string, family: Family, routeKey: string, pathId?: number): MvpnRoute | undefined;
  routes(ribId: string, family: Family): Iterable<MvpnRoute>;
  size(ribId: string, family: Family): number;
  /** Creates the route, or replaces the one with its `route-key` and `path-id`. */
  put(ribId: string, family: Family, route: MvpnRoute): void;
  /** False when there was no such route. */
  delete(ribId: string, family: Family, routeKey: string, pathId?: number): boolean;
  clear(ribId: string, family: Family): void;
  /** Grows with each change to an application table, an application RIB or, with no arguments, anything written. */
  revision(ribId?: string, family?: Family): number;
}

/** The changes to one table. */
interface TableEdit {
  readonly ribId: string;
  readonly family: Family;
  /** By slot; null is a deletion. */
  readonly routes: Map<string, CheckedRoute | null>;
  size: number;
  revision: number;
}

/** The writes that will share one commit, laid over the tables. */
export class Draft implements Transaction {
  /** Set when the configuration has changed. */
  configEdit: { readonly json: string; readonly tree: JsonObject } | undefined;
  readonly edits = new Map<string, TableEdit>();
  private latest: number;
  /** Takes back the running write; undefined between writes. */
  private undo: (() => void)[] | undefined;

  constructor(private readonly tables: Tables) {
    this.latest = tables.revision;
  }

  get config(): JsonObject {
    return this.configEdit?.tree ?? this.tables.config;
  }

  /** Runs one write. If it throws, it leaves no trace. */
  run<Result>(write: (draft: Draft) => Result): Result {
    const { configEdit, latest } = this;
    const undo: (() => void)[] = (this.undo = []);
    try {
      const result = write(this);
      if (!(result instanceof Promise)) return result;
      // It goes on after its first await, and fails at its next write.
      result.catch(() => {});
      throw new TypeError("A transaction cannot be async: do the waiting before it");
    } catch (error) {
      for (const step of undo.reverse()) step();
      this.configEdit = configEdit;
      this.latest = latest;
      throw error;
    } finally {
      this.undo = undefined;
    }
  }

  setConfig(config: JsonObject): void {
    this.running();
    const json = checkConfig(config);
    if (json === JSON.stringify(this.config)) return;
    this.configEdit = { json, tree: parseConfig(json) };
    this.latest++;
  }

  get(ribId: string, family: Family, routeKey: string, pathId = 0): MvpnRoute | undefined {
    const written = this.written(ribId, family, slotOf(routeKey, pathId));
    return written && (parseRoute(written) as MvpnRoute);
  }

  *routes(ribId: string, family: Family): Generator<MvpnRoute> {
    for (const slot of this.slots(ribId, family)) {
      const written = this.written(ribId, family, slot);
      if (written) yield parseRoute(written) as MvpnRoute;
    }
  }

  size(ribId: string, family: Family): number {
    return this.current(ribId, family)?.size ?? 0;
  }

  put(ribId: string, family: Family, route: MvpnRoute): void {
    this.putChecked(ribId, family, checkRoutes(ribId, family, [route])[0]!);
  }

  putChecked(ribId: string, family: Family, route: CheckedRoute): void {
    this.change(ribId, family, slotOf(route.written.routeKey, route.packed.pathId), route);
  }

  delete(ribId: string, family: Family, routeKey: string, pathId = 0): boolean {
    return this.change(ribId, family, slotOf(routeKey, pathId), null);
  }

  clear(ribId: string, family: Family): void {
    for (const slot of this.slots(ribId, family)) this.change(ribId, family, slot, null);
  }

  revision(ribId?: string, family?: Family): number {
    if (ribId === undefined) return this.latest;
    return Math.max(...(family ? [family] : FAMILIES).map((each) => this.current(ribId, each)?.revision ?? 0));
  }

  /** False when the route was like that already. */
  private change(ribId: string, family: Family, slot: string, route: CheckedRoute | null): boolean {
    const undo = this.running();
    const old = this.written(ribId, family, slot);
    if (old?.json === route?.written.json) return false;
    const edit = this.edits.get(editKey(ribId, family)) ?? this.beginEdit(ribId, family);
    const { size, revision, routes } = edit;
    const previous = routes.get(slot);
    undo.push(() => {
      Object.assign(edit, { size, revision });
      if (previous === undefined) routes.delete(slot);
      else routes.set(slot, previous);
    });
    routes.set(slot, route);
    edit.size += (route ? 1 : 0) - (old ? 1 : 0);
    edit.revision = ++this.latest;
    return true;
  }

  private beginEdit(ribId: string, family: Family): TableEdit {
    const edit = {
      ribId,
      family,
      routes: new Map(),
      size: this.size(ribId, family),
      revision: this.revision(ribId, family),
    };
    this.edits.set(editKey(ribId, family), edit);
    return edit;
  }

  private running(): (() => void)[] {
    if (!this.undo) throw new TypeError("This transaction has ended");
    return this.undo;
  }

  private durable(ribId: string, family: Family): ApplicationTable | undefined {
    knownFamily(family);
    return this.tables.applicationRibs.get(ribId)?.tables[family];
  }

  private current(ribId: string, family: Family): Pick<TableEdit, "size" | "revision"> | undefined {
    return this.edits.get(editKey(ribId, family)) ?? this.durable(ribId, family);
  }

  private written(ribId: string, family: Family, slot: string): Written | undefined {
    const edited = this.edits.get(editKey(ribId, family))?.routes.get(slot);
    return (edited === undefined ? this.durable(ribId, family)?.paths.get(slot) : edited)?.written;
  }

  private slots(ribId: string, family: Family): Set<string> {
    const edited = this.edits.get(editKey(ribId, family))?.routes.keys() ?? [];
    return new Set([...(this.durable(ribId, family)?.paths.keys() ?? []), ...edited]);
  }
}

function editKey(ribId: string, family: Family): string {
  return `${family} ${ribId}`;
}

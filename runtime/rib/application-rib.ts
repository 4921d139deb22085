import { type PerFamily, perFamily } from "../bgp/families.js";
import type { PackedRoute } from "../bgp/messages.js";
import type { Route, RouteFamily } from "../bgp/model.js";
import type { AttributePool } from "./attribute-pool.js";
import { changeOf, type RibChange, type TablePlace } from "./changes.js";
import type { Listeners } from "./listeners.js";
import type { LocRib } from "./loc-rib.js";
import { type Path, PathSource, parseRoute, slotOf, type Written } from "./path.js";
import { BaseTable } from "./route-table.js";

/** A valid application route, ready for a table. It is plain data, so it can come from another thread. */
export interface CheckedRoute {
  readonly written: Written;
  readonly packed: PackedRoute;
}

export interface RouteEdit {
  /** Undefined for a deletion. */
  readonly route: CheckedRoute | undefined;
  /** Its number in the durable store. */
  readonly record: number;
}

/** Changes to one table, and what they leave it as. */
export interface TableEdit {
  /** By slot. */
  readonly routes: Map<string, RouteEdit>;
  size: number;
  revision: number;
}

interface ApplicationPath extends Path, Pick<RouteEdit, "record"> {
  readonly written: Written;
}

/** What all the application tables of a store share. */
export interface TableContext {
  readonly pool: AttributePool;
  readonly changes: Listeners<RibChange<RouteFamily>>;
  /** The tables that have work to do in `settle`. */
  readonly unsettled: Set<ApplicationTable>;
}

/** The routes that an application has written under one id. */
export class ApplicationRib {
  readonly source: PathSource;
  readonly tables: PerFamily<ApplicationTable>;

  constructor(id: string, context: TableContext) {
    const source = (this.source = new PathSource(`bgp://${id}`, "internal", id, id));
    this.tables = perFamily(
      (family) => new ApplicationTable({ table: "application-rib", ribId: id, family }, source, context),
    );
  }
}

/**
 * An edit of any size shows in the table at one instant, as a layer over its paths. `settle` then works the layer into
 * the paths and the Loc-RIBs a route at a time. The store starts no other write until that is done.
 */
export class ApplicationTable extends BaseTable<Route> {
  size = 0;
  /** The store's revision at the last change here. */
  revision = 0;
  private readonly bySlot = new Map<string, ApplicationPath>();
  private layer: Map<string, RouteEdit> | undefined;
  /** The Loc-RIBs that hold its paths: those of the instances that have this RIB's application peer. */
  private fed: readonly LocRib[] = [];
  private readonly joining: LocRib[] = [];
  private readonly leaving: LocRib[] = [];

  constructor(
    readonly place: TablePlace,
    private readonly source: PathSource,
    private readonly context: TableContext,
  ) {
    super();
  }

  /** Whole only while the table is settled. */
  get paths(): ReadonlyMap<string, ApplicationPath> {
    return this.bySlot;
  }

  get(routeKey: string, pathId = 0): Route | undefined {
    const slot = slotOf(routeKey, pathId);
    const edit = this.layer?.get(slot);
    const written = (edit ? edit.route : this.bySlot.get(slot))?.written;
    return written && parseRoute(written);
  }

  *[Symbol.iterator](): Generator<Route> {
    for (const { written } of this.snapshot()) yield parseRoute(written);
  }

  show({ routes, size, revision }: TableEdit): void {
    this.layer = routes;
    this.size = size;
    this.revision = revision;
    this.context.unsettled.add(this);
  }

  attach(locRib: LocRib): void {
    this.joining.push(locRib);
    this.context.unsettled.add(this);
  }

  detach(locRib: LocRib): void {
    this.leaving.push(locRib);
    this.context.unsettled.add(this);
  }

  /** A Loc-RIB that leaves never sees the new routes, and one that joins never sees the old. */
  *settle(): Generator<void> {
    const [leaving, joining] = [this.leaving.splice(0), this.joining.splice(0)];
    this.fed = this.fed.filter((locRib) => !leaving.includes(locRib));
    for (const locRib of leaving) for (const path of this.bySlot.values()) yield locRib.replace(path, undefined);
    for (const [slot, edit] of this.layer ?? []) yield this.apply(slot, edit);
    this.layer = undefined;
    for (const locRib of joining) for (const path of this.bySlot.values()) yield locRib.replace(undefined, path);
    this.fed = [...this.fed, ...joining];
  }

  /** Puts in a route from the disk, before the store is open. */
  load(route: CheckedRoute, record: number): void {
    this.apply(slotOf(route.written.routeKey, route.packed.pathId), { route, record });
    this.size = this.bySlot.size;
  }

  private snapshot(): { readonly written: Written }[] {
    const { layer, bySlot } = this;
    if (!layer) return Array.from(bySlot.values());
    const routes: { readonly written: Written }[] = [];
    for (const [slot, path] of bySlot) {
      const edit = layer.get(slot);
      if (!edit || edit.route) routes.push(edit?.route ?? path);
    }
    for (const [slot, { route }] of layer) if (route && !bySlot.has(slot)) routes.push(route);
    return routes;
  }

  private apply(slot: string, { route, record }: RouteEdit): void {
    const { pool, changes } = this.context;
    const old = this.bySlot.get(slot);
    const path = route && this.pathOf(route, record);
    const reported = path ?? old;
    if (!reported) return;
    if (path) this.bySlot.set(slot, path);
    else this.bySlot.delete(slot);
    if (changes.isHeard)
      changes.emit(changeOf(this.place, path ? "put" : "delete", reported.written.routeKey, reported));
    if (old) pool.release(old.attributes);
    for (const locRib of this.fed) locRib.replace(old, path);
  }

  private pathOf({ written, packed }: CheckedRoute, record: number): ApplicationPath {
    const { pool } = this.context;
    const { key: nlri, pathId, labels } = packed;
    const attributes = pool.retain(pool.intern(packed.attributes));
    return { source: this.source, nlri, pathId, attributes, labels, written, record };
  }
}

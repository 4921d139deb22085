import { type PerFamily, perFamily } from "../bgp/families.js";
import type { PackedRoute } from "../bgp/messages.js";
import type { MvpnRoute, RouteFamily } from "../bgp/model.js";
import type { RuleFinding } from "../yang/payloads.js";
import type { AttributePool } from "./attribute-pool.js";
import { changeOf, type RibChange, type TablePlace } from "./changes.js";
import type { Listeners } from "./listeners.js";
import type { LocRib } from "./loc-rib.js";
import { type Path, PathSource, parseRoute, slotOf, type Written } from "./path.js";
import { BaseTable } from "./route-table.js";

/** A valid application route, ready for a table. */
export interface CheckedRoute {
  readonly written: Written;
  readonly packed: PackedRoute;
  readonly warnings?: readonly RuleFinding[] | undefined;
}

interface ApplicationPath extends Path {
  readonly written: Written;
  /** Its number in the durable store. */
  readonly record: number;
}

/** The routes that an application has written under one id. */
export class ApplicationRib {
  readonly source: PathSource;
  readonly tables: PerFamily<ApplicationTable>;

  constructor(id: string, pool: AttributePool, changes: Listeners<RibChange<RouteFamily>>) {
    this.source = new PathSource(`bgp://${id}`, "internal", id, id);
    this.tables = perFamily(
      (family) => new ApplicationTable({ table: "application-rib", ribId: id, family }, this.source, pool, changes),
    );
  }
}

export class ApplicationTable extends BaseTable<MvpnRoute> {
  /** The store's revision at the last change here. */
  revision = 0;
  private readonly bySlot = new Map<string, ApplicationPath>();
  /** The Loc-RIBs of the instances that have this RIB's application peer. */
  private readonly fed = new Set<LocRib>();

  constructor(
    readonly place: TablePlace,
    private readonly source: PathSource,
    private readonly pool: AttributePool,
    private readonly changes: Listeners<RibChange<RouteFamily>>,
  ) {
    super();
  }

  get size(): number {
    return this.bySlot.size;
  }

  get paths(): ReadonlyMap<string, ApplicationPath> {
    return this.bySlot;
  }

  get(routeKey: string, pathId = 0): MvpnRoute | undefined {
    const path = this.bySlot.get(slotOf(routeKey, pathId));
    return path && (parseRoute(path.written) as MvpnRoute);
  }

  *[Symbol.iterator](): Generator<MvpnRoute> {
    for (const path of Array.from(this.bySlot.values())) yield parseRoute(path.written) as MvpnRoute;
  }

  put({ written, packed }: CheckedRoute, record: number): void {
    const attributes = this.pool.retain(this.pool.intern(packed.attributes));
    const path = {
      source: this.source,
      nlri: packed.key,
      pathId: packed.pathId,
      attributes,
      labels: packed.labels,
      written,
      record,
    };
    const slot = slotOf(written.routeKey, path.pathId);
    const old = this.bySlot.get(slot);
    this.bySlot.set(slot, path);
    this.report("put", path);
    this.settle(old, path);
  }

  delete(slot: string): void {
    const old = this.bySlot.get(slot);
    if (!old) return;
    this.bySlot.delete(slot);
    this.report("delete", old);
    this.settle(old, undefined);
  }

  attach(locRib: LocRib): void {
    this.fed.add(locRib);
    for (const path of this.bySlot.values()) locRib.replace(undefined, path);
  }

  detach(locRib: LocRib): void {
    this.fed.delete(locRib);
    for (const path of this.bySlot.values()) locRib.replace(path, undefined);
  }

  private report(action: RibChange["action"], path: ApplicationPath): void {
    if (this.changes.isHeard) this.changes.emit(changeOf(this.place, action, path.written.routeKey, path));
  }

  private settle(old: Path | undefined, path: Path | undefined): void {
    if (old) this.pool.release(old.attributes);
    for (const locRib of this.fed) locRib.replace(old, path);
  }
}

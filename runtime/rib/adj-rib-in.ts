import type { RouteId } from "../bgp/messages.js";
import type { Route } from "../bgp/model.js";
import type { AttributePool, AttributeSet } from "./attribute-pool.js";
import type { Destination, Destinations } from "./columns/destinations.js";
import { PathColumn } from "./columns/path-column.js";
import type { LocRib } from "./loc-rib.js";
import { type Path, type PathSource, routeOf } from "./path.js";
import { BaseTable, type RouteTable } from "./route-table.js";

interface ReceivedPath extends Path {
  readonly accepted: boolean;
  /** The table's epoch when the peer last announced it. An earlier one than the present marks it stale. */
  epoch: number;
}

/** What one peer has announced in one family. The accepted paths are its effective-rib-in, and compete. */
export class AdjRibIn {
  /** Whether the peer has sent End-of-RIB. */
  upToDate = false;
  readonly received: RouteTable<Route>;
  readonly effective: RouteTable<Route>;
  private readonly paths = new PathColumn<ReceivedPath>();
  private readonly destinations: Destinations;
  private acceptedCount = 0;
  private epoch = 0;

  constructor(
    private readonly source: PathSource,
    private readonly pool: AttributePool,
    private readonly locRib: LocRib,
  ) {
    this.destinations = locRib.destinations;
    this.received = new ReceivedTable(
      this.paths,
      locRib,
      () => this.size,
      () => true,
    );
    this.effective = new ReceivedTable(
      this.paths,
      locRib,
      () => this.acceptedCount,
      (path) => path.accepted,
    );
  }

  get size(): number {
    return this.paths.size;
  }

  get acceptedSize(): number {
    return this.acceptedCount;
  }

  announce({ key, pathId, labels }: RouteId, set: AttributeSet, accepted: boolean): void {
    const { source, epoch, destinations } = this;
    const destination = destinations.hold(key);
    const old = this.paths.get(destination, pathId);
    if (old?.attributes.raw === set.raw && old.labels === labels && old.accepted === accepted) {
      old.epoch = epoch;
    } else {
      const attributes = this.pool.retain(set);
      const path = { source, nlri: destinations.nlriOf(destination), pathId, attributes, labels, accepted, epoch };
      this.replace(destination, pathId, old, path);
    }
    // The old path held it already.
    if (old) destinations.release(destination);
  }

  withdraw(nlri: string, pathId: number): void {
    const destination = this.destinations.find(nlri);
    if (destination === undefined) return;
    const old = this.paths.get(destination, pathId);
    if (old) this.remove(destination, old);
  }

  /** Marks every path stale. It stays in use until it is announced again or dropped (RFC 4724). */
  markStale(): void {
    this.epoch++;
    this.upToDate = false;
  }

  /** Withdraws the paths that are stale now, one path a step, so that a large table can go in slices. */
  dropStale(): Generator<void> {
    const { epoch } = this;
    return this.eachPath((destination, path) => {
      if (path.epoch < epoch) this.remove(destination, path);
    });
  }

  /** Applies a new import policy to every path, one path a step. */
  reconsider(accepts: (attributes: AttributeSet) => boolean): Generator<void> {
    return this.eachPath((destination, old) => {
      if (accepts(old.attributes) === old.accepted) return;
      const path = { ...old, attributes: this.pool.retain(old.attributes), accepted: !old.accepted };
      this.replace(destination, old.pathId, old, path);
    });
  }

  private *eachPath(visit: (destination: Destination, path: ReceivedPath) => void): Generator<void> {
    for (const destination of this.paths.destinations()) {
      for (const pathId of this.paths.pathIds(destination)) {
        const path = this.paths.get(destination, pathId);
        if (path) visit(destination, path);
        yield;
      }
    }
  }

  private remove(destination: Destination, old: ReceivedPath): void {
    this.replace(destination, old.pathId, old, undefined);
    this.destinations.release(destination);
  }

  private replace(destination: Destination, pathId: number, old?: ReceivedPath, path?: ReceivedPath): void {
    this.paths.set(destination, pathId, path);
    if (old) this.pool.release(old.attributes);
    if (old?.accepted) this.acceptedCount--;
    if (path?.accepted) this.acceptedCount++;
    this.locRib.replaceAt(destination, old?.accepted ? old : undefined, path?.accepted ? path : undefined);
  }
}

class ReceivedTable extends BaseTable<Route> {
  constructor(
    private readonly paths: PathColumn<ReceivedPath>,
    private readonly locRib: LocRib,
    private readonly count: () => number,
    private readonly shows: (path: ReceivedPath) => boolean,
  ) {
    super();
  }

  get size(): number {
    return this.count();
  }

  get(routeKey: string, pathId = 0): Route | undefined {
    const destination = this.locRib.destinations.find(routeKey);
    const path = destination === undefined ? undefined : this.paths.get(destination, pathId);
    return path && this.shows(path) ? routeOf(path, this.locRib.family) : undefined;
  }

  *[Symbol.iterator](): Generator<Route> {
    const shown: Path[] = [];
    this.paths.forEach((path) => this.shows(path) && shown.push(path));
    for (const path of shown) yield routeOf(path, this.locRib.family);
  }
}

import type { MvpnRoute } from "../bgp/model.js";
import type { AttributePool, AttributeSet } from "./attribute-pool.js";
import type { LocRib } from "./loc-rib.js";
import { type Path, type PathSource, routeOf, slotOf } from "./path.js";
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
  readonly received: RouteTable;
  readonly effective: RouteTable;
  private readonly paths = new Map<string, ReceivedPath>();
  private acceptedCount = 0;
  private epoch = 0;

  constructor(
    private readonly source: PathSource,
    private readonly pool: AttributePool,
    private readonly locRib: LocRib,
  ) {
    this.received = new ReceivedTable(
      this.paths,
      () => this.size,
      () => true,
    );
    this.effective = new ReceivedTable(
      this.paths,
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

  announce(nlri: string, pathId: number, attributes: AttributeSet, accepted: boolean): void {
    const slot = slotOf(nlri, pathId);
    const old = this.paths.get(slot);
    if (old?.attributes.raw === attributes.raw && old.accepted === accepted) {
      old.epoch = this.epoch;
      return;
    }
    const { source, epoch } = this;
    const path = { source, nlri: old?.nlri ?? nlri, pathId, attributes: this.pool.retain(attributes), accepted, epoch };
    this.paths.set(slot, path);
    this.settle(old, path);
  }

  withdraw(nlri: string, pathId: number): void {
    const slot = slotOf(nlri, pathId);
    const old = this.paths.get(slot);
    if (!old) return;
    this.paths.delete(slot);
    this.settle(old, undefined);
  }

  /** Marks every path stale. It stays in use until it is announced again or dropped (RFC 4724). */
  markStale(): void {
    this.epoch++;
    this.upToDate = false;
  }

  /** Withdraws the paths that are stale now, one path a step, so that a large table can go in slices. */
  dropStale(): Generator<void> {
    return this.dropBefore(this.epoch);
  }

  /** Puts every path to a new import policy, one path a step. */
  *reconsider(accepts: (attributes: AttributeSet) => boolean): Generator<void> {
    for (const [slot, old] of this.paths) {
      if (accepts(old.attributes) !== old.accepted) {
        const path = { ...old, attributes: this.pool.retain(old.attributes), accepted: !old.accepted };
        this.paths.set(slot, path);
        this.settle(old, path);
      }
      yield;
    }
  }

  private *dropBefore(epoch: number): Generator<void> {
    for (const path of this.paths.values()) {
      if (path.epoch < epoch) this.withdraw(path.nlri, path.pathId);
      yield;
    }
  }

  private settle(old: ReceivedPath | undefined, path: ReceivedPath | undefined): void {
    if (old) this.pool.release(old.attributes);
    if (old?.accepted) this.acceptedCount--;
    if (path?.accepted) this.acceptedCount++;
    this.locRib.replace(old?.accepted ? old : undefined, path?.accepted ? path : undefined);
  }
}

class ReceivedTable extends BaseTable {
  constructor(
    private readonly paths: ReadonlyMap<string, ReceivedPath>,
    private readonly count: () => number,
    private readonly shows: (path: ReceivedPath) => boolean,
  ) {
    super();
  }

  get size(): number {
    return this.count();
  }

  get(routeKey: string, pathId = 0): MvpnRoute | undefined {
    const path = this.paths.get(slotOf(routeKey, pathId));
    return path && this.shows(path) ? routeOf(path) : undefined;
  }

  *[Symbol.iterator](): Generator<MvpnRoute> {
    for (const path of Array.from(this.paths.values())) if (this.shows(path)) yield routeOf(path);
  }
}

import type { PackedLabels } from "../bgp/messages.js";
import type { Route } from "../bgp/model.js";
import type { AttributePool, AttributeSet } from "./attribute-pool.js";
import type { Destination } from "./columns/destinations.js";
import { PathColumn } from "./columns/path-column.js";
import type { LocRib } from "./loc-rib.js";
import { type Path, routeOf } from "./path.js";
import { BaseTable } from "./route-table.js";

/** What one peer has been sent in one family. A route has the key that it has in the Loc-RIB. */
export class AdjRibOut extends BaseTable<Route> {
  private attributes = new PathColumn<AttributeSet>();
  private labels = new PathColumn<PackedLabels>();

  constructor(
    private readonly pool: AttributePool,
    private readonly locRib: LocRib,
  ) {
    super();
  }

  get size(): number {
    return this.attributes.size;
  }

  get(routeKey: string, pathId = 0): Route | undefined {
    const destination = this.locRib.destinations.find(this.locRib.listedAs(routeKey, pathId)?.nlri ?? routeKey);
    if (destination === undefined || !this.attributesOf(destination, pathId)) return undefined;
    const path = this.pathAt(destination, pathId);
    return this.keyOf(path) === routeKey ? routeOf(path, this.locRib.family, routeKey) : undefined;
  }

  *[Symbol.iterator](): Generator<Route> {
    const paths: SentPath[] = [];
    this.attributes.forEach((_, destination, pathId) => paths.push(this.pathAt(destination, pathId)));
    for (const path of paths) yield routeOf(path, this.locRib.family, this.keyOf(path));
  }

  has(destination: Destination): boolean {
    return this.attributes.has(destination);
  }

  pathIds(destination: Destination): number[] {
    return this.attributes.pathIds(destination);
  }

  attributesOf(destination: Destination, pathId: number): AttributeSet | undefined {
    return this.attributes.get(destination, pathId);
  }

  labelsOf(destination: Destination, pathId: number): PackedLabels | undefined {
    return this.labels.get(destination, pathId);
  }

  set(destination: Destination, pathId: number, attributes: AttributeSet, labels: PackedLabels | undefined): void {
    const old = this.attributes.get(destination, pathId);
    this.attributes.set(destination, pathId, this.pool.retain(attributes));
    this.labels.set(destination, pathId, labels);
    if (old) this.pool.release(old);
    else this.locRib.destinations.retain(destination);
  }

  /** Afterwards the destination's number may be free. */
  delete(destination: Destination, pathId: number): void {
    const old = this.attributes.get(destination, pathId);
    if (!old) return;
    this.attributes.set(destination, pathId, undefined);
    this.labels.set(destination, pathId, undefined);
    this.release(destination, old);
  }

  /** Empties the table at once. What it held is freed as the result is iterated, one destination a step. */
  clear(): Generator<void> {
    const held = this.attributes;
    this.attributes = new PathColumn();
    this.labels = new PathColumn();
    return this.releaseAll(held);
  }

  private *releaseAll(held: PathColumn<AttributeSet>): Generator<void> {
    for (const destination of held.destinations()) {
      for (const pathId of held.pathIds(destination)) this.release(destination, held.get(destination, pathId)!);
      yield;
    }
  }

  private release(destination: Destination, attributes: AttributeSet): void {
    this.pool.release(attributes);
    this.locRib.destinations.release(destination);
  }

  private pathAt(destination: Destination, pathId: number): SentPath {
    const nlri = this.locRib.destinations.nlriOf(destination);
    const attributes = this.attributesOf(destination, pathId)!;
    return { nlri, pathId, attributes, labels: this.labelsOf(destination, pathId) };
  }

  private keyOf({ nlri, pathId }: SentPath): string {
    const best = this.locRib.bestTo(nlri);
    return best?.pathId === pathId ? this.locRib.keyOf(best) : nlri;
  }
}

type SentPath = Omit<Path, "source">;

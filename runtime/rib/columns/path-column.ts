import { Column } from "./column.js";
import type { Destination } from "./destinations.js";

/** One value for each destination and `path-id`. Only a destination with several paths needs a Map. */
export class PathColumn<Value> {
  size = 0;
  private readonly first = new Column<Value>();
  /** The path ids of `first`, unless they are 0. */
  private readonly firstIds = new Column<number>();
  private readonly others = new Column<Map<number, Value>>();

  has(destination: Destination): boolean {
    return this.first.get(destination) !== undefined;
  }

  get(destination: Destination, pathId: number): Value | undefined {
    const first = this.first.get(destination);
    if (first === undefined || this.firstId(destination) === pathId) return first;
    return this.others.get(destination)?.get(pathId);
  }

  /** `undefined` deletes the value. */
  set(destination: Destination, pathId: number, value: Value | undefined): void {
    const old = this.get(destination, pathId);
    if (old === value) return;
    this.size += Number(value !== undefined) - Number(old !== undefined);
    if (this.has(destination) && this.firstId(destination) !== pathId) this.setOther(destination, pathId, value);
    else if (value === undefined) this.deleteFirst(destination);
    else this.setFirst(destination, pathId, value);
  }

  pathIds(destination: Destination): number[] {
    if (!this.has(destination)) return [];
    const others = this.others.get(destination);
    return others ? [this.firstId(destination), ...others.keys()] : [this.firstId(destination)];
  }

  /** It follows changes, as `Column.indexes` does. */
  destinations(): Generator<Destination> {
    return this.first.indexes();
  }

  /** Nothing may change the column meanwhile. */
  forEach(visit: (value: Value, destination: Destination, pathId: number) => void): void {
    const { first } = this;
    for (let at = first.nextUsed(0); at !== undefined; at = first.nextUsed(at + 1)) {
      visit(first.get(at)!, at, this.firstId(at));
      const others = this.others.get(at);
      if (others) for (const [pathId, value] of others) visit(value, at, pathId);
    }
  }

  private firstId(destination: Destination): number {
    return this.firstIds.get(destination) ?? 0;
  }

  private setFirst(destination: Destination, pathId: number, value: Value | undefined): void {
    this.first.set(destination, value);
    this.firstIds.set(destination, pathId || undefined);
  }

  /** Another path, if there is one, takes its place. */
  private deleteFirst(destination: Destination): void {
    const next = this.others.get(destination)?.entries().next().value;
    if (!next) return this.setFirst(destination, 0, undefined);
    this.setFirst(destination, ...next);
    this.setOther(destination, next[0], undefined);
  }

  private setOther(destination: Destination, pathId: number, value: Value | undefined): void {
    const others = this.others.get(destination) ?? new Map<number, Value>();
    if (value === undefined) others.delete(pathId);
    else others.set(pathId, value);
    this.others.set(destination, others.size > 0 ? others : undefined);
  }
}

import type { Route, RouteFamily } from "../bgp/model.js";
import { CandidatePaths } from "./best-path.js";
import { changeOf, type RibChange, type TablePlace } from "./changes.js";
import { Column } from "./columns/column.js";
import { type Destination, Destinations } from "./columns/destinations.js";
import type { Listeners } from "./listeners.js";
import { type Path, routeOf, slotOf, splitSlot } from "./path.js";
import { BaseTable } from "./route-table.js";

/** Told of every change in a destination's paths. It must not change the tables. */
type Watcher = (destination: Destination, bestChanged: boolean) => void;

/**
 * The best path to each destination of one family. A received route is listed under its NLRI in base64. An
 * application route keeps its own key, unless that would list two routes under one: then it too goes by its NLRI.
 */
export class LocRib extends BaseTable<Route> {
  /** Shared with the peers' tables of this family. */
  readonly destinations = new Destinations();
  private readonly bestPaths = new Column<Path>();
  /** Only for destinations with more than one path. */
  private readonly candidates = new Column<CandidatePaths>();
  private watchers: readonly Watcher[] = [];
  /** The winning application routes that ask for each key, the lowest peer address first. */
  private readonly claims = new Map<string, Path[]>();

  constructor(
    private readonly place: TablePlace,
    private readonly changes: Listeners<RibChange<RouteFamily>>,
  ) {
    super();
  }

  get family(): RouteFamily {
    return this.place.family;
  }

  get size(): number {
    return this.bestPaths.size;
  }

  get(routeKey: string, pathId = 0): Route | undefined {
    const path = this.listedAs(routeKey, pathId);
    return path && routeOf(path, this.family, routeKey);
  }

  *[Symbol.iterator](): Generator<Route> {
    const paths = this.bestPaths.values();
    // Only an application route can have another key than its NLRI.
    const keys = this.claims.size > 0 ? paths.map((path) => this.keyOf(path)) : [];
    for (const [index, path] of paths.entries()) yield routeOf(path, this.family, keys[index]);
  }

  best(destination: Destination): Path | undefined {
    return this.bestPaths.get(destination);
  }

  bestTo(nlri: string): Path | undefined {
    const destination = this.destinations.find(nlri);
    return destination === undefined ? undefined : this.best(destination);
  }

  /** The paths to a destination, best first. */
  ranked(destination: Destination): Iterable<Path> {
    const best = this.best(destination);
    return this.candidates.get(destination)?.ranked() ?? (best ? [best] : []);
  }

  /** The destinations that have a path. It follows later changes, so it may be drained slowly. */
  reachable(): Generator<Destination, undefined> {
    return this.bestPaths.indexes();
  }

  watch(watcher: Watcher): () => void {
    this.watchers = [...this.watchers, watcher];
    return () => void (this.watchers = this.watchers.filter((each) => each !== watcher));
  }

  /** The `route-key` of a best path. */
  keyOf(path: Path): string {
    const { nlri, pathId, written } = path;
    if (!written) return nlri;
    const isTaken = this.bestTo(written.routeKey)?.pathId === pathId || this.claims.get(claimOf(path)!)?.[0] !== path;
    return isTaken ? nlri : written.routeKey;
  }

  listedAs(routeKey: string, pathId: number): Path | undefined {
    const candidates = [this.bestTo(routeKey), this.claims.get(slotOf(routeKey, pathId))?.[0]];
    return candidates.find((path) => path?.pathId === pathId && this.keyOf(path) === routeKey);
  }

  /** Takes out one path and puts in another. Either may be missing. */
  replace(old: Path | undefined, path: Path | undefined): void {
    if (old && path && old.nlri !== path.nlri) {
      this.replace(old, undefined);
      this.replace(undefined, path);
      return;
    }
    const nlri = (path ?? old)?.nlri;
    if (nlri === undefined) return;
    const destination = this.destinations.hold(nlri);
    this.replaceAt(destination, old, path);
    this.destinations.release(destination);
  }

  /** The same, for a destination that the caller holds. */
  replaceAt(destination: Destination, old: Path | undefined, path: Path | undefined): void {
    if (!old && !path) return;
    const before = this.best(destination);
    const isOnlyPath = !before || (before === old && !this.candidates.get(destination));
    const after = isOnlyPath ? path : this.select(destination, before, old, path);
    if (after !== before) {
      if (this.changes.isHeard) this.setBestAndReport(destination, before, after);
      else this.setBest(destination, before, after);
    }
    for (const watcher of this.watchers) watcher(destination, after !== before);
  }

  private select(destination: Destination, best: Path, old?: Path, path?: Path): Path | undefined {
    const candidates = this.candidates.get(destination) ?? new CandidatePaths([best]);
    if (old) candidates.remove(old);
    if (path) candidates.add(path);
    this.candidates.set(destination, candidates.size > 1 ? candidates : undefined);
    return candidates.best();
  }

  private setBest(destination: Destination, before: Path | undefined, after: Path | undefined): void {
    this.bestPaths.set(destination, after);
    if (!before) this.destinations.retain(destination);
    if (!after) this.destinations.release(destination);
    if (before?.written) this.editClaims(before, (claims) => claims.filter((path) => path !== before));
    if (after?.written) this.editClaims(after, (claims) => [...claims, after].sort(byPeerAddress));
  }

  private editClaims(path: Path, edit: (claims: Path[]) => Path[]): void {
    const slot = claimOf(path)!;
    const claims = edit(this.claims.get(slot) ?? []);
    if (claims.length > 0) this.claims.set(slot, claims);
    else this.claims.delete(slot);
  }

  /** Reports each entry that differs afterwards, which includes other routes that gain or lose their own key. */
  private setBestAndReport(destination: Destination, before: Path | undefined, after: Path | undefined): void {
    const entries = this.entriesAround([before, after]);
    const listed = entries.map((entry) => this.listedAs(...entry));
    this.setBest(destination, before, after);
    const puts: RibChange<RouteFamily>[] = [];
    for (const [index, [routeKey, pathId]] of entries.entries()) {
      const was = listed[index];
      const now = this.listedAs(routeKey, pathId);
      if (now && now !== was) puts.push(changeOf(this.place, "put", routeKey, now));
      else if (was && !now) this.changes.emit(changeOf(this.place, "delete", routeKey, was));
    }
    for (const put of puts) this.changes.emit(put);
  }

  private entriesAround(paths: (Path | undefined)[]): [routeKey: string, pathId: number][] {
    const slots = new Set<string>();
    for (const path of paths) {
      if (!path) continue;
      const byNlri = slotOf(path.nlri, path.pathId);
      for (const slot of [byNlri, claimOf(path) ?? byNlri]) {
        slots.add(slot);
        for (const claimant of this.claims.get(slot) ?? []) slots.add(slotOf(claimant.nlri, claimant.pathId));
      }
    }
    return Array.from(slots, splitSlot);
  }
}

function claimOf({ written, pathId }: Path): string | undefined {
  return written && slotOf(written.routeKey, pathId);
}

function byPeerAddress(a: Path, b: Path): number {
  return a.source.sortableAddress < b.source.sortableAddress ? -1 : 1;
}

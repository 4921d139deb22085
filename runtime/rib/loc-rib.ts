import type { MvpnRoute } from "../bgp/model.js";
import { CandidatePaths } from "./best-path.js";
import { changeOf, type RibChange, type TablePlace } from "./changes.js";
import type { Listeners } from "./listeners.js";
import { type Path, routeOf, slotOf, splitSlot } from "./path.js";
import { BaseTable } from "./route-table.js";

/**
 * The best path to each destination of one family. A received route is listed under its NLRI in base64. An
 * application route keeps its own key, unless that would list two routes under one: then it too goes by its NLRI.
 */
export class LocRib extends BaseTable {
  private readonly bestPaths = new Map<string, Path>();
  /** Only for destinations with more than one path. */
  private readonly candidates = new Map<string, CandidatePaths>();
  /** The winning application routes that ask for each key, the lowest peer address first. */
  private readonly claims = new Map<string, Path[]>();

  constructor(
    private readonly place: TablePlace,
    private readonly changes: Listeners<RibChange>,
    private readonly onUpdate: (nlri: string, bestChanged: boolean) => void,
  ) {
    super();
  }

  get size(): number {
    return this.bestPaths.size;
  }

  get(routeKey: string, pathId = 0): MvpnRoute | undefined {
    const path = this.listedAs(routeKey, pathId);
    return path && routeOf(path, routeKey);
  }

  *[Symbol.iterator](): Generator<MvpnRoute> {
    const paths = [...this.bestPaths.values()];
    const keys = paths.map((path) => this.keyOf(path));
    for (const [index, path] of paths.entries()) yield routeOf(path, keys[index]);
  }

  best(nlri: string): Path | undefined {
    return this.bestPaths.get(nlri);
  }

  /** The paths to a destination, best first. */
  ranked(nlri: string, limit = Infinity): Path[] {
    const best = this.bestPaths.get(nlri);
    return this.candidates.get(nlri)?.ranked(limit) ?? (best ? [best] : []);
  }

  /** It follows later changes, so it may be drained slowly. */
  destinations(): IterableIterator<string> {
    return this.bestPaths.keys();
  }

  /** The `route-key` of a best path. */
  keyOf(path: Path): string {
    const { nlri, pathId, written } = path;
    if (!written) return nlri;
    const isTaken =
      this.bestPaths.get(written.routeKey)?.pathId === pathId || this.claims.get(claimOf(path)!)?.[0] !== path;
    return isTaken ? nlri : written.routeKey;
  }

  listedAs(routeKey: string, pathId: number): Path | undefined {
    const candidates = [this.bestPaths.get(routeKey), this.claims.get(slotOf(routeKey, pathId))?.[0]];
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
    const before = this.bestPaths.get(nlri);
    const after = !before || (before === old && !this.candidates.has(nlri)) ? path : this.compete(before, old, path);
    if (after !== before) {
      if (this.changes.isHeard) this.setBestAndReport(nlri, before, after);
      else this.setBest(nlri, before, after);
    }
    this.onUpdate(nlri, after !== before);
  }

  private compete(best: Path, old: Path | undefined, path: Path | undefined): Path | undefined {
    const candidates = this.candidates.get(best.nlri) ?? new CandidatePaths([best]);
    if (old) candidates.remove(old);
    if (path) candidates.add(path);
    if (candidates.size > 1) this.candidates.set(best.nlri, candidates);
    else this.candidates.delete(best.nlri);
    return candidates.best();
  }

  private setBest(nlri: string, before: Path | undefined, after: Path | undefined): void {
    if (after) this.bestPaths.set(nlri, after);
    else this.bestPaths.delete(nlri);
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
  private setBestAndReport(nlri: string, before: Path | undefined, after: Path | undefined): void {
    const entries = this.entriesAround([before, after]);
    const listed = entries.map((entry) => this.listedAs(...entry));
    this.setBest(nlri, before, after);
    const puts: RibChange[] = [];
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

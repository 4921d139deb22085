import { encodeEndOfRib } from "../../bgp/encode.js";
import type { Family } from "../../bgp/model.js";
import { hasPathIds } from "../../bgp/options.js";
import { Batch } from "./batch.js";
import type { SessionContext } from "./context.js";

/** Destinations in one step: enough to fill messages, few enough to take milliseconds. */
const BATCH_SIZE = 512;

/** Why the whole Loc-RIB is gone over: a new session, a ROUTE-REFRESH, or a changed policy. */
type SweepReason = "initial" | "refresh" | "policy";

interface Sweep {
  readonly reason: SweepReason;
  readonly destinations: Iterator<string, undefined>;
}

/**
 * What a peer is still owed in one family. It keeps destinations, not messages, so a slow reader costs one entry for
 * each destination however often that changes, and gets only its latest state.
 */
export class Feed {
  private readonly dirty = new Set<string>();
  /** Kept between steps: a new iterator would have to skip all that has been deleted. */
  private cursor: Iterator<string, undefined> | undefined;
  private sweep: Sweep | undefined;
  private nextSweep: SweepReason | undefined = "initial";
  private readonly highestIds = new Map<string, number>();
  private readonly sendsPaths: boolean;

  constructor(
    private readonly context: SessionContext,
    private readonly family: Family,
  ) {
    this.sendsPaths = hasPathIds(context.agreement.outbound, family);
  }

  get backlog(): number {
    return this.dirty.size;
  }

  get hasWork(): boolean {
    return this.dirty.size > 0 || this.sweep !== undefined || this.nextSweep !== undefined;
  }

  mark(nlri: string, bestChanged: boolean): void {
    if (!bestChanged && !this.sendsPaths) return;
    if (this.context.instance.locRib(this.family).best(nlri) || this.isHeld(nlri)) this.dirty.add(nlri);
    // Routes that come and go unsent leave nothing behind. An idle cursor would keep the set's old storage alive.
    else if (this.dirty.delete(nlri)) this.cursor = undefined;
  }

  /** However many requests come during one sweep, one more sweep answers them. */
  requestSweep(reason: SweepReason): void {
    if (this.nextSweep === undefined || this.nextSweep === "policy") this.nextSweep = reason;
  }

  /** The next UPDATEs. Changes and a sweep both advance, so neither can hold up the other. */
  next(): Uint8Array[] {
    const batch = new Batch(this.context, this.family, this.highestIds);
    const ended = this.advanceSweep(batch);
    this.takeDirty(batch);
    return ended === "initial" ? [...batch.pack(), encodeEndOfRib(this.family)] : batch.pack();
  }

  private takeDirty(batch: Batch): void {
    for (let taken = 0; taken < BATCH_SIZE && this.dirty.size > 0; taken++) {
      this.cursor ??= this.dirty.values();
      const nlri = this.cursor.next().value!;
      this.dirty.delete(nlri);
      batch.add(nlri, false);
    }
    if (this.dirty.size === 0) this.cursor = undefined;
  }

  /** Gives the sweep's reason if this ended it. */
  private advanceSweep(batch: Batch): SweepReason | undefined {
    const sweep = (this.sweep ??= this.beginSweep());
    for (let taken = 0; sweep && taken < BATCH_SIZE; taken++) {
      const nlri = sweep.destinations.next().value;
      if (nlri === undefined) {
        this.sweep = undefined;
        return sweep.reason;
      }
      batch.add(nlri, sweep.reason === "refresh");
    }
    return undefined;
  }

  private beginSweep(): Sweep | undefined {
    const reason = this.nextSweep;
    this.nextSweep = undefined;
    // A copy, so that the sweep ends even while routes keep coming.
    return reason && { reason, destinations: [...this.context.instance.locRib(this.family).destinations()].values() };
  }

  private isHeld(nlri: string): boolean {
    const sent = this.context.peer.adjRibOut(this.family);
    return sent.attributesOf(nlri, this.sendsPaths ? 1 : 0) !== undefined || this.highestIds.has(nlri);
  }
}

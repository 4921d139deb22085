import { encodeEndOfRib } from "../../bgp/encode.js";
import type { RouteFamily } from "../../bgp/model.js";
import { hasPathIds } from "../../bgp/options.js";
import type { AdjRibOut } from "../../rib/adj-rib-out.js";
import { Column } from "../../rib/columns/column.js";
import type { Destination } from "../../rib/columns/destinations.js";
import type { LocRib } from "../../rib/loc-rib.js";
import { Batch } from "./batch.js";
import type { SessionContext } from "./context.js";
import { mayReach } from "./export-rules.js";

/** Destinations in one step: enough to fill messages, few enough to take milliseconds. */
const BATCH_SIZE = 512;

/** Why the whole Loc-RIB is gone over: a new session, a ROUTE-REFRESH, or a changed policy. */
type SweepReason = "initial" | "refresh" | "policy";

interface Sweep {
  readonly reason: SweepReason;
  readonly destinations: Iterator<Destination, undefined>;
}

/**
 * What a peer is still owed in one family. It keeps destinations, not messages, so a slow reader costs one entry for
 * each destination however often that changes, and gets only its latest state.
 */
export class Feed {
  /** Stops following the Loc-RIB. */
  readonly end: () => void;
  private readonly dirty = new Column<true>();
  /** Goes round `dirty`, so that no destination waits for more than one round. */
  private cursor = 0;
  private sweep: Sweep | undefined;
  private nextSweep: SweepReason | undefined = "initial";
  private readonly sendsPaths: boolean;
  private readonly locRib: LocRib;
  private readonly sent: AdjRibOut;

  constructor(
    private readonly context: SessionContext,
    private readonly family: RouteFamily,
    onWork: () => void,
  ) {
    this.sendsPaths = hasPathIds(context.agreement.outbound, family);
    this.locRib = context.instance.locRib(family);
    this.sent = context.peer.adjRibOut(family);
    this.end = this.locRib.watch((destination, bestChanged) => {
      if (!bestChanged && !this.sendsPaths) return;
      const isOwed = this.mayBeOwed(destination);
      // Routes that come and go unsent leave nothing behind.
      this.dirty.set(destination, isOwed || undefined);
      if (isOwed) onWork();
    });
  }

  get backlog(): number {
    return this.dirty.size;
  }

  get hasWork(): boolean {
    return this.dirty.size > 0 || this.sweep !== undefined || this.nextSweep !== undefined;
  }

  /** However many requests come during one sweep, one more sweep answers them. */
  requestSweep(reason: SweepReason): void {
    if (this.nextSweep === undefined || this.nextSweep === "policy") this.nextSweep = reason;
  }

  /** The next UPDATEs. Changes and a sweep both advance, so neither can hold up the other. */
  next(): Uint8Array[] {
    const batch = new Batch(this.context, this.family);
    const ended = this.advanceSweep(batch);
    this.takeDirty(batch);
    return ended === "initial" ? [...batch.pack(), encodeEndOfRib(this.family)] : batch.pack();
  }

  private mayBeOwed(destination: Destination): boolean {
    if (this.sent.has(destination)) return true;
    const best = this.locRib.best(destination);
    return best !== undefined && (this.sendsPaths || mayReach(best.source, this.context.settings));
  }

  private takeDirty(batch: Batch): void {
    for (let taken = 0; taken < BATCH_SIZE && this.dirty.size > 0; taken++) {
      const destination = this.dirty.nextUsed(this.cursor) ?? this.dirty.nextUsed(0)!;
      this.cursor = destination + 1;
      this.dirty.set(destination, undefined);
      batch.add(destination, false);
    }
    if (this.dirty.size === 0) this.cursor = 0;
  }

  /** Gives the sweep's reason if this ended it. */
  private advanceSweep(batch: Batch): SweepReason | undefined {
    const sweep = (this.sweep ??= this.beginSweep());
    for (let taken = 0; sweep && taken < BATCH_SIZE; taken++) {
      const destination = sweep.destinations.next().value;
      if (destination === undefined) {
        this.sweep = undefined;
        return sweep.reason;
      }
      batch.add(destination, sweep.reason === "refresh");
    }
    return undefined;
  }

  private beginSweep(): Sweep | undefined {
    const reason = this.nextSweep;
    this.nextSweep = undefined;
    return reason && { reason, destinations: this.locRib.reachable() };
  }
}

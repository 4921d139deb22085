import { encodeEndOfRib } from "../../bgp/encode.js";
import type { Family } from "../../bgp/model.js";
import { hasPathIds } from "../../bgp/options.js";
import { Batch } from "./batch.js";
import type { SessionContext } from "./context.js";

/** Destinations in one step: enough to fill messages, few enough to take milliseconds. */
const BATCH_SIZE = 512;

/** A pass over the whole Loc-RIB. */
interface Sweep {
  readonly destinations: Iterator<string, undefined>;
  readonly resend: boolean;
  /** Whether End-of-RIB follows it. */
  readonly isInitial: boolean;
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
  private readonly highestIds = new Map<string, number>();
  private readonly sendsPaths: boolean;

  constructor(
    private readonly context: SessionContext,
    private readonly family: Family,
  ) {
    this.sendsPaths = hasPathIds(context.agreement.outbound, family);
    this.sweep = { destinations: context.instance.locRib(family).destinations(), resend: false, isInitial: true };
  }

  get backlog(): number {
    return this.dirty.size;
  }

  get hasWork(): boolean {
    return this.dirty.size > 0 || this.sweep !== undefined;
  }

  mark(nlri: string, bestChanged: boolean): void {
    if (!bestChanged && !this.sendsPaths) return;
    if (this.context.instance.locRib(this.family).best(nlri) || this.isHeld(nlri)) this.dirty.add(nlri);
    // Routes that come and go unsent leave nothing behind. An idle cursor would keep the set's old storage alive.
    else if (this.dirty.delete(nlri)) this.cursor = undefined;
  }

  /** Goes over the table again: to send all of it, or what a new policy changes. */
  review(resend: boolean): void {
    this.sweep = {
      destinations: this.context.instance.locRib(this.family).destinations(),
      resend: resend || Boolean(this.sweep?.resend),
      isInitial: Boolean(this.sweep?.isInitial),
    };
  }

  /** The next UPDATEs. Changes and a sweep both advance, so neither can hold up the other. */
  next(): Uint8Array[] {
    const batch = new Batch(this.context, this.family, this.highestIds);
    this.takeDirty(batch);
    const ended = this.advanceSweep(batch);
    return ended?.isInitial ? [...batch.pack(), encodeEndOfRib(this.family)] : batch.pack();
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

  /** Gives the sweep if this ended it. */
  private advanceSweep(batch: Batch): Sweep | undefined {
    const { sweep } = this;
    for (let taken = 0; sweep && taken < BATCH_SIZE; taken++) {
      const nlri = sweep.destinations.next().value;
      if (nlri === undefined) {
        this.sweep = undefined;
        return sweep;
      }
      batch.add(nlri, sweep.resend);
    }
    return undefined;
  }

  private isHeld(nlri: string): boolean {
    const sent = this.context.peer.adjRibOut(this.family);
    return sent.attributesOf(nlri, this.sendsPaths ? 1 : 0) !== undefined || this.highestIds.has(nlri);
  }
}

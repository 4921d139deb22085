import { Column } from "./column.js";
import { hashOf, NlriIndex } from "./nlri-index.js";

/** The number of an NLRI, for as long as a table holds it. After that another NLRI may get it. */
export type Destination = number;

/** Numbers the NLRIs of one family, so that each is stored and hashed once, however many tables have it. */
export class Destinations {
  private readonly nlris = new Column<string>();
  private readonly index = new NlriIndex(this.nlris);
  private readonly holders = new Column<number>();
  /** All below it are taken. Low numbers are reused first, which keeps the columns dense. */
  private lowestFree = 0;

  get size(): number {
    return this.nlris.size;
  }

  find(nlri: string): Destination | undefined {
    return this.index.find(nlri, hashOf(nlri));
  }

  nlriOf(destination: Destination): string {
    return this.nlris.get(destination)!;
  }

  /** Finds or adds the NLRI, and counts one more holder. */
  hold(nlri: string): Destination {
    const hash = hashOf(nlri);
    const destination = this.index.find(nlri, hash) ?? this.add(nlri, hash);
    this.retain(destination);
    return destination;
  }

  retain(destination: Destination): void {
    this.holders.set(destination, (this.holders.get(destination) ?? 0) + 1);
  }

  release(destination: Destination): void {
    const holders = this.holders.get(destination)! - 1;
    this.holders.set(destination, holders || undefined);
    if (holders > 0) return;
    this.index.delete(this.nlriOf(destination));
    this.nlris.set(destination, undefined);
    this.lowestFree = Math.min(this.lowestFree, destination);
  }

  private add(nlri: string, hash: number): Destination {
    const destination = this.nlris.nextFree(this.lowestFree);
    this.lowestFree = destination + 1;
    this.index.add(hash, destination);
    this.nlris.set(destination, nlri);
    return destination;
  }
}

import { Column } from "./column.js";

/** The number of an NLRI, for as long as a table holds it. After that another NLRI may get it. */
export type Destination = number;

/** Numbers the NLRIs of one family, so that each is stored and hashed once, however many tables have it. */
export class Destinations {
  private readonly numbers = new Map<string, Destination>();
  private readonly nlris = new Column<string>();
  private readonly holders = new Column<number>();
  /** All below it are taken. Low numbers are reused first, which keeps the columns dense. */
  private lowestFree = 0;

  get size(): number {
    return this.numbers.size;
  }

  find(nlri: string): Destination | undefined {
    return this.numbers.get(nlri);
  }

  nlriOf(destination: Destination): string {
    return this.nlris.get(destination)!;
  }

  /** In the order in which they came. */
  all(): Iterable<Destination> {
    return this.numbers.values();
  }

  /** Finds or adds the NLRI, and counts one more holder. */
  hold(nlri: string): Destination {
    const destination = this.numbers.get(nlri) ?? this.add(nlri);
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
    this.numbers.delete(this.nlriOf(destination));
    this.nlris.set(destination, undefined);
    this.lowestFree = Math.min(this.lowestFree, destination);
  }

  private add(nlri: string): Destination {
    const destination = this.nlris.nextFree(this.lowestFree);
    this.lowestFree = destination + 1;
    this.numbers.set(nlri, destination);
    this.nlris.set(destination, nlri);
    return destination;
  }
}

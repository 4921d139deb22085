import { append, compareNumerically } from "./collections.js";

/** Gathers route targets into sets, such that the targets of any one route are in the same set. */
export class TargetSets {
  private readonly parents = new Map<string, string>();

  constructor(targetsOfRoutes: Iterable<readonly string[]>) {
    for (const targets of targetsOfRoutes) {
      for (const target of targets) this.parents.set(this.rootOf(target), this.rootOf(targets[0]!));
    }
  }

  /** Each set, sorted. */
  *[Symbol.iterator](): Iterator<string[]> {
    const sets = new Map<string, string[]>();
    for (const target of this.parents.keys()) append(sets, this.rootOf(target), target);
    for (const targets of sets.values()) yield targets.sort(compareNumerically);
  }

  private rootOf(target: string): string {
    let current = target;
    for (let parent = this.parents.get(current) ?? current; parent !== current; parent = this.parents.get(current)!) {
      const grandparent = this.parents.get(parent)!;
      this.parents.set(current, grandparent);
      current = grandparent;
    }
    return current;
  }
}

import type { BareDiagnostic, Diagnostic } from "../data/diagnostics.js";
import { MOST_DIAGNOSTICS, MOST_ERRORS } from "../data/limits.js";
import type { Tolerance } from "../dialect/tolerance.js";
import { type DataPath, formatPath } from "../path/data-path.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { type Position, positionsAt } from "../text/position.js";
import { shorten } from "../text/printable.js";
import { type Location, pathOf, stepsTo } from "./location.js";
import { type Locator, Wanted } from "./wanted.js";

/** Narrows a location to something inside it that the schema cannot name, or that is missing. */
export interface Pinpoint {
  /** A name as the payload wrote it. */
  readonly name?: string;
  /** The exact place in the text, where a reader noted it. */
  readonly offset?: number;
}

interface Entry {
  readonly diagnostic: BareDiagnostic;
  readonly location: Location;
  readonly pinpoint: Pinpoint | undefined;
}

export interface Verdict {
  readonly valid: boolean;
  /** In the order of the text. */
  readonly diagnostics: readonly Diagnostic[];
  /** How many more there were past the limit on diagnostics. */
  readonly omitted: { readonly errors: number; readonly warnings: number };
}

/** Collects diagnostics, keeping the first of each severity and counting the rest. */
export class Report {
  readonly counts = { error: 0, warning: 0, info: 0 };
  private readonly entries: Entry[] = [];

  constructor(
    private readonly base: DataPath,
    private readonly tolerance: Tolerance,
    private readonly most: number = MOST_DIAGNOSTICS,
  ) {}

  get hasTooManyErrors(): boolean {
    return this.counts.error > MOST_ERRORS;
  }

  /** Pass a function where the words are costly: past the limit it is not called. */
  add(location: Location, diagnostic: BareDiagnostic | (() => BareDiagnostic), pinpoint?: Pinpoint): void {
    if (++this.counts[typeof diagnostic === "function" ? "error" : diagnostic.severity] > this.most) return;
    this.entries.push({ diagnostic: typeof diagnostic === "function" ? diagnostic() : diagnostic, location, pinpoint });
  }

  result(locator?: Locator): Verdict {
    const positions = locator && this.entries.length > 0 ? this.positions(locator) : [];
    const diagnostics = this.entries.map(({ diagnostic, location, pinpoint }, index): Diagnostic => {
      const { severity, tag, ...words } = diagnostic;
      const parent = formatPath([...this.base, ...pathOf(location)]);
      const path = pinpoint?.name === undefined ? parent : `${parent.replace(/^\/$/, "")}/${shorten(pinpoint.name)}`;
      return { severity, tag, path, ...positions[index], ...words };
    });
    diagnostics.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
    const past = (count: number): number => Math.max(0, count - this.most);
    const omitted = { errors: past(this.counts.error), warnings: past(this.counts.warning) };
    return { valid: this.counts.error === 0, diagnostics, omitted };
  }

  private positions(locator: Locator): Position[] {
    const payload = new Wanted();
    const trails = this.entries.map((entry) =>
      entry.pinpoint?.offset === undefined ? this.trail(payload, entry) : [],
    );
    if (trails.some((trail) => trail.length > 0)) locator.find(payload);
    // What is missing is reported at the nearest node that is there.
    const nearest = (trail: Wanted[]): number => trail.findLast(({ offset }) => offset !== undefined)?.offset ?? 0;
    const offsets = this.entries.map(({ pinpoint }, index) => pinpoint?.offset ?? nearest(trails[index]!));
    const positions = positionsAt(locator.bytes, offsets);
    return offsets.map((offset) => positions.get(offset)!);
  }

  private trail(payload: Wanted, { location, pinpoint }: Entry): Wanted[] {
    const trail = [payload];
    for (const { node, index } of stepsTo(location)) {
      trail.push(trail.at(-1)!.member(this.spellings(node)));
      if (index >= 0) trail.push(trail.at(-1)!.entry(index));
    }
    if (pinpoint?.name !== undefined) trail.push(trail.at(-1)!.member([pinpoint.name]));
    return trail;
  }

  private spellings(node: SchemaNode): string[] {
    const others = [...this.tolerance.aliasesOf(node), ...(node.kind === "input" ? [node.parent!.name] : [])];
    const isShadowed = node.member !== node.name && node.parent?.child(node.name) !== undefined;
    const bare = isShadowed ? others : [node.name, ...others];
    return [node.qualifiedName, ...bare, ...others.map((name) => `${node.module}:${name}`)];
  }
}

import { type BareDiagnostic, type Diagnostic, inTextOrder, LEFT_OUT, NOT_CHECKED } from "../data/diagnostics.js";
import { MOST_DIAGNOSTICS, MOST_ERRORS } from "../data/limits.js";
import type { Tolerance } from "../dialect/tolerance.js";
import { type DataPath, formatPath } from "../path/data-path.js";
import { revisionNote } from "../schema/notes.js";
import { isOperation, type SchemaNode } from "../schema/schema-node.js";
import { type Position, positionsAt } from "../text/position.js";
import { shorten } from "../text/printable.js";
import { detached, type Location, locate, pathOf, stepsTo } from "./location.js";
import { expandedName, type Locator, Wanted } from "./wanted.js";

/** Narrows a location to something inside it that the schema cannot name, or that is missing. */
export interface Pinpoint {
  /** A name as the payload wrote it. */
  readonly name?: string;
  /** The exact place in the text, where a reader noted it. */
  readonly offset?: number;
}

/** Another revision of a module may not demand what is missing. */
const MISSING_TAGS = ["missing-element", "data-missing"];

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
  /** How many parts could not be checked: the diagnostics tagged "not-checked", those past the limit included. */
  readonly unchecked?: number;
}

export interface ReportResult extends Verdict {
  readonly unchecked: number;
  /** How many diagnostics each waiver that `review` returned has matched. */
  readonly waived?: ReadonlyMap<object, number>;
}

type Severity = Diagnostic["severity"];

export interface ReportOptions {
  /** How many diagnostics of each severity to keep. */
  readonly maxDiagnostics?: number | undefined;
  /** Reading stops at this many errors. */
  readonly maxErrors?: number | undefined;
  /** Gives a diagnostic another severity, or turns it off. A payload may be read several times, so it keeps no state. */
  readonly review?:
    | ((diagnostic: Diagnostic) => { readonly severity: Severity | "off"; readonly waiver: object } | undefined)
    | undefined;
}

/** What the checks see of a report. */
export interface Reporter {
  /** `defects` counts what makes the data unfit for rules beyond YANG's: errors, even waived ones, and gaps. */
  readonly counts: Record<Severity | "unchecked" | "defects", number>;
  /** Pass an error as a function where its words are costly: past the limit it is not called. */
  add(location: Location, diagnostic: BareDiagnostic | (() => BareDiagnostic), pinpoint?: Pinpoint): void;
}

/** Thrown out of a check at `maxErrors`. */
export const ENOUGH_ERRORS = Symbol("enough errors");

export function hasTooManyErrors({ counts }: Reporter): boolean {
  return counts.error > MOST_ERRORS;
}

/** For a payload inside another: its roots are reported as children of `holder`. */
export function reporterWithin(outer: Reporter, holder: Location): Reporter {
  const rebase = ({ parent, node, index, entry }: Location): Location => {
    if (parent) return locate(rebase(parent), node, index, entry);
    return isOperation(node) ? locate(holder, node) : holder;
  };
  return {
    counts: outer.counts,
    add: (location, diagnostic, pinpoint) => outer.add(rebase(location), diagnostic, pinpoint),
  };
}

/** Collects diagnostics, keeping the first of each severity and counting the rest. */
export class Report implements Reporter {
  readonly counts = { error: 0, warning: 0, info: 0, unchecked: 0, defects: 0 };
  private readonly entries: Entry[] = [];
  private readonly waived = new Map<object, number>();
  private readonly most: number;

  constructor(
    private readonly base: DataPath,
    private readonly tolerance: Tolerance,
    private readonly options: ReportOptions,
  ) {
    this.most = options.maxDiagnostics ?? MOST_DIAGNOSTICS;
  }

  add(location: Location, given: BareDiagnostic | (() => BareDiagnostic), pinpoint?: Pinpoint): void {
    const { counts, options } = this;
    if (severityOf(given) === "error") counts.defects++;
    const diagnostic = options.review ? this.reviewed({ diagnostic: wordsOf(given), location, pinpoint }) : given;
    if (!diagnostic) return;
    if (typeof diagnostic !== "function" && diagnostic.tag === NOT_CHECKED) counts.unchecked++;
    if (++counts[severityOf(diagnostic)] <= this.most)
      this.entries.push({ diagnostic: wordsOf(diagnostic), location: detached(location), pinpoint });
    if (counts.error === options.maxErrors) throw ENOUGH_ERRORS;
  }

  result(locator?: Locator): ReportResult {
    const { counts, waived } = this;
    const positions = locator && this.entries.length > 0 ? this.positions(locator) : [];
    const diagnostics = this.entries.map((entry, index) => this.placed(entry, positions[index])).sort(inTextOrder);
    const past = (count: number): number => Math.max(0, count - this.most);
    const omitted = { errors: past(counts.error), warnings: past(counts.warning) };
    return {
      valid: counts.error === 0,
      diagnostics,
      omitted,
      unchecked: counts.unchecked,
      ...(waived.size > 0 && { waived }),
    };
  }

  private reviewed(entry: Entry): BareDiagnostic | undefined {
    const review = entry.diagnostic.tag === LEFT_OUT ? undefined : this.options.review?.(this.placed(entry));
    if (!review) return entry.diagnostic;
    this.waived.set(review.waiver, (this.waived.get(review.waiver) ?? 0) + 1);
    return review.severity === "off" ? undefined : { ...entry.diagnostic, severity: review.severity };
  }

  private placed({ diagnostic, location, pinpoint }: Entry, position?: Position): Diagnostic {
    const { severity, tag, ...words } = diagnostic;
    const parent = formatPath([...this.base, ...pathOf(location)]);
    const path = pinpoint?.name === undefined ? parent : `${parent.replace(/^\/$/, "")}/${shorten(pinpoint.name)}`;
    const { node } = location;
    const isMissing = MISSING_TAGS.includes(tag) && !node.parent?.keys.includes(node);
    const note = isMissing ? revisionNote(node.modules, [node.module]) : "";
    return { severity, tag, path, ...position, ...words, message: words.message + note };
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
    const steps = stepsTo(location);
    for (const [depth, { node, index }] of steps.entries()) {
      // An action among its ancestors and its input are one element.
      if (isOperation(node) && depth < steps.length - 1) continue;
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
    const namespace = node.modules.get(node.module)?.namespace ?? "";
    const inXml = [node.name, ...others].map((name) => expandedName(namespace, name));
    return [node.qualifiedName, ...bare, ...others.map((name) => `${node.module}:${name}`), ...inXml];
  }
}

function severityOf(diagnostic: BareDiagnostic | (() => BareDiagnostic)): Severity {
  return typeof diagnostic === "function" ? "error" : diagnostic.severity;
}

function wordsOf(diagnostic: BareDiagnostic | (() => BareDiagnostic)): BareDiagnostic {
  return typeof diagnostic === "function" ? diagnostic() : diagnostic;
}

/** The result of a check that has nothing else to say. */
export function resultWith(diagnostics: readonly Diagnostic[]): ReportResult {
  const valid = diagnostics.every(({ severity }) => severity !== "error");
  const unchecked = diagnostics.filter(({ tag }) => tag === NOT_CHECKED).length;
  return { valid, diagnostics, omitted: { errors: 0, warnings: 0 }, unchecked };
}

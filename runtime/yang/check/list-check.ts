import { errorDiagnostic } from "../data/diagnostics.js";
import { isObject, isScalar, StreamedList, scalarText } from "../data/values.js";
import type { Tolerance } from "../dialect/tolerance.js";
import { comparableText, keyLeaves, keysOf } from "../path/data-path.js";
import { type Location, locate } from "../report/location.js";
import { hasTooManyErrors } from "../report/report.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import type { Context } from "./context.js";
import { isDeletion, operationIn } from "./edits.js";
import { KeySet } from "./key-set.js";
import { tooFew } from "./presence.js";

/** From this many entries on, a list is worth compiling a validator for, and letting go of as it is read. */
export const LONG_LIST = 500;

export function hasUniqueEntries(tolerance: Tolerance, node: SchemaNode): boolean {
  if (node.kind === "list") return node.keys.length > 0;
  return node.config && node.inDatastore && !tolerance.leaf(node)?.repeats;
}

/**
 * Checks a list's or leaf-list's entries one at a time, so that they need not be held together.
 * It stands in for the list when they were let go.
 */
export class ListCheck extends StreamedList {
  count = 0;
  private readonly seen: KeySet | undefined;
  private readonly keyTexts: readonly ((key: Scalar) => string)[];

  constructor(
    private readonly context: Context,
    private readonly at: Location,
    private readonly checkEntry: (at: Location, entry: unknown) => unknown,
    /** Receives the normalised entries, unless they are let go. */
    public kept: unknown[] | undefined,
    /** Past this many, entries are only counted. */
    private readonly most: number,
  ) {
    super();
    const { node } = at;
    const isUnique = hasUniqueEntries(context.tolerance, node);
    this.seen = isUnique ? new KeySet() : undefined;
    this.keyTexts = isUnique ? keyLeaves(node).map(comparableText) : [];
  }

  /** Returns the entry, normalised. */
  add(entry: unknown): unknown {
    if (this.count >= this.most) return this.skip(1);
    const { parent, node } = this.at;
    const at = locate(parent, node, this.count++, entry);
    const checked = this.checkEntry(at, entry);
    if (this.seen) this.checkUnique(at, checked, this.seen);
    if (this.kept?.push(checked) && hasTooManyErrors(this.context.report)) this.kept = undefined;
    return checked;
  }

  /** Returns whether normalising changed any. */
  addAll(entries: readonly unknown[]): boolean {
    let changed = false;
    for (let index = 0; index < entries.length; index++)
      if (this.add(entries[index]) !== entries[index]) changed = true;
    return changed;
  }

  get isTooLong(): boolean {
    return this.count > this.most;
  }

  /** Counts entries without checking them. */
  skip(count: number): void {
    this.count += count;
    this.kept = undefined;
  }

  /** `isWhole` is false where the list may have more entries than the payload shows. */
  finish(isWhole: boolean): void {
    const { spec } = this.at.node;
    if (spec.kind !== "list" && spec.kind !== "leaf-list") return;
    const { name, minElements = 0 } = spec;
    const maxElements = Math.min(spec.maxElements ?? Infinity, this.most);
    // An empty list is a missing node, which the parent reports.
    if (isWhole && this.count > 0 && this.count < minElements) {
      this.context.report.add(this.at, tooFew(name, this.count, minElements));
    } else if (this.count > maxElements) {
      const message = `"${name}" may have at most ${maxElements} entries and has ${this.count}`;
      this.context.report.add(this.at, errorDiagnostic("operation-failed", message, { appTag: "too-many-elements" }));
    }
  }

  private checkUnique(at: Location, entry: unknown, seen: KeySet): void {
    const { node } = at;
    const keys = isScalar(entry) ? [entry] : isObject(entry) ? keysOf(node, entry) : undefined;
    // An edit may delete an entry and then create it anew.
    if (!keys || (this.context.operation && isObject(entry) && isDeletion(operationIn(entry["@"])))) return;
    for (let index = 0; index < keys.length; index++) seen.write(this.keyTexts[index]!(keys[index]!));
    if (seen.finish()) return;
    this.context.report.add(at, () => {
      const values = keys.map((key) => quote(scalarText(key))).join(", ");
      const message = `duplicate entry: "${node.name}" already has the ${node.kind === "list" ? "key" : "value"} ${values}`;
      return errorDiagnostic("bad-element", message, { value: keys.map(scalarText).join(",") });
    });
  }
}

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail, wholeOf } from "../model-error.js";
import { all, type Statement } from "../parse/statement.js";
import { groupBy } from "../sources/search.js";
import type { LibraryModule } from "../sources/yang-library.js";
import { didYouMean } from "../wording.js";
import type { Definitions } from "./definitions.js";
import { evaluateIfFeature } from "./if-feature.js";
import type { Library, Module } from "./library.js";
import { Memo } from "./memo.js";
import type { Warnings } from "./warnings.js";

const OPTION = wholeOf("--features");

/** Which features are on: all of a module's, unless a YANG library or the user's selection names that module. */
export class Features {
  /** By module; "*" stands for all. */
  private readonly selected = new Map<string, ReadonlySet<string>>();
  private readonly results = new Map<Statement, boolean>();
  private readonly states = new Memo<Statement, boolean>(
    "feature",
    (feature) => feature.argument,
    (feature) => this.decide(feature),
  );

  constructor(
    private readonly library: Library,
    private readonly definitions: Definitions,
  ) {}

  /** Whether every `if-feature` among these statements holds. */
  allow(statements: readonly Statement[]): boolean {
    return this.whyOff(statements) === undefined;
  }

  /** A clause about the first `if-feature` that does not hold. */
  whyOff(statements: readonly Statement[]): string | undefined {
    const conditions = all(statements, "if-feature");
    const [failing] = conditions.length === 0 ? conditions : conditions.filter((condition) => !this.holds(condition));
    if (!failing) return undefined;
    if (/[\s()]/.test(failing.argument)) return `its if-feature ${quote(failing.argument)} is false`;
    return `the feature ${quote(this.definitions.qualifiedName(this.definitions.resolve("feature", failing)))} is off`;
  }

  enabledIn(module: Module): string[] {
    const enabled = all(module.body, "feature").filter((feature) => this.states.get(feature, feature));
    return enabled.map((feature) => feature.argument);
  }

  /** Turns on the features that a YANG library lists, and no others. */
  selectListed(listed: readonly LibraryModule[], file: string, warnings: Warnings): void {
    const entries = groupBy(listed, ({ name }) => name);
    for (const module of this.library.modules.values()) {
      const features = new Set(entries.get(module.name)?.flatMap((entry) => entry.features));
      this.selected.set(module.name, features);
      for (const name of features) {
        if (!this.definitions.topLevel("feature", module, name))
          warnings.warn("other", wholeOf(file), noSuchFeature(module, name));
      }
    }
  }

  /** Each of `selection` is `module:a,b`, `module:` or `module:*`. A name with no module belongs to the one before it. */
  select(selection: readonly string[], isAbsent: (module: string) => boolean): void {
    const { modules } = this.library;
    const chosen = new Map<Module, Set<string>>();
    let owner: string | undefined;
    for (const item of selection.join(",").match(/[^\s,]+/g) ?? []) {
      const [prefix, name] = splitName(item);
      owner =
        prefix ?? owner ?? fail(OPTION, `expected MODULE:FEATURE,FEATURE or MODULE: or MODULE:*, found ${quote(item)}`);
      const module = modules.get(owner);
      if (module) chosen.set(module, (chosen.get(module) ?? new Set<string>()).add(name));
      else if (!isAbsent(owner)) fail(OPTION, `unknown module ${quote(owner)}${didYouMean(owner, modules.keys())}`);
    }
    for (const [module, names] of chosen) this.selected.set(module.name, names);
    for (const [module, names] of chosen)
      for (const name of names) if (name !== "" && name !== "*") this.checkOn(module, name);
  }

  private checkOn(module: Module, name: string): void {
    const feature = this.definitions.topLevel("feature", module, name) ?? fail(OPTION, noSuchFeature(module, name));
    if (!this.states.get(feature, feature))
      fail(feature, `feature ${quote(name)} cannot be on, as its if-feature is false`);
  }

  private holds(condition: Statement): boolean {
    const result =
      this.results.get(condition) ??
      evaluateIfFeature(condition, (reference) =>
        this.states.get(this.definitions.resolve("feature", condition, reference), condition),
      );
    this.results.set(condition, result);
    return result;
  }

  private decide(feature: Statement): boolean {
    const isPossible = this.allow(feature.children);
    const selected = this.selected.get(this.library.moduleOf(feature).name);
    return isPossible && (!selected || selected.has("*") || selected.has(feature.argument));
  }
}

function noSuchFeature(module: Module, name: string): string {
  const known = all(module.body, "feature").map((feature) => feature.argument);
  return `module ${quote(module.name)} has no feature ${quote(name)}${didYouMean(name, known)}`;
}

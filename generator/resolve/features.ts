import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail, wholeOf } from "../model-error.js";
import { all, type Statement } from "../parse/statement.js";
import { didYouMean } from "../wording.js";
import type { Definitions } from "./definitions.js";
import { evaluateIfFeature } from "./if-feature.js";
import type { Library, Module } from "./library.js";
import { Memo } from "./memo.js";

const OPTION = wholeOf("--features");

/** Which features are on: all of a module's, unless the selection names that module. */
export class Features {
  /** By module; "*" stands for all. */
  private readonly selected = new Map<string, Set<string>>();
  private readonly verdicts = new Map<Statement, boolean>();
  private readonly states = new Memo<Statement, boolean>(
    "feature",
    (feature) => feature.argument,
    (feature) => this.decide(feature),
  );

  /** Each of `selection` is `module:a,b`, `module:` or `module:*`. */
  constructor(
    private readonly library: Library,
    private readonly definitions: Definitions,
    selection: readonly string[],
  ) {
    this.select(selection);
  }

  /** Whether every `if-feature` among these statements holds. */
  allow(statements: readonly Statement[]): boolean {
    const verdicts = all(statements, "if-feature").map((condition) => this.holds(condition));
    return !verdicts.includes(false);
  }

  enabledIn(module: Module): string[] {
    const enabled = all(module.body, "feature").filter((feature) => this.states.get(feature, feature));
    return enabled.map((feature) => feature.argument);
  }

  private holds(condition: Statement): boolean {
    const verdict =
      this.verdicts.get(condition) ??
      evaluateIfFeature(condition, (reference) =>
        this.states.get(this.definitions.resolve("feature", condition, reference), condition),
      );
    this.verdicts.set(condition, verdict);
    return verdict;
  }

  private decide(feature: Statement): boolean {
    const isPossible = this.allow(feature.children);
    const selected = this.selected.get(this.library.moduleOf(feature).name);
    if (!selected || selected.has("*")) return isPossible;
    if (!selected.has(feature.argument)) return false;
    return isPossible || fail(feature, `feature ${quote(feature.argument)} cannot be on, as its if-feature is false`);
  }

  /** A name with no module belongs to the module named before it. */
  private select(selection: readonly string[]): void {
    let module: Module | undefined;
    for (const item of selection.join(",").match(/[^\s,]+/g) ?? []) {
      const [prefix, name] = splitName(item);
      if (prefix !== undefined) module = this.moduleNamed(prefix);
      if (!module) fail(OPTION, `expected MODULE:FEATURE,FEATURE or MODULE: or MODULE:*, found ${quote(item)}`);
      const known = all(module.body, "feature").map((feature) => feature.argument);
      if (name !== "" && name !== "*" && !known.includes(name)) {
        fail(OPTION, `module ${quote(module.name)} has no feature ${quote(name)}${didYouMean(name, known)}`);
      }
      this.selected.set(module.name, (this.selected.get(module.name) ?? new Set<string>()).add(name));
    }
  }

  private moduleNamed(name: string): Module {
    const { modules } = this.library;
    return modules.get(name) ?? fail(OPTION, `unknown module ${quote(name)}${didYouMean(name, modules.keys())}`);
  }
}

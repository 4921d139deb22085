import { quote } from "../../runtime/yang/text/printable.js";
import { fail, wholeOf } from "../model-error.js";
import { all, splitName, type Statement } from "../parse/statement.js";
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
    for (const entry of selection) this.select(entry);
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

  private select(entry: string): void {
    const { prefix: name, name: list } = splitName(entry);
    if (!name) fail(OPTION, `expected MODULE:FEATURE,FEATURE or MODULE: or MODULE:*, found ${quote(entry)}`);
    const { modules } = this.library;
    const module =
      modules.get(name) ?? fail(OPTION, `unknown module ${quote(name)}${didYouMean(name, modules.keys())}`);
    const known = all(module.body, "feature").map((feature) => feature.argument);
    const wanted = list.match(/[^\s,]+/g) ?? [];
    const unknown = wanted.find((feature) => feature !== "*" && !known.includes(feature));
    if (unknown !== undefined) {
      fail(OPTION, `module ${quote(name)} has no feature ${quote(unknown)}${didYouMean(unknown, known)}`);
    }
    this.selected.set(name, new Set([...(this.selected.get(name) ?? []), ...wanted]));
  }
}

// Decides whether the failures end the run, and words them as errors or as warnings.
import { quote } from "../../runtime/yang/text.js";
import { formatPosition, ModelError, wholeOf } from "../model-error.js";
import type { CompileOptions } from "../options.js";
import { argumentOf, rootOf } from "../parse/statement.js";
import type { AbsentModule, ModelMessage, ModelWarning } from "../schema.js";
import type { Catalog } from "../sources/catalog.js";
import { groupBy } from "../sources/search.js";
import type { Culprit, Failure, Failures, MissingReference } from "./failures.js";
import { keyOfMessage } from "./warnings.js";

/** A failure of its own, with the modules that fall with it. */
interface Loss extends Failure {
  readonly culprit: Culprit;
  readonly dependents: Culprit[];
}

export class Outcome {
  private readonly losses: Loss[];

  constructor(
    failures: Failures,
    private readonly catalog: Catalog,
    private readonly options: CompileOptions,
  ) {
    const losses = new Map<Culprit, Loss>();
    const originOf = (culprit: Culprit): Culprit => {
      const { cause, errors, missing } = failures.byCulprit.get(culprit)!;
      return cause && errors.length + missing.length === 0 ? originOf(cause) : culprit;
    };
    for (const culprit of failures.byCulprit.keys()) {
      const origin = originOf(culprit);
      const failure = failures.byCulprit.get(origin)!;
      const loss = losses.get(origin) ?? {
        ...failure,
        errors: distinct(failure.errors),
        culprit: origin,
        dependents: [],
      };
      if (origin !== culprit) loss.dependents.push(culprit);
      losses.set(origin, loss);
    }
    this.losses = [...losses.values()];
  }

  /** Throws if the run must end. `refusals` are the slips of a strict run. */
  check(refusals: readonly ModelMessage[], sourceCount: number): void {
    const { strict, leaveOut } = this.options;
    const named = new Set([...this.catalog.named].map(({ root }) => root));
    const mayLeaveOut = leaveOut === true && !strict && sourceCount > 0;
    const isFatal = (loss: Loss): boolean =>
      [rootOf(loss.culprit), ...loss.dependents].some((root) => named.has(root)) ||
      !(mayLeaveOut || (sourceCount > 0 && this.isByExclusion(loss)));
    const fatal = this.losses.filter(isFatal);
    const unlisted = mayLeaveOut ? [] : this.missingFromLibrary;
    const missing = this.missingList([...unlisted, ...fatal.flatMap((loss) => loss.missing)]);
    const errors = distinct([...fatal.flatMap((loss) => this.errorsOf(loss)), ...refusals]).sort(byPosition);
    if (missing || errors.length > 0) throw new ModelError([...errors, ...(missing ? [missing] : [])]);
    if (sourceCount === 0 && this.catalog.excluded.length > 0) {
      throw new ModelError([{ ...wholeOf("--exclude"), message: "every module is excluded" }]);
    }
  }

  get warnings(): ModelWarning[] {
    const { deviation = [], missing = [], module = [] } = Object.fromEntries(groupBy(this.losses, kindOfLoss));
    const byFile = groupBy(deviation, ({ culprit }) => culprit.source.file);
    const messages = [
      ...this.missingWarning(missing),
      ...module.map((loss) => this.moduleWarning(loss)),
      ...[...byFile.values()].map(deviationWarning),
    ];
    return messages.map((message) => ({ kind: "left-out", ...message }));
  }

  get absent(): AbsentModule[] {
    const absent = (root: Culprit, why: string): AbsentModule => ({
      name: root.argument,
      namespace: argumentOf(root.children, "namespace"),
      reason: `module ${quote(root.argument)} was left out: ${why}`,
    });
    const failed = this.losses.flatMap((loss) => {
      if (loss.culprit.keyword !== "module") return [];
      const { position, message } = this.reasonsOf(loss)[0]!;
      const why = `${formatPosition(position)}: ${message}`;
      const through = `it depends on ${quote(loss.culprit.argument)}, which cannot load: ${why}`;
      return [absent(loss.culprit, why), ...loss.dependents.map((root) => absent(root, through))];
    });
    const unlisted = this.catalog.missing.map(({ name, namespace }) => ({
      name,
      namespace,
      reason: `module ${quote(name)} was left out: the YANG library lists it, but its file was not found`,
    }));
    return [...failed, ...unlisted, ...this.catalog.excluded];
  }

  private isByExclusion({ culprit, needsExcluded }: Loss): boolean {
    return needsExcluded !== undefined || this.catalog.exclusions.hasStatement(culprit);
  }

  private get missingFromLibrary(): MissingReference[] {
    return this.catalog.missing.map((missing) => ({
      ...missing,
      kind: "module",
      ...wholeOf(this.options.yangLibrary ?? ""),
    }));
  }

  private errorsOf({ culprit, errors, needsExcluded }: Loss): ModelMessage[] {
    if (needsExcluded === undefined) return errors;
    return [
      { position: culprit.position, message: `it needs the nodes of ${quote(needsExcluded)}, which is excluded` },
    ];
  }

  private reasonsOf(loss: Loss): ModelMessage[] {
    return [...this.errorsOf(loss), ...loss.missing.map((missing) => this.missingList([missing])!)];
  }

  /** One message for all of them, with each module once. */
  private missingList(references: readonly MissingReference[]): ModelMessage | undefined {
    const { placeNames } = this.catalog.search;
    const groups = [...groupBy(references, ({ name, revision }) => `${name}@${revision}`).values()];
    const details = groups.map((group) => {
      const { position, kind, name, revision, otherRevisions } = group[0]!;
      const wanted = `${otherRevisions.length > 0 ? `revision ${revision} of ` : ""}${kind} ${quote(name)}`;
      const more = group.length > 1 ? `, here and in ${group.length - 1} more` : "";
      const where = groups.length === 1 ? ` in ${placeNames.join(", ")}` : "";
      const advice = groups.length === 1 ? "; add its folder with -p" : "";
      const end = otherRevisions.length > 0 ? `; found ${otherRevisions.join(", ")}` : advice;
      return {
        position,
        message: groups.length === 1 ? `cannot find ${wanted}${where}${end}` : `${wanted}${more}${end}`,
      };
    });
    if (details.length < 2) return details[0];
    const message = `cannot find ${details.length} modules in ${placeNames.join(", ")}; add their folders with -p`;
    return { ...wholeOf(placeNames[0] ?? ""), message, details };
  }

  private missingWarning(losses: readonly Loss[]): ModelMessage[] {
    const list = this.missingList([...this.missingFromLibrary, ...losses.flatMap(({ missing }) => missing)]);
    if (!list) return [];
    const failed = losses
      .flatMap(({ culprit, dependents }) => [culprit, ...dependents])
      .map(({ argument }) => argument);
    return [
      {
        ...list,
        message: `${list.message}; left out: ${namesOf([...this.catalog.missing.map(({ name }) => name), ...failed])}`,
      },
    ];
  }

  private moduleWarning(loss: Loss): ModelMessage {
    const { culprit, dependents } = loss;
    const [reason, ...details] = this.reasonsOf(loss);
    const others =
      dependents.length > 0
        ? `, and so is what depends on it (${namesOf(dependents.map(({ argument }) => argument))})`
        : "";
    return {
      position: reason!.position,
      message: `${culprit.keyword} ${quote(culprit.argument)} is left out${others}: ${reason!.message}`,
      details,
    };
  }
}

function kindOfLoss({ culprit, errors, missing }: Loss): "deviation" | "missing" | "module" {
  if (culprit.keyword === "deviation") return "deviation";
  return errors.length === 0 && missing.length > 0 ? "missing" : "module";
}

function deviationWarning(losses: readonly Loss[]): ModelMessage {
  const root = rootOf(losses[0]!.culprit);
  const details = losses.map(({ culprit, errors }) => ({
    position: errors[0]!.position,
    message: `the deviation of ${quote(culprit.argument)} is left out: ${errors[0]!.message}`,
  }));
  if (details.length === 1) return { ...details[0]!, message: `in ${quote(root.argument)}, ${details[0]!.message}` };
  return {
    position: root.position,
    message: `${details.length} deviations of ${quote(root.argument)} are left out`,
    details,
  };
}

function namesOf(names: readonly string[]): string {
  return [...new Set(names)].sort().join(", ");
}

function distinct(messages: readonly ModelMessage[]): ModelMessage[] {
  return [...new Map(messages.map((message) => [keyOfMessage(message), message])).values()];
}

function byPosition({ position: a }: ModelMessage, { position: b }: ModelMessage): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

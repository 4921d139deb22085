// The second pass: the rules that depend on other data. It enters only the subtrees that have such rules.

import { has, presentCases } from "../data/cases.js";
import { type BareDiagnostic, errorDiagnostic, NOT_CHECKED } from "../data/diagnostics.js";
import { isScalar, type JsonObject, scalarText, Unchecked } from "../data/values.js";
import { advise } from "../dialect/tolerance.js";
import { type DataPath, formatPath } from "../path/data-path.js";
import { type Location, locate, pathOf } from "../report/location.js";
import { demandsItself, isAlwaysRequired } from "../schema/mandatory.js";
import {
  type Case,
  type Choice,
  type Condition,
  conditionsOf,
  ownConditions,
  type SchemaNode,
} from "../schema/schema-node.js";
import type { TypeSpec, XPathSpec } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import { accepts, CANONICAL_SCOPE, leafType, Mismatch, memberTypes } from "../types/leaf-type.js";
import { XPathError } from "../xpath/ast.js";
import { Evaluator } from "../xpath/evaluator.js";
import { DROPPED, type Instance, Undecidable } from "../xpath/instance.js";
import { fragmentInstance } from "../xpath/tree.js";
import { type Context, isFirst } from "./context.js";
import { hasConstraints, holdsMandatory, holdsState, needsInstance } from "./needs.js";
import { missing } from "./presence.js";

/** `demanded` says which absent children of the payload's parent count; it is undefined for a fragment. */
export function checkConstraints(
  context: Context,
  parent: DataPath,
  members: JsonObject,
  demanded: ((item: SchemaNode | Choice) => boolean) | undefined,
): void {
  const evaluator = new Evaluator(context.model, context.tolerance);
  const { isPlaceholder } = context.options;
  const top = fragmentInstance(evaluator, context.model, parent, members, {
    isWhole: demanded !== undefined,
    isPlaceholder,
  });
  top.childrenAreOpen = context.isPartial;

  const isShown = (item: SchemaNode | Choice): boolean =>
    item.kind === "choice" ? presentCases(members, item).length > 0 : has(members, item);
  const content = top.node.content.filter((item) => isShown(item) || demanded?.(item));
  new ConstraintCheck(context, evaluator, top).content(top, content, false);
}

class ConstraintCheck {
  constructor(
    private readonly context: Context,
    private readonly evaluator: Evaluator,
    private readonly top: Instance,
  ) {}

  /** `isUnvisited` is set below an absent container that the first pass had no cause to look into. */
  content(parent: Instance, content: Case["content"], isUnvisited: boolean): void {
    for (const item of content) {
      const { options, isStateOptional } = this.context;
      const isOptionalState = !item.config && (parent.node.config ? options.type !== "data" : isStateOptional);
      const isShown = item.kind === "choice" ? presentCases(parent.object, item).length > 0 : has(parent.object, item);
      // An operation among its ancestors has been checked as a payload of its own.
      if (item.kind !== "choice" && !item.isData && (!isShown || parent !== this.top)) continue;
      if (!isShown && (parent.isOpen || isOptionalState)) continue;
      const isLeftToUs = isUnvisited || !isAlwaysRequired(item.spec, parent.node.config);
      if (item.kind === "choice") this.choice(parent, item, isLeftToUs, isUnvisited);
      else if (isUnvisited || this.hasRules(item)) this.child(parent, item, isShown, isLeftToUs);
    }
  }

  private hasRules({ spec, config, parent }: SchemaNode): boolean {
    const meetsState = parent!.config && (!config || holdsState(spec));
    return hasConstraints(spec) || (this.context.options.type === "data" && meetsState && holdsMandatory(spec));
  }

  private choice(parent: Instance, choice: Choice, isLeftToUs: boolean, isUnvisited: boolean): void {
    const present = presentCases(parent.object, choice);
    const inForce =
      present.length > 0 ? present : choice.cases.filter(({ spec }) => spec.name === choice.spec.defaultCase);
    for (const inCase of inForce) {
      const shown = this.hasConditions(inCase) ? inCase.nodes.filter((node) => has(parent.object, node)) : [];
      for (const node of shown) if (!this.hasRules(node)) this.checkWhens(parent, node);
      this.content(parent, inCase.content, isUnvisited);
    }
    if (present.length > 0 || !choice.spec.mandatory || !isLeftToUs) return;
    const holds = (): boolean => this.evaluator.allHold(parent, undefined, ownConditions(choice));
    if (this.decide(parent, `the "when" of the choice "${choice.spec.name}"`, holds))
      this.report(parent, missing(choice));
  }

  private hasConditions(inCase: Case): boolean {
    return inCase.spec.when !== undefined || inCase.choice.spec.when !== undefined;
  }

  private child(parent: Instance, node: SchemaNode, isShown: boolean, isLeftToUs: boolean): void {
    const at = locate(parent, node);
    if (isShown ? !this.checkWhens(parent, node) : this.context.tolerance.mayOmit(node)) return;
    if (!isShown && isLeftToUs && demandsItself(node.spec)) {
      const isDue = this.decide(at, `whether "${node.name}" is mandatory`, () =>
        this.evaluator.isAllowed(parent, node),
      );
      if (isDue) this.report(at, missing(node));
    }
    // Whether an absent node exists by default is worth a note only if it could then be in error.
    const matters = isShown || holdsMandatory(node.spec) || node.spec.must !== undefined;
    const instances =
      this.decide(at, matters ? `the "when" of "${node.name}"` : undefined, () => parent.knownChildren(node)) ?? [];
    for (const instance of instances) {
      if (instance.entry instanceof Unchecked) continue;
      this.checkMusts(instance);
      if (node.type) this.checkReference(instance, node.type);
      else this.content(instance, node.content, !isShown && isLeftToUs);
    }
    if (node.spec.kind === "list") for (const leaves of node.spec.unique ?? []) this.checkUnique(instances, leaves);
  }

  private checkWhens(parent: Instance, node: SchemaNode): boolean {
    const at = locate(parent, node);
    for (const condition of conditionsOf(node)) {
      const rule = quoteRule(condition.when.xpath);
      if (this.decide(at, `when ${rule}`, () => this.evaluator.holdsFor(parent, node, condition)) !== false) continue;
      const excuse = this.excuse(condition.when) ?? this.stateExcuse(parent, node, condition);
      if (excuse === undefined) {
        this.report(
          at,
          errorDiagnostic("unknown-element", `"${node.name}" is allowed only when ${rule}, which is false here`),
        );
        return false;
      }
      this.reportOnce(
        at,
        advise(`"${node.name}" is accepted although its condition ${rule} is false, because ${excuse}`),
      );
    }
    return true;
  }

  /** Why a rule that does not hold is no reason to refuse data. */
  private excuse({ broken }: XPathSpec): string | undefined {
    return broken === undefined || this.context.tolerance.strict
      ? undefined
      : `the rule cannot work as written: ${broken}`;
  }

  /** A `when` on configuration cannot see state (RFC 7950 section 6.4.1), but devices let it. */
  private stateExcuse(parent: Instance, node: SchemaNode, condition: Condition): string | undefined {
    if (this.context.tolerance.strict || !this.evaluator.mayHoldWithState(parent, node, condition)) return undefined;
    return "it reads state, which a condition on configuration cannot see";
  }

  private checkMusts(instance: Instance): void {
    for (const must of instance.node.spec.must ?? []) {
      const holds = this.decide(
        instance,
        () => `must ${quoteRule(must.xpath)}`,
        () => this.evaluator.holds(must, instance),
      );
      if (holds !== false) continue;
      const excuse = this.excuse(must);
      if (excuse !== undefined) {
        this.reportOnce(
          instance,
          advise(
            `"${instance.node.name}" is accepted although ${quoteRule(must.xpath)} does not hold, because ${excuse}`,
          ),
        );
        continue;
      }
      const message =
        must.errorMessage ?? `the rule ${quoteRule(must.xpath)} does not hold for "${instance.node.name}"`;
      const value = isScalar(instance.entry) ? scalarText(instance.entry) : undefined;
      this.report(
        instance,
        errorDiagnostic("operation-failed", message, { value, appTag: must.errorAppTag ?? "must-violation" }),
      );
    }
  }

  private checkReference(leaf: Instance, type: TypeSpec): void {
    const { entry: value, node } = leaf;
    if (!isScalar(value) || !needsInstance(type)) return;
    const text = scalarText(value);
    if (this.context.tolerance.leaf(node)?.builtInValues?.includes(text)) return;
    const members = type.kind === "union" ? memberTypes(type).filter((member) => accepts(member, value)) : [type];
    if (!members.every(needsInstance)) return;
    const target = (): string => {
      const [first] = members;
      return first?.kind === "leafref"
        ? `a value of ${this.evaluator.pathOf(node, first.path).xpath}`
        : "a node that exists";
    };
    const exists = (): boolean => members.some((member) => this.isMet(leaf, member)) || this.retype(leaf, type, text);
    const isMet = this.decide(leaf, () => `that "${node.name}" is ${target()}`, exists);
    if (isMet) this.advisePathForm(leaf, type, text);
    if (isMet !== false) return;
    const details = { value: text, expected: target(), appTag: "instance-required" };
    this.report(
      leaf,
      errorDiagnostic("data-missing", `${quote(text)} refers to nothing: expected ${target()}`, details),
    );
  }

  private advisePathForm(leaf: Instance, type: TypeSpec, text: string): void {
    const { tolerance } = this.context;
    const name = tolerance.nameInPath(type, text);
    if (
      name === undefined ||
      tolerance.leaf(leaf.node)?.pathForm ||
      this.evaluator.targets(leaf, type)[0]?.text === leaf.text
    )
      return;
    this.reportOnce(
      leaf,
      advise(`"${leaf.node.name}" is written as a path, as OpenDaylight wants it; in YANG a leafref is the plain name`),
    );
  }

  private isMet(leaf: Instance, type: TypeSpec): boolean {
    return !needsInstance(type) || this.evaluator.targets(leaf, type).length > 0;
  }

  /** XML text or a default that refers to nothing falls to the next member of its union that fits (RFC 7950 section 9.12). */
  private retype(leaf: Instance, union: TypeSpec, text: string): boolean {
    const wasText = this.context.isFromXml || !has(leaf.parent!.object, leaf.node);
    for (const member of wasText ? memberTypes(union) : []) {
      const value = leafType(member).fromText(text, CANONICAL_SCOPE);
      if (value instanceof Mismatch || !this.isMet(leaf, member)) continue;
      leaf.replace(value);
      return true;
    }
    return false;
  }

  private checkUnique(entries: readonly Instance[], leaves: readonly string[]): void {
    const rule = `unique "${leaves.join(" ")}"`;
    const firstWith = new Map<string, Instance>();
    for (const entry of entries) {
      const texts = this.decide(entry, rule, () => leaves.map((leaf) => descend(entry, leaf)?.text));
      if (!texts || texts.includes(undefined)) continue;
      const key = texts.join("\0");
      const first = firstWith.get(key);
      if (!first) firstWith.set(key, entry);
      else {
        const message = `${rule} is broken: ${formatPath(pathOf(first).slice(-1)).slice(1)} has the same values`;
        this.report(
          entry,
          errorDiagnostic("operation-failed", message, { value: texts.join(","), appTag: "data-not-unique" }),
        );
      }
    }
  }

  /** The answer, or undefined when the payload cannot give one; each such rule that is named is reported once. */
  private decide<T>(at: Location, rule: string | (() => string) | undefined, question: () => T): T | undefined {
    try {
      return question();
    } catch (error) {
      if (error === DROPPED || !(error instanceof Undecidable || error instanceof XPathError)) throw error;
      if (rule === undefined) return undefined;
      const words = typeof rule === "string" ? rule : rule();
      if (error instanceof XPathError)
        this.report(at, errorDiagnostic("operation-failed", `${words}: ${error.message}`));
      else if (error.cause !== undefined)
        this.reportOnce(at, {
          severity: "info",
          tag: NOT_CHECKED,
          message: `not checked, because ${error.cause}: ${words}`,
        });
      return undefined;
    }
  }

  /** Once for each schema node, however many instances it has. */
  private reportOnce(at: Location, diagnostic: BareDiagnostic): void {
    if (isFirst(this.context, at.node.schemaPath + diagnostic.message)) this.report(at, diagnostic);
  }

  private report(at: Location, diagnostic: BareDiagnostic): void {
    const inPayload = (location: Location): Location =>
      locate(
        location === this.top ? undefined : inPayload(location.parent!),
        location.node,
        location.index,
        location.entry,
      );
    this.context.report.add(inPayload(at), diagnostic);
  }
}

function descend(entry: Instance, path: string): Instance | undefined {
  return path.split("/").reduce((parent: Instance | undefined, member) => {
    const child = parent?.node.child(member);
    return child && parent?.children(child)[0];
  }, entry);
}

function quoteRule(xpath: string): string {
  return `"${xpath.replace(/\s+/g, " ").trim()}"`;
}

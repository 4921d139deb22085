// The first pass: names, shapes, types, keys and the nodes that are always required.
// Where an object's ajv validator passes it, only what JSON Schema cannot say is left to check. Where it does not,
// the object is walked member by member, to normalise a dialect or to say what is wrong.

import { type BareDiagnostic, fault } from "../data/diagnostics.js";
import { LazyArray, Repeated, resolveStandIns } from "../data/stand-ins.js";
import { getMember, isObject, isScalar, type JsonObject, setMember, Unchecked } from "../data/values.js";
import { advise } from "../dialect/tolerance.js";
import { type Location, locate } from "../report/location.js";
import type { Choice, SchemaNode } from "../schema/schema-node.js";
import type { ShapeCheck } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import { describeValue } from "../types/invalid-value.js";
import { checkAnnotations } from "./annotations.js";
import type { Context } from "./context.js";
import { checkJsonLeaf } from "./leaves.js";
import { ListCheck } from "./list-check.js";
import { type KnownRoot, resolveMember } from "./members.js";
import { hasConstraints, holdsMandatory, holdsState, mayLookChosen, needsWalk } from "./needs.js";
import { checkPresence, isEmptyCase } from "./presence.js";
import { locateInside, type NodeRule } from "./rules.js";

/** From this many entries on, a list is worth compiling a validator for, and letting go of as it is read. */
export const LONG_LIST = 500;

interface Plan {
  check: ShapeCheck | undefined;
  /** The children to visit after `check` has passed. */
  readonly unsettled: readonly SchemaNode[];
  readonly rechecksChoices: boolean;
  readonly rules: readonly NodeRule[];
}

/** Values come back normalised. The input is never changed: an object is copied when something in it differs. */
export class StructureCheck {
  private readonly plans = new Map<SchemaNode, Plan>();

  constructor(private readonly context: Context) {}

  /** The payload itself: some of the children of `at.node`, of which only the `demanded` ones can be missing. */
  payload(
    at: Location,
    members: JsonObject,
    demanded: (item: SchemaNode | Choice, members: JsonObject) => boolean,
    root?: KnownRoot,
  ): JsonObject {
    const checked = this.members(at, members, root);
    const content = at.node.content.filter((item) => !at.node.keys.some((key) => key === item));
    checkPresence(this.context, at, checked, (item) => demanded(item, checked), content);
    return checked;
  }

  /** Whether a long list's entries can be let go once checked, because the second pass has no use for them. */
  private mayDrop({ spec, config }: SchemaNode): boolean {
    const { verdictOnly, type } = this.context.options;
    const demandsState = type === "data" && config && holdsState(spec) && holdsMandatory(spec);
    return verdictOnly === true && spec.kind === "list" && !hasConstraints(spec) && !demandsState;
  }

  openList(at: Location, proven: boolean, isLong: boolean): ListCheck {
    const { node } = at;
    const kept = isLong && this.mayDrop(node) ? undefined : [];
    if (node.kind === "leaf-list")
      return new ListCheck(this.context, at, (entry, value) => this.leaf(entry, value), kept);
    const plan = this.plan(node);
    if (isLong && !proven && !this.context.options.isPlaceholder) {
      plan.check ??= this.context.model.options.checkFor?.(node);
    }
    return new ListCheck(this.context, at, (entry, value) => this.object(entry, plan, value, proven), kept);
  }

  private value(at: Location, value: unknown, proven: boolean): unknown {
    const { node } = at;
    if (!node.config && this.context.options.type === "config") {
      if (Array.isArray(value) && value.length === 0) return value;
      this.context.report.add(at, fault("unknown-element", `"${node.name}" is state data, not configuration`));
      return new Unchecked("");
    }
    switch (node.kind) {
      case "leaf":
        return this.leaf(at, value);
      case "list":
      case "leaf-list":
        return this.list(at, value, proven);
      case "anydata":
      case "anyxml":
        return this.any(at, value);
      default:
        return this.object(at, this.plan(node), value, proven);
    }
  }

  private leaf(at: Location, value: unknown): unknown {
    const checked = checkJsonLeaf(this.context, at, at.node.type!, value);
    return isScalar(checked) ? this.context.tolerance.shortForm(at.node, checked) : checked;
  }

  private any(at: Location, value: unknown): unknown {
    if (at.node.kind === "anydata" && !isObject(value)) return this.wrongShape(at, value, "an object");
    return resolveStandIns(value, (repeated) => this.reportRepeated(at, repeated));
  }

  private object(at: Location, plan: Plan, value: unknown, proven: boolean): unknown {
    if (!proven && !isObject(value)) return this.wrongShape(at, value, "an object");
    const { report, tolerance, options } = this.context;
    const errorsBefore = report.counts.error;
    const isSettled = proven || plan.check?.(value) === true;
    let checked = isSettled ? this.unsettled(at, plan, value as JsonObject) : this.members(at, value as JsonObject);
    if (at.index >= 0) checked = tolerance.withKeyTargets(at.node, checked);
    if (!isSettled || plan.rechecksChoices) checkPresence(this.context, at, checked, () => !options.partial);
    if (plan.rules.length > 0 && report.counts.error === errorsBefore && (isSettled || isFullyChecked(checked))) {
      for (const rule of plan.rules) {
        rule.check(checked, at.node, ({ at: steps, ...diagnostic }) =>
          report.add(locateInside(at, checked, steps), diagnostic),
        );
      }
    }
    return checked;
  }

  private unsettled(at: Location, plan: Plan, object: JsonObject): JsonObject {
    let result = object;
    for (const child of plan.unsettled) {
      // No validator is made for a shape with a member that Object.prototype has, so a plain read is safe.
      const value = object[child.member];
      if (value === undefined) continue;
      const checked = this.value(locate(at, child), value, true);
      if (checked !== value) result = { ...result, [child.member]: checked };
    }
    return result;
  }

  private members(at: Location, object: JsonObject, root?: KnownRoot): JsonObject {
    const result: JsonObject = {};
    for (const member of Object.keys(object)) {
      const given = object[member];
      if (given === undefined) continue;
      const value = given instanceof Repeated ? this.reportRepeated(at, given) : given;
      if (member.startsWith("@")) {
        this.annotations(at, object, member, value, result, root);
        continue;
      }
      const child = resolveMember(this.context, at, member, root);
      if (!child) continue;
      if (
        at.parent &&
        !this.context.options.partial &&
        member === child.member &&
        this.skipsEmptyCase(at, object, child)
      )
        continue;
      if (getMember(result, child.member) === undefined) {
        setMember(result, child.member, this.value(locate(at, child), value, false));
      } else this.context.report.add(at, duplicate(child.name), { name: member });
    }
    return result;
  }

  private skipsEmptyCase(at: Location, object: JsonObject, child: SchemaNode): boolean {
    if (!isEmptyCase(object, child)) return false;
    const message = `"${child.name}" is empty, which YANG takes to mean that it is absent; fill it in or remove it`;
    this.context.report.add(locate(at, child), { severity: "warning", tag: "empty-container", message });
    return true;
  }

  private annotations(
    at: Location,
    object: JsonObject,
    member: string,
    value: unknown,
    result: JsonObject,
    root?: KnownRoot,
  ): void {
    const annotated = member.slice(1);
    if (annotated === "") result[member] = checkAnnotations(this.context, at, value);
    else if (getMember(object, annotated) === undefined) {
      const message = `${quote(member)} annotates a member that is not there`;
      this.context.report.add(at, fault("unknown-attribute", message), { name: member });
    } else {
      const child = resolveMember(this.context, at, annotated, root);
      if (child)
        result[`@${child.member}`] = checkAnnotations(
          this.context,
          locate(at, child),
          value,
          getMember(object, annotated),
        );
    }
  }

  private list(at: Location, value: unknown, proven: boolean): unknown {
    const isWhole = !this.context.options.partial && (at.parent?.parent !== undefined || !at.node.parent?.parent);
    if (value instanceof ListCheck) {
      value.finish(isWhole);
      return value.kept ?? value;
    }
    const entries = Array.isArray(value) || value instanceof LazyArray ? value : this.asList(at, value);
    if (!entries) return this.wrongShape(at, value, "an array");
    const list = this.openList(at, proven, entries.length >= LONG_LIST);
    let changed = entries !== value || entries instanceof LazyArray;
    for (const entry of entries) if (list.add(entry) !== entry) changed = true;
    list.finish(isWhole);
    return changed ? (list.kept ?? list) : value;
  }

  private asList(at: Location, value: unknown): unknown[] | undefined {
    const fits = at.node.kind === "list" ? isObject(value) : !isObject(value);
    const tolerated = fits && !(value instanceof Unchecked) ? this.context.tolerance.list(value) : undefined;
    if (tolerated?.advice) this.context.report.add(at, advise(tolerated.advice));
    return tolerated?.result;
  }

  private wrongShape(at: Location, value: unknown, expected: string): Unchecked {
    if (value instanceof Unchecked) return value;
    if (typeof value === "string" && this.context.options.isPlaceholder?.(value)) return new Unchecked(value);
    this.context.report.add(at, () => {
      const what = at.index < 0 ? `the ${at.node.kind}` : "an entry of";
      const found = describeValue(value);
      return fault("invalid-value", `${what} "${at.node.name}" must be ${expected}, not ${found}`, {
        value: found,
        expected,
      });
    });
    return new Unchecked("");
  }

  /** Returns the first of the values, to be checked as usual. */
  private reportRepeated(at: Location, { member, first, offsets }: Repeated): unknown {
    for (const offset of offsets) this.context.report.add(at, duplicate(member), { name: member, offset });
    return first;
  }

  private plan(node: SchemaNode): Plan {
    let plan = this.plans.get(node);
    if (plan) return plan;
    const { rules = [], partial, type, isPlaceholder } = this.context.options;
    plan = {
      check: "check" in node.spec && !isPlaceholder ? node.spec.check : undefined,
      unsettled: node.children.filter(
        (child) =>
          needsWalk(child.spec) ||
          (type === "config" && (!child.config || holdsState(child.spec))) ||
          this.context.tolerance.leaf(child) !== undefined,
      ),
      rechecksChoices: node.content.some(({ spec }) => mayLookChosen(spec)),
      rules: partial || node.keys.length === 0 ? [] : rules.filter((rule) => rule.appliesTo(node)),
    };
    this.plans.set(node, plan);
    return plan;
  }
}

export function duplicate(name: string): BareDiagnostic {
  return fault("bad-element", `duplicate: ${quote(name)} is given more than once`, { value: name });
}

/** False when a value inside was reported by a reader, or is a placeholder. */
function isFullyChecked(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  return (Array.isArray(value) || isObject(value)) && Object.values(value).every(isFullyChecked);
}

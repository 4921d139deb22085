// The first pass: names, shapes, types, keys and the nodes that are always required.
// Where an object's ajv validator passes it, only what JSON Schema cannot say is left to check. Where it does not,
// the object is walked member by member, to normalise a dialect or to say what is wrong.

import { fault } from "../data/diagnostics.js";
import { LazyArray, Repeated, resolveStandIns } from "../data/stand-ins.js";
import { getMember, isObject, isScalar, type JsonObject, setMember, Unchecked } from "../data/values.js";
import { type Location, locate } from "../report/location.js";
import { perNode } from "../schema/per-node.js";
import type { Choice, SchemaNode } from "../schema/schema-node.js";
import { checkAnnotationMember } from "./annotations.js";
import type { Context } from "./context.js";
import { checkJsonLeaf } from "./leaves.js";
import { ListCheck } from "./list-check.js";
import { duplicate, type KnownRoot, resolveMember } from "./members.js";
import { mayDrop, type Plan, planFor } from "./plan.js";
import { checkPresence, skipsEmptyCase } from "./presence.js";
import { applyRules, isFullyChecked } from "./rules.js";
import { asList, firstOfRepeated, wrongShape } from "./shapes.js";

/** From this many entries on, a list is worth compiling a validator for, and letting go of as it is read. */
export const LONG_LIST = 500;

/**
 * Values come back normalised. The input is never changed: an object is copied when something in it differs.
 * Throughout, `proven` says that a validator has passed the object around the value.
 */
export class StructureCheck {
  private readonly plan: (node: SchemaNode) => Plan;

  constructor(private readonly context: Context) {
    this.plan = perNode((node) => planFor(context, node));
  }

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

  openList(at: Location, proven: boolean, isLong: boolean): ListCheck {
    const { node } = at;
    const kept = isLong && mayDrop(this.context, node) ? undefined : [];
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
    if (!node.config && this.context.refusesState) {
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
    if (at.node.kind === "anydata" && !isObject(value)) return wrongShape(this.context, at, value, "an object");
    return resolveStandIns(value, (repeated) => firstOfRepeated(this.context, at, repeated));
  }

  private object(at: Location, plan: Plan, value: unknown, proven: boolean): unknown {
    const { context } = this;
    if (!proven && !isObject(value)) return wrongShape(context, at, value, "an object");
    const defectsBefore = context.report.counts.defects;
    const isProven = proven || plan.check?.(value) === true;
    let checked = isProven ? this.unsettled(at, plan, value as JsonObject) : this.members(at, value as JsonObject);
    if (at.index >= 0) checked = context.tolerance.withKeyTargets(at.node, checked);
    if (!isProven || plan.rechecksChoices) checkPresence(context, at, checked, () => !context.isPartial);
    if (
      plan.rules.length > 0 &&
      context.report.counts.defects === defectsBefore &&
      (isProven || isFullyChecked(checked))
    ) {
      applyRules(context.report, plan.rules, at, checked);
    }
    return checked;
  }

  /** The fast path, for an object that its validator passed. */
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

  /** The walk, member by member. */
  private members(at: Location, object: JsonObject, root?: KnownRoot): JsonObject {
    const { context } = this;
    const result: JsonObject = {};
    for (const member of Object.keys(object)) {
      const given = object[member];
      if (given === undefined) continue;
      const value = given instanceof Repeated ? firstOfRepeated(context, at, given) : given;
      if (member.startsWith("@")) {
        Object.assign(result, checkAnnotationMember(context, at, object, member, value, root));
        continue;
      }
      const child = resolveMember(context, at, member, root);
      if (!child || (member === child.member && skipsEmptyCase(context, at, object, child))) continue;
      if (getMember(result, child.member) === undefined) {
        setMember(result, child.member, this.value(locate(at, child), value, false));
      } else context.report.add(at, duplicate(child.name), { name: member });
    }
    return result;
  }

  private list(at: Location, value: unknown, proven: boolean): unknown {
    const isWhole = !this.context.isPartial && (at.parent?.parent !== undefined || !at.node.parent?.parent);
    if (value instanceof ListCheck) {
      value.finish(isWhole);
      return value.kept ?? value;
    }
    const entries = Array.isArray(value) || value instanceof LazyArray ? value : asList(this.context, at, value);
    if (!entries) return wrongShape(this.context, at, value, "an array");
    const list = this.openList(at, proven, entries.length >= LONG_LIST);
    let changed = entries !== value || entries instanceof LazyArray;
    for (const entry of entries) if (list.add(entry) !== entry) changed = true;
    list.finish(isWhole);
    return changed ? (list.kept ?? list) : value;
  }
}

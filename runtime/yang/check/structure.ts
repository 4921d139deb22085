// The first pass: names, shapes, types, keys and the nodes that are always required.
// Where an object's ajv validator passes it, only what JSON Schema cannot say is left to check. Where it does not,
// the object is walked member by member, to normalise a dialect or to say what is wrong.

import { errorDiagnostic, notChecked } from "../data/diagnostics.js";
import { Guests, LazyArray, Repeated } from "../data/stand-ins.js";
import { getMember, isObject, type JsonObject, setMember, Unchecked } from "../data/values.js";
import { advise } from "../dialect/tolerance.js";
import { writtenMember } from "../path/unknown-node.js";
import { type Location, locate } from "../report/location.js";
import type { Choice, SchemaNode } from "../schema/schema-node.js";
import { checkAnnotationMember } from "./annotations.js";
import { type Context, isFirst } from "./context.js";
import { isBlankDeletion, isDeletion, underOperation, withoutDeleted } from "./edits.js";
import { checkJsonLeaf } from "./leaves.js";
import { ListCheck, LONG_LIST } from "./list-check.js";
import { duplicate, isGuestMember, type KnownRoot, resolveMember, standInForMisspelt } from "./members.js";
import { mayDrop, mostEntries, type Plan, type Plans, plansFor } from "./plan.js";
import { checkPresence, skipsEmptyCase } from "./presence.js";
import { applyRules, isFullyChecked } from "./rules.js";
import { asList, firstOfRepeated, wrongShape } from "./shapes.js";

/** A merge through RESTCONF is left out, since the server checks its result. */
function noteSkippedRules(context: Context, at: Location): void {
  const { options, operation, report } = context;
  if (!options.saved || options.partial || isDeletion(operation) || !isFirst(context, at.node.schemaPath)) return;
  report.add(at, notChecked(`the rules beyond YANG's for "${at.node.name}", which need a whole entry`));
}

/**
 * Values come back normalised. The input is never changed: an object is copied when something in it differs.
 * Throughout, `proven` says that a validator has passed the object around the value.
 */
export class StructureCheck {
  private readonly plans: Plans;

  constructor(private readonly context: Context) {
    this.plans = plansFor(context);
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
    const { context } = this;
    const { node } = at;
    const kept = isLong && mayDrop(context, node) ? undefined : [];
    const most = isLong ? mostEntries(context, node) : Infinity;
    if (node.kind === "leaf-list")
      return new ListCheck(context, at, (entry, value) => this.leaf(entry, value), kept, most);
    const plan = this.plans.of(node);
    if (isLong && !proven && this.plans.usesValidators) plan.check ??= context.model.options.checkFor?.(node);
    return new ListCheck(context, at, (entry, value) => this.object(entry, plan, value, proven), kept, most);
  }

  private value(at: Location, value: unknown, proven: boolean): unknown {
    const { node } = at;
    if (!node.config && this.context.refusesState) {
      if (Array.isArray(value) && value.length === 0) return value;
      this.context.report.add(
        at,
        errorDiagnostic("unknown-element", `"${node.name}" is state data, not configuration`),
      );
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
        return this.object(at, this.plans.of(node), value, proven);
    }
  }

  private leaf(at: Location, value: unknown): unknown {
    const { context } = this;
    const checked = checkJsonLeaf(context, at, at.node.type!, value);
    const advice = context.options.isReply ? undefined : context.tolerance.shortNameAdvice(at.node, checked);
    if (advice !== undefined) context.report.add(at, advise(advice));
    return checked;
  }

  private any(at: Location, value: unknown): unknown {
    const { context } = this;
    if (at.node.kind === "anydata" && !isObject(value)) return wrongShape(context, at, value, "an object");
    return context.embedded.content(context, at, value);
  }

  private object(at: Location, plan: Plan, value: unknown, proven: boolean): unknown {
    const { context } = this;
    if (proven) return this.knownObject(at, plan, value as JsonObject, true);
    if (!isObject(value)) return wrongShape(context, at, value, "an object");
    if (context.operation) return underOperation(context, value, () => this.knownObject(at, plan, value, false));
    return this.knownObject(at, plan, value, plan.check?.(value) === true);
  }

  private knownObject(at: Location, plan: Plan, object: JsonObject, proven: boolean): JsonObject {
    const { context } = this;
    const { counts } = context.report;
    const defectsBefore = counts.defects;
    const checked = proven ? this.unsettled(at, plan, object) : this.members(at, object);
    const filled = plan.fillsKeyTargets ? context.tolerance.withKeyTargets(at.node, checked) : checked;
    if (!proven || plan.rechecksChoices) {
      const remaining = context.operation ? withoutDeleted(at.node, filled, false) : filled;
      checkPresence(context, at, remaining, () => !context.isPartial);
    }
    if (plan.rules.length > 0) {
      const isWhole = !context.isPartial && counts.defects === defectsBefore;
      if (isWhole && (proven || isFullyChecked(filled))) applyRules(context.report, plan.rules, at, filled);
      else if (!isWhole && counts.error === 0) noteSkippedRules(context, at);
    }
    return context.isPartial || context.options.saved || at.node.isMountPoint ? checked : filled;
  }

  /** The fast path, for an object that its validator passed. */
  private unsettled(at: Location, plan: Plan, object: JsonObject): JsonObject {
    const children = this.plans.unsettled(plan);
    let result = object;
    for (const member in object) {
      const child = children.get(member);
      const value = object[member];
      if (!child || value === undefined || this.plans.isSettled(child, value)) continue;
      const checked = this.value(locate(at, child.node, -1, value), value, true);
      if (checked !== value) result = { ...result, [member]: checked };
    }
    return result;
  }

  /** The walk, member by member. */
  private members(at: Location, object: JsonObject, root?: KnownRoot): JsonObject {
    const { context } = this;
    const { counts } = context.report;
    const result: JsonObject = {};
    const unknown: string[] = [];
    let guests: JsonObject | Guests | undefined;
    for (const member of Object.keys(object)) {
      const given = object[member];
      if (given === undefined) continue;
      const value = given instanceof Repeated ? firstOfRepeated(context, at, given) : given;
      if (value instanceof Guests) guests = value;
      else if (!root && isGuestMember(context, at, member)) setMember((guests ??= {}) as JsonObject, member, value);
      else if (member.startsWith("@"))
        Object.assign(result, checkAnnotationMember(context, at, object, member, value, root));
      else {
        const errorsBefore = counts.error;
        const child = resolveMember(context, at, member, root);
        if (child) this.child(locate(at, child, -1, value), object, member, result);
        else if (counts.error > errorsBefore) unknown.push(writtenMember(member).name);
      }
    }
    standInForMisspelt(context, at.node, result, unknown);
    return guests ? context.embedded.guests(context, at, result, guests) : result;
  }

  /** Checks the `member` of `object` that is at `at`, and sets it in `result`. */
  private child(at: Location, object: JsonObject, member: string, result: JsonObject): void {
    const { context } = this;
    const { node, entry: value } = at;
    if (member === node.member && skipsEmptyCase(context, at.parent!, object, node)) return;
    if (getMember(result, node.member) !== undefined)
      return context.report.add(at.parent!, duplicate(node.name), { name: member });
    const isBlank = context.operation && isBlankDeletion(context, object, member, node);
    setMember(result, node.member, isBlank ? "" : this.value(at, value, false));
  }

  private list(at: Location, value: unknown, proven: boolean): unknown {
    const { context } = this;
    if (value instanceof ListCheck) return this.closeList(at, value);
    const entries = Array.isArray(value) || value instanceof LazyArray ? value : asList(context, at, value);
    if (!entries) return wrongShape(context, at, value, "an array");
    const isLong = entries.length >= LONG_LIST || entries instanceof LazyArray;
    const list = this.openList(at, proven, isLong);
    let changed = entries !== value || entries instanceof LazyArray;
    if (isLong && entries.length > mostEntries(context, at.node)) list.skip(entries.length);
    else if (entries instanceof LazyArray) for (const batch of entries.batches) list.addAll(batch());
    else changed = list.addAll(entries) || changed;
    const checked = this.closeList(at, list);
    return changed || list.isTooLong ? checked : value;
  }

  private closeList(at: Location, list: ListCheck): unknown {
    const { isPartial, isStateOptional } = this.context;
    const isFragmentRoot = at.parent?.parent === undefined && at.node.parent?.parent !== undefined;
    list.finish(!isPartial && !isFragmentRoot && (at.node.config || !isStateOptional));
    return list.isTooLong ? new Unchecked("") : (list.kept ?? list);
  }
}

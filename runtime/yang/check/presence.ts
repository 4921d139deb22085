// Which children an object must have, and which it may not have together.

import { has, hasContent, presentCases } from "../data/cases.js";
import { type BareDiagnostic, errorDiagnostic } from "../data/diagnostics.js";
import type { JsonObject } from "../data/values.js";
import { advise } from "../dialect/tolerance.js";
import { type Location, locate } from "../report/location.js";
import { demandsContent, isAlwaysRequired } from "../schema/mandatory.js";
import type { Case, Choice, SchemaNode } from "../schema/schema-node.js";
import { alternatives } from "../text/printable.js";
import type { Context } from "./context.js";

/** Warns of an empty container that cannot be kept, and says whether this child is one. */
export function skipsEmptyCase(
  { isPartial, report }: Context,
  at: Location,
  object: JsonObject,
  child: SchemaNode,
): boolean {
  if (!at.parent || isPartial || !isEmptyCase(object, child)) return false;
  const message = `"${child.name}" is empty, which YANG takes to mean that it is absent; fill it in or remove it`;
  report.add(locate(at, child), { severity: "warning", tag: "empty-container", message });
  return true;
}

/** Whether a value is an empty container that selects no case and would be incomplete if it did. */
function isEmptyCase(object: JsonObject, node: SchemaNode): boolean {
  const inCase = node.cases.at(-1);
  if (!inCase || inCase.choice.spec.mandatory || node.kind !== "container") return false;
  const isAlone = inCase.choice.cases.every(({ nodes }) =>
    nodes.every((other) => other === node || !has(object, other)),
  );
  return isAlone && !hasContent(object, node) && isAlwaysRequired(node.spec, node.config);
}

/** Checks choices, and demands of the `demanded` children those that no other data decides about. */
export function checkPresence(
  context: Context,
  at: Location,
  object: JsonObject,
  demanded: (item: SchemaNode | Choice) => boolean,
  content: Case["content"] = at.node.content,
  wayDown = "",
): void {
  for (const item of content) {
    const isRequired = (): boolean => {
      if (!demanded(item) || !isAlwaysRequired(item.spec, at.node.config)) return false;
      if (item.config || !context.isStateOptional) return true;
      context.report.counts.defects++;
      return false;
    };
    if (item.kind === "choice") {
      const [first, second] = item.cases.filter(({ nodes }) => nodes.some((node) => has(object, node)));
      if (first && second) reportTwoCases(context, at, object, first, second);
      else if (first && (presentCases(object, item).length > 0 || (isRequired() && demandsContent(first.spec)))) {
        checkPresence(context, at, object, demanded, first.content, wayDown);
      } else if (isRequired()) context.report.add(at, () => missing(item, wayDown));
    } else if (has(object, item)) continue;
    else if (at.node.keys.includes(item)) reportMissingKey(context, locate(at, item));
    else if (isRequired()) reportMissing(context, locate(at, item), wayDown);
  }
}

function reportMissingKey({ options, report }: Context, key: Location): void {
  if (key.node.parent === options.keyedByUrl || options.mayLackKeys) return;
  report.add(key, () => errorDiagnostic("missing-element", `the list key "${key.node.name}" is missing`));
}

function reportMissing(context: Context, at: Location, wayDown: string): void {
  const { node } = at;
  if (node.kind !== "container") context.report.add(at, () => missing(node, wayDown));
  else if (!context.tolerance.mayOmit(node))
    checkPresence(context, at, {}, () => true, node.content, `${wayDown}${node.name}/`);
  else {
    context.report.add(
      at,
      advise(`"${node.name}" is absent although it has mandatory nodes; OpenDaylight accepts that in an input`),
    );
  }
}

/** `wayDown` is the absent containers that lead to it, each with its "/". */
export function missing(item: SchemaNode | Choice, wayDown = ""): BareDiagnostic {
  const { spec } = item;
  const name = wayDown + spec.name;
  if (item.kind === "choice") {
    const expected = alternatives(item.cases.map(({ nodes, spec: inCase }) => nodes[0]?.member ?? inCase.name));
    const message = `the mandatory choice "${name}" is missing; expected ${expected}`;
    return errorDiagnostic("data-missing", message, { expected, appTag: "missing-choice" });
  }
  if (spec.kind === "list" || spec.kind === "leaf-list") return tooFew(name, 0, spec.minElements ?? 0);
  return errorDiagnostic("missing-element", `the mandatory ${spec.kind} "${name}" is missing`);
}

export function tooFew(name: string, count: number, least: number): BareDiagnostic {
  const message = `"${name}" needs at least ${least} ${least === 1 ? "entry" : "entries"} and has ${count}`;
  return errorDiagnostic("operation-failed", message, { appTag: "too-few-elements" });
}

function reportTwoCases({ report }: Context, at: Location, object: JsonObject, first: Case, second: Case): void {
  const [one, other] = [first, second].map(({ nodes }) => nodes.find((node) => has(object, node))!);
  const choice = first.choice.spec.name;
  const message = `"${other!.name}" cannot stand beside "${one!.name}": they are different cases of the choice "${choice}"`;
  report.add(locate(at, other!), errorDiagnostic("bad-element", message));
}

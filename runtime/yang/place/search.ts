// Finds where a payload belongs from the name of its root.
import { type BareDiagnostic, errorDiagnostic } from "../data/diagnostics.js";
import { Tolerance } from "../dialect/tolerance.js";
import { removedNode, unknownNode, type WrittenNode, withModuleNotes, wrongModule } from "../path/unknown-node.js";
import type { Model } from "../schema/model.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { NodeSpec } from "../schema/tables.js";
import { alternatives, quote } from "../text/printable.js";
import { nearest } from "../text/suggest.js";

/** The nodes that a root could be, likeliest first, with those that are alike left out; or why there is none. */
export function searchRoot(model: Model, tolerance: Tolerance, written: WrittenNode): SchemaNode[] | BareDiagnostic {
  const { module, name, namespace } = written;
  const topLevel = module === undefined ? undefined : model.root.childIn(module, name);
  if (topLevel) return [topLevel];
  const removed = removedNode(model.root, written);
  if (removed) return removed;
  const named = [name, ...tolerance.namesFor(name)].flatMap((wanted) =>
    nodesNamed(model.root, wanted).filter((node) => wanted === name || tolerance.aliasesOf(node).includes(name)),
  );
  if (named.length === 0) return notInModel(model, written);
  const isUnqualified = module === undefined && !namespace && !tolerance.strict;
  const fitting = named.filter((node) => isUnqualified || node.module === module);
  if (fitting.length === 0) return withModuleNotes(model, written, wrongModule(model, named, written));

  const isPayloadRoot = (node: SchemaNode): boolean => node.inDatastore || !node.isData;
  const tiers = [
    (node: SchemaNode) => node.parent === model.root,
    (node: SchemaNode) => isPayloadRoot(node) && !(isUnqualified && tolerance.isSearchedLast(node)),
    isPayloadRoot,
    () => true,
  ];
  const candidates = tiers.map((tier) => fitting.filter(tier)).find((tier) => tier.length > 0)!;
  const distinct: SchemaNode[] = [];
  for (const node of candidates.toSorted((a, b) => Number(b.config) - Number(a.config))) {
    if (!distinct.some((kept) => kept.module === node.module && isAlike(kept.spec, node.spec))) distinct.push(node);
  }
  return distinct;
}

export function nodesNamed(parent: SchemaNode, name: string): SchemaNode[] {
  if (!holdsBelow(parent.spec, name)) return [];
  return parent.children.flatMap((child) => [...(child.name === name ? [child] : []), ...nodesNamed(child, name)]);
}

/** Asked of tables and not of schema nodes, so that shared tables are read once and no nodes are made in vain. */
const answers = perNode<readonly NodeSpec[], { name: string; isHeld: boolean }>(() => ({ name: "", isHeld: false }));

function holdsBelow(spec: NodeSpec, name: string): boolean {
  return "children" in spec && (spec.holdsName?.(name) ?? holdsName(spec.children, name));
}

function holdsName(specs: readonly NodeSpec[], name: string): boolean {
  const last = answers(specs);
  if (last.name !== name) {
    last.isHeld = specs.some((spec) => spec.name === name || holdsBelow(spec, name));
    last.name = name;
  }
  return last.isHeld;
}

const NO_BEARING = new Set([
  "config",
  "module",
  "check",
  "facts",
  "removed",
  "units",
  "status",
  "ifFeatures",
  "position",
  "description",
  "reference",
]);

function isAlike(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  const [left, right] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...a, ...b }).every((key) => NO_BEARING.has(key) || isAlike(left![key], right![key]));
}

function notInModel(model: Model, written: WrittenNode): BareDiagnostic {
  const { name, module, namespace } = written;
  const properNames = new Tolerance(model).namesFor(name).filter((proper) => holdsName(model.spec.children, proper));
  if (properNames.length > 0) {
    const expected = alternatives(properNames);
    return errorDiagnostic("unknown-element", `the model has no node ${quote(name)}; write ${expected}`, {
      value: name,
      expected,
    });
  }
  const names = new Set<string>();
  const seen = new Set<readonly NodeSpec[]>();
  const gather = (specs: readonly NodeSpec[]): void => {
    if (seen.size === seen.add(specs).size) return;
    for (const spec of specs) {
      if (spec.kind !== "choice" && spec.kind !== "case") names.add(spec.name);
      if ("children" in spec) gather(spec.children);
    }
  };
  gather(model.spec.children);
  const owner = module === undefined ? namespace : model.modules.has(module) ? undefined : module;
  const suggestion = nearest(name, names);
  if (!owner && !suggestion) return unknownNode(model, model.root, written);
  const cause = owner ? `, nor the ${module === undefined ? "namespace" : "module"} ${quote(owner)}` : "";
  const error = errorDiagnostic("unknown-element", `the model has no node ${quote(name)}${cause}`, {
    value: name,
    suggestion,
  });
  return withModuleNotes(model, written, error);
}

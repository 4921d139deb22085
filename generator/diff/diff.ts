// What changed between two compiled schemas, by the rules of RFC 7950 section 11.

import { splitName } from "../../runtime/yang/data.js";
import type { AnnotationSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { type CompileOptions, compile } from "../compile.js";
import type { CompiledModule, CompiledSchema, ModelWarning } from "../schema.js";
import { breaking, type Change, Changes, compatible, type Difference, missingFrom } from "./changes.js";
import { compareGeneratedNames } from "./generated-names.js";
import { moduleDifference, NodeComparer } from "./nodes.js";
import { TypeComparer, typedefsOf } from "./types.js";

/** Reports on something that has no data path, by its `module:name`. */
type Report = (name: string, differences: readonly Difference[]) => void;

export interface ModelDiff {
  /** One for each cause, the breaking ones first. */
  readonly changes: readonly Change[];
  /** Those of the old model, then those of the new. */
  readonly warnings: readonly ModelWarning[];
}

/** Throws `ModelError` if a module does not load, since its nodes would look removed or added. */
export function diff(old: CompileOptions, now: CompileOptions): ModelDiff {
  const [before, after] = [compile(old), compile(now)];
  return { changes: diffSchemas(before, after), warnings: [...before.warnings, ...after.warnings] };
}

export function diffSchemas(old: CompiledSchema, now: CompiledSchema): Change[] {
  const changes = new Changes();
  const types = new TypeComparer(old, now);
  new NodeComparer(old, now, types, changes).run();
  compareGeneratedNames(old, now, changes);
  const [before, after] = [modulesOf(old), modulesOf(now)];
  const report: Report = (name, differences) => {
    const [owner = name] = splitName(name);
    const module = after.get(owner) ?? before.get(owner);
    if (!module || differences.length === 0) return;
    const own = differences.map((difference) => ({ cause: name, ...difference }));
    if (before.has(owner) && after.has(owner)) changes.add(name, module.position, own);
    // A module that comes or goes only as an import has shown in the types that use it.
    else if (!module.importOnly)
      changes.add(name, module.position, [moduleDifference(owner, after.has(owner) ? "added" : "removed")]);
  };
  for (const [name, module] of after) compareModules(before.get(name) ?? module, module, report);
  compareIdentities(old, now, report);
  compareAnnotations(old, now, types, report);
  if (old.children.length === 0 && now.children.length === 0) compareTypedefs(old, now, types, report);
  return changes.all;
}

function modulesOf({ modules }: CompiledSchema): Map<string, CompiledModule> {
  return new Map(modules.map((module) => [module.name, module]));
}

function compareNames(noun: string, old: readonly string[], now: readonly string[], report: Report): void {
  for (const name of missingFrom(now, old)) report(name, [breaking(`${noun} removed`)]);
  for (const name of missingFrom(old, now)) report(name, [compatible(`${noun} added`)]);
}

function compareModules(old: CompiledModule, now: CompiledModule, report: Report): void {
  if (old.namespace !== now.namespace) {
    report(now.name, [breaking(`namespace changed from ${quote(old.namespace)} to ${quote(now.namespace)}`)]);
  }
  const features = (module: CompiledModule): string[] =>
    (module.features ?? []).map((name) => `${module.name}:${name}`);
  compareNames("feature", features(old), features(now), report);
}

function compareIdentities(
  { identities: old }: CompiledSchema,
  { identities: now }: CompiledSchema,
  report: Report,
): void {
  compareNames("identity", Object.keys(old), Object.keys(now), report);
  for (const [name, bases] of Object.entries(now)) {
    const oldBases = old[name];
    if (!oldBases) continue;
    const ancestors = new Set(bases);
    for (const ancestor of ancestors) for (const base of now[ancestor] ?? []) ancestors.add(base);
    report(name, [
      ...missingFrom(ancestors, oldBases).map((base) => breaking(`identity no longer derives from ${base}`)),
      ...missingFrom(oldBases, bases).map((base) => compatible(`identity now derives from ${base}`)),
    ]);
  }
}

function compareAnnotations(old: CompiledSchema, now: CompiledSchema, types: TypeComparer, report: Report): void {
  const byName = ({ annotations = [] }: CompiledSchema): Map<string, AnnotationSpec> =>
    new Map(annotations.map((annotation) => [`${annotation.module}:${annotation.name}`, annotation]));
  const [before, after] = [byName(old), byName(now)];
  compareNames("annotation", [...before.keys()], [...after.keys()], report);
  for (const [name, { type, module }] of after)
    report(name, types.compare(before.get(name)?.type ?? type, type, module));
}

/** A library of types has no node at which a change could show. */
function compareTypedefs(old: CompiledSchema, now: CompiledSchema, types: TypeComparer, report: Report): void {
  const [before, after] = [typedefsOf(old), typedefsOf(now)];
  compareNames("typedef", [...before.keys()], [...after.keys()], report);
  for (const [name, { type }] of after) report(name, types.compare(before.get(name)?.type ?? type, type, ""));
}

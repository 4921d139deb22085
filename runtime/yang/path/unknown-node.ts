// Says why a name is not in the schema, and what was probably meant.
import { type BareDiagnostic, errorDiagnostic } from "../data/diagnostics.js";
import { splitName } from "../data/values.js";
import type { Model } from "../schema/model.js";
import { absenceNote, revisionNote } from "../schema/notes.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { alternatives, quote } from "../text/printable.js";
import { nearest } from "../text/suggest.js";

/** A node's name as a payload or a URL wrote it. */
export interface WrittenNode {
  readonly name: string;
  /** Undefined when the name had no module or namespace, or an unknown namespace. */
  readonly module: string | undefined;
  /** Only in XML, where it is empty for an element that has none. */
  readonly namespace?: string;
}

export function writtenMember(member: string): WrittenNode {
  const [module, name] = splitName(member);
  return { module, name };
}

export function unknownNode(model: Model, parent: SchemaNode, written: WrittenNode): BareDiagnostic {
  return removedNode(parent, written) ?? withModuleNotes(model, written, misnamedNode(model, parent, written), parent);
}

/** Adds why the name's module is not loaded, or which of several revisions is. */
export function withModuleNotes(
  model: Model,
  { module, namespace }: WrittenNode,
  error: BareDiagnostic,
  parent?: SchemaNode,
): BareDiagnostic {
  const notes = absenceNote(model, module ?? namespace) + revisionNote(model.modules, [module, parent?.module]);
  return { ...error, message: error.message + notes };
}

/** The error for a node that a feature or a deviation took away, if it is one. */
export function removedNode(
  { spec, module: inherited }: SchemaNode,
  { name, module, namespace }: WrittenNode,
): BareDiagnostic | undefined {
  const meant = module ?? (namespace ? undefined : inherited);
  const removed = "removed" in spec && spec.removed?.find((node) => node.name === name && node.module === meant);
  if (!removed) return undefined;
  return errorDiagnostic("unknown-element", `${quote(name)} is not in this model: ${removed.reason}`, { value: name });
}

/** Whether a name is in a module, or a namespace, that has no data nodes in the model. */
export function isInUnknownModule(model: Model, { module, namespace }: WrittenNode): boolean {
  return Boolean(module ?? namespace) && !model.implements(module);
}

/** The data child that an unknown name most likely stands for. */
export function meantChild(parent: SchemaNode, name: string): SchemaNode | undefined {
  const children = parent.children.filter((child) => child.isData);
  const meant = nearest(
    name,
    children.map((child) => child.name),
  );
  return children.find((child) => child.name === meant);
}

function misnamedNode(model: Model, parent: SchemaNode, written: WrittenNode): BareDiagnostic {
  const { name } = written;
  const namesakes = parent.children.filter((child) => child.name === name);
  const operation = namesakes.find((child) => !child.isData);
  if (operation)
    return errorDiagnostic("unknown-element", `${quote(name)} is not data but a ${operation.kind}`, { value: name });
  if (namesakes.length > 0) return wrongModule(model, namesakes, written);

  const children = parent.children.filter((child) => child.isData);
  const place = parent.parent ? `in "${parent.name}"` : "at the top level";
  const match = meantChild(parent, name);
  const suggestion = written.namespace === undefined ? match?.member : match?.name;
  const holder = children.find((child) => child.children.some((inner) => inner.name === name));
  const expected = children.length > 0 ? alternatives(children.map((child) => child.name)) : "nothing";
  const help = suggestion ? "" : holder ? `; it belongs inside "${holder.name}"` : `; expected ${expected}`;
  return errorDiagnostic("unknown-element", `there is no ${quote(name)} ${place}${help}`, {
    value: name,
    expected,
    suggestion,
  });
}

/** For a name that exists, but not in the module or namespace that it was written with. */
export function wrongModule(model: Model, namesakes: readonly SchemaNode[], written: WrittenNode): BareDiagnostic {
  const { name, namespace } = written;
  if (namespace === undefined) {
    const spellings = [...new Set(namesakes.map((node) => node.qualifiedName))];
    const cause = written.module === undefined ? "needs its module's name" : `is not in ${quote(written.module)}`;
    const expected = alternatives(spellings);
    const suggestion = spellings.length === 1 ? spellings[0] : undefined;
    const message = `${quote(name)} ${cause}${suggestion ? "" : `; write ${expected}`}`;
    return errorDiagnostic("unknown-element", message, { value: name, expected, suggestion });
  }
  const namespaces = [...new Set(namesakes.map((node) => model.modules.get(node.module)!.namespace))];
  const cause = namespace === "" ? "has no namespace" : `is not in the namespace ${quote(namespace)}`;
  const expected = alternatives(namespaces.map((known) => `xmlns="${known}"`));
  return errorDiagnostic("unknown-namespace", `${quote(name)} ${cause}; expected ${expected}`, {
    value: name,
    expected,
  });
}

import { applyEdits, diff, merge, type PatchEdit, patchEdits, withDefaults } from "../compare/index.js";
import { type Diagnostic, getMember, type JsonObject, ValidationError } from "../yang/data.js";
import { pathTo } from "../yang/paths.js";
import {
  type CheckResult,
  checkDocument,
  type Document,
  readTextOrValue,
  type WriteOptions,
  writeJson,
  writeXml,
} from "../yang/payloads.js";
import type { Model, SchemaNode } from "../yang/schema.js";

export interface BindingOptions {
  /** Refuses OpenDaylight's dialect. */
  readonly strict?: boolean;
  /** "config" refuses state; "data" demands mandatory state. Left out, state is neither refused nor demanded. */
  readonly type?: "config" | "data";
  /** Called with each warning, which a function that returns a value would otherwise drop. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

export interface FormatOptions extends BindingOptions {
  /** Spaces for each level: 2 unless given, and 0 for one line. */
  readonly indent?: number;
}

/** A valid value comes back normalised, with any warnings beside it. */
export type Validation<Value> = { readonly diagnostics: readonly Diagnostic[] } & (
  | { readonly valid: true; readonly value: Value }
  | { readonly valid: false; readonly value?: undefined }
);

/** A value in which any node may be left out. An entry of a list still needs its keys. */
export type Overlay<Value> = Value extends object ? { [Member in keyof Value]?: Overlay<Value[Member]> } : Value;

/** The typed functions of one container, list entry, notification, input or output. All but `validate` throw a `ValidationError`. */
export interface Binding<Value> {
  /** Reads a payload whose root is this node. */
  fromXml(this: void, xml: string | Uint8Array, options?: BindingOptions): Value;
  /** Reads a payload whose root is this node, as text or already parsed. */
  fromJson(this: void, json: string | Uint8Array | object, options?: BindingOptions): Value;
  toXml(this: void, value: Value, options?: FormatOptions): string;
  toJson(this: void, value: Value, options?: FormatOptions): string;
  /** Checks a bare value, with no root around it. */
  validate(this: void, value: unknown, options?: Omit<BindingOptions, "onWarning">): Validation<Value>;
}

/** What a binding does with its values by their schema. These do not validate, and never change their arguments. */
export interface ValueOperations<Value> {
  /** Whether two values are the same data: lists by key, in order only if `ordered-by user`, and leaves by meaning. */
  equals(this: void, left: Value, right: Value): boolean;
  /** The edits of a YANG Patch (RFC 8072) that turn `before` into `after`. Their targets are relative to the value. */
  diff(this: void, before: Value, after: Value): PatchEdit[];
  /** The value after such edits. */
  patch(this: void, value: Value, edits: readonly PatchEdit[]): Value;
  /** `overlay` merged into `base`, as by a plain PATCH: lists by key, and a new case of a choice in place of the old. */
  merge(this: void, base: Value, overlay: Overlay<Value>): Value;
  /** The value with every default that is in use written out. */
  withDefaults(this: void, value: Value): Value;
}

export function bind<Value>(model: Model, schemaPath: string): Binding<Value> & ValueOperations<Value> {
  let found: SchemaNode | undefined;
  const node = (): SchemaNode => (found ??= model.node(schemaPath));

  const check = (value: unknown, options: BindingOptions): CheckResult => {
    const { kind, member, parent } = node();
    // An undefined member would pass as an absent one.
    const members = { [member]: kind === "list" ? [value ?? null] : (value ?? null) };
    return checkDocument(model, { parent: pathTo(parent!), members }, { ...options, isFragment: true });
  };

  const valueOf = ({ members }: Document): Value => {
    const value = getMember(members, node().member);
    const entries = node().kind === "list" ? (value as unknown[]) : [value];
    if (entries.length === 1) return entries[0] as Value;
    const message = `expected one entry of "${node().name}", and the payload has ${entries.length}`;
    throw new ValidationError([{ severity: "error", tag: "bad-element", path: schemaPath, message }]);
  };

  const read = (input: string | Uint8Array | object, options: BindingOptions = {}): Value => {
    const settings = { ...options, target: { path: pathTo(node()), method: "GET" } };
    return valueOf(accepted(readTextOrValue(model, input, settings), options));
  };

  const writer =
    (write: (parent: SchemaNode, members: Document["members"], options: WriteOptions) => Iterable<string>) =>
    (value: Value, options: FormatOptions = {}): string => {
      const document = accepted(check(value, options), options);
      return [...write(document.node, document.members, { indent: options.indent ?? 2 })].join("");
    };

  const contentOf = (value: Value): Document => ({
    parent: pathTo(node()),
    node: node(),
    members: value as JsonObject,
  });

  return {
    fromXml: read,
    fromJson: read,
    toXml: writer(writeXml),
    toJson: writer(writeJson),
    validate: (value, options = {}) => {
      const { diagnostics, document } = check(value, options);
      return document ? { valid: true, value: valueOf(document), diagnostics } : { valid: false, diagnostics };
    },
    equals: (left, right) => diff(contentOf(left), right as JsonObject).length === 0,
    diff: (before, after) => patchEdits(diff(contentOf(before), after as JsonObject), pathTo(node())),
    patch: (value, edits) => applyEdits(model, contentOf(value), edits) as Value,
    merge: (base, overlay) => merge(contentOf(base), overlay as JsonObject) as Value,
    withDefaults: (value) => withDefaults(model, contentOf(value)) as Value,
  };
}

function accepted({ document, diagnostics }: CheckResult, { onWarning }: BindingOptions): Document {
  if (!document) throw new ValidationError(diagnostics);
  for (const diagnostic of diagnostics) if (diagnostic.severity === "warning") onWarning?.(diagnostic);
  return document;
}

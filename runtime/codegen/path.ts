// Typed paths. A generated `$steps` type adds what the value types do not say: keys, state and operations.
import { errorDiagnostic, getMember, isObject, ValidationError } from "../yang/data.js";
import { type DataPath, formatPath } from "../yang/paths.js";
import type { Model, Scalar, SchemaNode } from "../yang/schema.js";
import { nearest, quote } from "../yang/text.js";
import { CANONICAL_SCOPE, leafType, Mismatch } from "../yang/types.js";

declare const TYPES: unique symbol;

export type Access = "config" | "state";

/** A place in a datastore that holds a `Value`. Only a "config" path can be written. */
export interface Path<Value, PathAccess extends Access = Access> {
  readonly model: Model;
  readonly steps: DataPath;
  readonly access: PathAccess;
  readonly [TYPES]?: { readonly value: Value };
}

/** An RPC, or an action of one entry. */
export interface OperationPath<Input, Output> {
  readonly model: Model;
  readonly steps: DataPath;
  readonly [TYPES]?: { readonly input: Input; readonly output: Output };
}

/** Nothing lies below a whole list. The name that the compiler then asks for says which keys were left out. */
type WholeList<List extends string, Key> = { " needs": `missing key of the list ${List}: ${Key & string}` };
type MissingKeys<Steps> = Steps extends { " needs": infer Message extends string } ? Message : never;

type ChildName<Value, Steps> = [Value] extends [readonly unknown[] | string | number | boolean]
  ? MissingKeys<Steps>
  : string extends keyof Value
    ? never
    : keyof Value & string;
type Child<Value, Name> = Exclude<Value[Name & keyof Value], undefined>;
type Entry<List> = List extends readonly (infer Item)[] ? Exclude<Item, null> : never;
type Fact<Steps, Name, Key extends string, Otherwise> = Steps extends {
  [_ in Name & string]: { [_ in Key]: infer Known };
}
  ? Known
  : Otherwise;
type ChildAccess<Steps, Name, Inherited> = Fact<Steps, Name, "state", false> extends true ? "state" : Inherited;
type Keys<Item, Names> = [Names] extends [never] ? Extract<Item, Scalar> : Pick<Item, Names & keyof Item>;
type OperationName<Steps> = {
  [Name in keyof Steps]: Steps[Name] extends { input: unknown } ? Name & string : never;
}[keyof Steps];

/** A path that leads on to its children. Names are JSON member names. */
export interface PathBuilder<Value, PathAccess extends Access, Steps> extends Path<Value, PathAccess> {
  /** A container, a leaf, or a whole list. */
  child<Name extends ChildName<Value, Steps>>(
    name: Name,
  ): PathBuilder<Child<Value, Name>, ChildAccess<Steps, Name, PathAccess>, ChildSteps<Value, Steps, Name>>;
  /** A list entry by its keys, or a leaf-list entry by its value. */
  child<Name extends ChildName<Value, Steps>>(
    name: Name,
    keys: Keys<Entry<Child<Value, Name>>, Fact<Steps, Name, "keys", never>>,
  ): PathBuilder<Entry<Child<Value, Name>>, ChildAccess<Steps, Name, PathAccess>, Fact<Steps, Name, "steps", unknown>>;
  operation<Name extends OperationName<Steps> | MissingKeys<Steps>>(
    name: Name,
  ): OperationPath<Fact<Steps, Name, "input", never>, Fact<Steps, Name, "output", never>>;
  /** The path as an instance-identifier. */
  toString(): string;
}

type ChildSteps<Value, Steps, Name> =
  Child<Value, Name> extends readonly unknown[]
    ? WholeList<Name & string, Fact<Steps, Name, "keys", never>>
    : Fact<Steps, Name, "steps", unknown>;

class Builder {
  constructor(
    readonly model: Model,
    readonly steps: DataPath,
  ) {}

  get access(): Access {
    return this.node.config ? "config" : "state";
  }

  child(name: string, keys?: unknown): Builder {
    const node = this.find(name, "node", (child) => child.isData);
    return new Builder(this.model, [
      ...this.steps,
      keys === undefined ? { node } : { node, keys: this.keys(node, keys) },
    ]);
  }

  operation(name: string): OperationPath<unknown, unknown> {
    const node = this.find(name, "operation", ({ kind }) => kind === "rpc" || kind === "action");
    return { model: this.model, steps: [...this.steps, { node }] };
  }

  toString(): string {
    return formatPath(this.steps);
  }

  private get node(): SchemaNode {
    return this.steps.at(-1)?.node ?? this.model.root;
  }

  private find(name: string, noun: string, fits: (child: SchemaNode) => boolean): SchemaNode {
    if (this.node.kind === "list" && !this.steps.at(-1)?.keys) {
      this.refuse("missing-element", `a path below the list ${quote(this.node.name)} needs the keys of an entry`);
    }
    const child = this.node.child(name);
    if (child && fits(child)) return child;
    const names = this.node.children.filter(fits).map(({ member }) => member);
    return this.refuse("unknown-element", `there is no ${noun} ${quote(name)} here`, nearest(name, names));
  }

  private keys(node: SchemaNode, given: unknown): Scalar[] {
    if (node.kind === "leaf-list") return [this.canonical(node, given)];
    if (node.keys.length === 0) this.refuse("bad-element", `${quote(node.name)} has no keys`);
    return node.keys.map((key) => this.canonical(key, isObject(given) ? getMember(given, key.member) : undefined));
  }

  private canonical(leaf: SchemaNode, value: unknown): Scalar {
    const type = leafType(leaf.type!);
    const result = type.fromJson(value, { ...CANONICAL_SCOPE, module: leaf.module });
    if (!(result instanceof Mismatch)) return result;
    if (value === undefined) this.refuse("missing-element", `the key ${quote(leaf.name)} is missing`);
    const text = quote(typeof value === "string" ? value : JSON.stringify(value));
    return this.refuse("invalid-value", `${text} is no valid ${quote(leaf.name)}: expected ${type.expected}`);
  }

  private refuse(tag: string, message: string, suggestion?: string): never {
    throw new ValidationError([{ ...errorDiagnostic(tag, message, { suggestion }), path: this.toString() }]);
  }
}

/** The path of the datastore, whose top-level nodes are `Value`. */
export function rootPath<Value, Steps>(model: Model): PathBuilder<Value, "config", Steps> {
  return new Builder(model, []) as unknown as PathBuilder<Value, "config", Steps>;
}

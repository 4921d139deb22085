import { Tolerance } from "../../yang/dialect.js";
import { unknownNode, writtenMember, wrongModule } from "../../yang/payloads.js";
import type { Model, SchemaNode } from "../../yang/schema.js";
import { quote } from "../../yang/text.js";
import type { Fields } from "./data/select.js";
import { RestconfError } from "./errors.js";

/** Reads a `fields` expression (RFC 8040, 4.8.3), such as `route-key;attributes(origin/value;local-pref)`. */
export function parseFields(model: Model, node: SchemaNode, text: string): Fields {
  const reader = new FieldsReader(model, text.match(/[();/]|[^();/]+/g) ?? []);
  const fields: Fields = new Map();
  reader.readList(node, fields);
  if (reader.tokens.length > 0) throw badFields(`${quote(reader.tokens.join(""))} is left over`);
  return fields;
}

class FieldsReader {
  constructor(
    private readonly model: Model,
    readonly tokens: string[],
  ) {}

  readList(parent: SchemaNode, into: Fields): void {
    do this.readPath(parent, into);
    while (this.take(";"));
  }

  private readPath(parent: SchemaNode, into: Fields): void {
    const child = this.readName(parent);
    const isPath = this.take("/");
    if (!isPath && !this.take("(")) return void into.set(child.member, undefined);
    const inner = into.get(child.member) ?? new Map();
    // A child that was named whole stays whole.
    if (!into.has(child.member)) into.set(child.member, inner);
    if (isPath) return this.readPath(child, inner);
    this.readList(child, inner);
    if (!this.take(")")) throw badFields('a ")" is missing');
  }

  private readName(parent: SchemaNode): SchemaNode {
    const { model } = this;
    const name = this.tokens.shift();
    if (name === undefined || "();/".includes(name)) throw badFields("a name is missing");
    const written = writtenMember(name);
    const named = new Tolerance(model).childrenNamed(parent, written.module, written.name);
    const [child, other] = named;
    if (child && !other) return child;
    throw badFields((other ? wrongModule(model, named, written) : unknownNode(model, parent, written)).message);
  }

  private take(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }
}

function badFields(reason: string): RestconfError {
  return RestconfError.of(400, "invalid-value", `fields cannot be read: ${reason}`);
}

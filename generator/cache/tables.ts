// A model's nodes as lines of JSON, one for each list of children and each type, read only when a payload leads there.
import { type NodeSpec, subtreeFacts, type TypeSpec } from "../../runtime/yang/schema.js";
import type { CompiledNode } from "../schema.js";

/** A node's own members, with the offset of the line that holds its children or its type. */
type Row = [members: Record<string, unknown>, offset?: number];

/** Besides `children` and `type`, these are what only the generator needs. */
const LEFT_OFF = new Set(["children", "type", "position", "description", "reference", "units", "status", "ifFeatures"]);
const LINE_FEED = 0x0a;

export interface PackedTables {
  readonly bytes: Buffer;
  /** The offset of the top-level nodes. */
  readonly top: number;
}

/** Equal lines are stored once, so all uses of a grouping share their tables, as they do in a generated SDK. */
export function packTables(children: readonly CompiledNode[]): PackedTables {
  const offsets = new Map<string, number>();
  const typeOffsets = new Map<TypeSpec, number>();
  let length = 0;

  function addLine(value: unknown): number {
    const line = JSON.stringify(value);
    const known = offsets.get(line);
    if (known !== undefined) return known;
    const offset = length;
    offsets.set(line, offset);
    length += Buffer.byteLength(line) + 1;
    return offset;
  }

  function rowOf(node: CompiledNode): Row {
    const members: Row[0] = {};
    for (const key in node) if (!LEFT_OFF.has(key)) members[key] = node[key as keyof CompiledNode];
    if ("children" in node) {
      const offset = addLine(node.children.map(rowOf));
      members["facts"] = subtreeFacts(node);
      return [members, offset];
    }
    if (!("type" in node)) return [members];
    const offset = typeOffsets.get(node.type) ?? addLine(node.type);
    typeOffsets.set(node.type, offset);
    return [members, offset];
  }

  const top = addLine(children.map(rowOf));
  return { bytes: Buffer.from(`${[...offsets.keys()].join("\n")}\n`), top };
}

export function unpackTables({ bytes, top }: PackedTables): readonly NodeSpec[] {
  const lines = new Map<number, unknown>();
  const childOffsets = new WeakMap<object, number>();
  // One getter for all, since V8 gives an object with a getter of its own a slow layout.
  const lazyChildren = {
    enumerable: true,
    get(this: object): readonly NodeSpec[] {
      return childrenAt(childOffsets.get(this)!);
    },
  };

  function lineAt<Value>(offset: number, revive: (json: never) => Value): Value {
    if (!lines.has(offset))
      lines.set(offset, revive(JSON.parse(bytes.toString("utf8", offset, bytes.indexOf(LINE_FEED, offset))) as never));
    return lines.get(offset) as Value;
  }

  function specOf([members, offset]: Row): unknown {
    if (offset === undefined) return members;
    if (!("facts" in members)) return Object.assign(members, { type: lineAt(offset, (type: TypeSpec) => type) });
    childOffsets.set(members, offset);
    return Object.defineProperty(members, "children", lazyChildren);
  }

  function childrenAt(offset: number): readonly NodeSpec[] {
    return lineAt(offset, (rows: Row[]) => rows.map(specOf) as NodeSpec[]);
  }

  return childrenAt(top);
}

// A model's nodes as lines of JSON, one for each list of children and each type, read only when a payload leads there.
// A line comes after those that it refers to. The last one holds the top-level nodes, and the links between all lines.
import { type NodeSpec, subtreeFacts, type TypeSpec } from "../../runtime/yang/schema.js";

/** A node's own members, with the offset of the line that holds its children or its type. */
type Row = [members: object, offset?: number];

/** The offset of the top-level nodes, and pairs of offsets: a list of nodes, and the children of one of them. */
type Index = [top: number, links: number[]];

const LINE_FEED = 0x0a;

/** Equal lines are stored once, so all uses of a grouping share their tables, as they do in a generated SDK. */
export function packTables(top: readonly NodeSpec[]): Buffer {
  const offsets = new Map<string, number>();
  const typeOffsets = new Map<TypeSpec, number>();
  const links: number[] = [];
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

  function addChildren(nodes: readonly NodeSpec[]): number {
    const rows = nodes.map(rowOf);
    const next = length;
    const offset = addLine(rows);
    if (offset === next) for (const [members, below] of rows) if ("facts" in members) links.push(offset, below!);
    return offset;
  }

  function rowOf(node: NodeSpec): Row {
    if ("children" in node)
      return [{ ...node, children: undefined, facts: subtreeFacts(node) }, addChildren(node.children)];
    if (!("type" in node)) return [node];
    const offset = typeOffsets.get(node.type) ?? addLine(node.type);
    typeOffsets.set(node.type, offset);
    return [{ ...node, type: undefined }, offset];
  }

  const index: Index = [addChildren(top), links];
  return Buffer.from([...offsets.keys(), JSON.stringify(index)].join("\n"));
}

export function unpackTables(bytes: Buffer): readonly NodeSpec[] {
  const [top, links] = JSON.parse(bytes.toString("latin1", bytes.lastIndexOf(LINE_FEED))) as Index;
  const lines = new Map<number, unknown>();
  const childOffsets = new WeakMap<object, number>();
  let lastSearch: { name: string; holders: ReadonlySet<number> } | undefined;
  // The same functions for all, since V8 gives an object with a getter of its own a slow layout.
  const lazyMembers = {
    children: {
      enumerable: true,
      get(this: object): readonly NodeSpec[] {
        return childrenAt(childOffsets.get(this)!);
      },
    },
    holdsName: {
      value(this: object, name: string): boolean {
        if (lastSearch?.name !== name) lastSearch = { name, holders: holdersOf(name) };
        return lastSearch.holders.has(childOffsets.get(this)!);
      },
    },
  };

  /** The lines that have a node of this name, in them or below. */
  function holdersOf(name: string): Set<number> {
    const holders = new Set<number>();
    const text = `{"name":${JSON.stringify(name)},`;
    for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1))
      holders.add(bytes.lastIndexOf(LINE_FEED, at) + 1);
    for (let index = 0; index < links.length; index += 2)
      if (holders.has(links[index + 1]!)) holders.add(links[index]!);
    return holders;
  }

  function lineAt<Value>(offset: number, revive: (json: never) => Value): Value {
    if (!lines.has(offset))
      lines.set(offset, revive(JSON.parse(bytes.toString("utf8", offset, bytes.indexOf(LINE_FEED, offset))) as never));
    return lines.get(offset) as Value;
  }

  function specOf([members, offset]: Row): unknown {
    if (offset === undefined) return members;
    if (!("facts" in members)) return Object.assign(members, { type: lineAt(offset, (type: TypeSpec) => type) });
    childOffsets.set(members, offset);
    return Object.defineProperties(members, lazyMembers);
  }

  function childrenAt(offset: number): readonly NodeSpec[] {
    return lineAt(offset, (rows: Row[]) => rows.map(specOf) as NodeSpec[]);
  }

  return childrenAt(top);
}

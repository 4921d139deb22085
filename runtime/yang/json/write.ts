import { inChunks, isList, isSmall, type WriteOptions } from "../data/chunks.js";
import { isObject, type JsonObject, RawNumber } from "../data/values.js";
import type { SchemaNode } from "../schema/schema-node.js";

/** Writes members of `parent` as an RFC 7951 document. Any list may be an iterable, which is read as it is written. */
export function writeJson(parent: SchemaNode, members: JsonObject, options: WriteOptions = {}): Iterable<string> {
  const roots = Object.entries(members).map(([member, value]) => {
    const mark = member.startsWith("@") ? "@" : "";
    const node = parent.child(member.slice(mark.length));
    return [node ? `${mark}${node.module}:${options.rootName ?? node.name}` : member, value];
  });
  const indent = " ".repeat(options.indent ?? 0);
  return inChunks(document(Object.fromEntries(roots), indent));
}

function* document(roots: unknown, indent: string): Iterable<string> {
  yield* pieces(roots, indent, indent ? "\n" : "");
  if (indent) yield "\n";
}

function atOnce(value: unknown, indent: string, newline: string): string {
  const text = JSON.stringify(value, null, indent);
  return newline.length > 1 ? text.replaceAll("\n", newline) : text;
}

function* pieces(value: unknown, indent: string, newline: string): Iterable<string> {
  const inner = newline + indent;
  let count = 0;
  if (value instanceof RawNumber) yield value.text;
  else if (isSmall(value)) yield atOnce(value, indent, newline);
  else if (isList(value)) {
    let batch = "[";
    for (const entry of value) {
      batch += count++ > 0 ? `,${inner}` : inner;
      if (isSmall(entry)) {
        batch += atOnce(entry, indent, inner);
        // Each piece climbs through one generator a level, so entries go up in batches.
        if (count % 64 !== 0) continue;
        yield batch;
      } else {
        yield batch;
        yield* pieces(entry, indent, inner);
      }
      batch = "";
    }
    yield `${batch}${count > 0 ? newline : ""}]`;
  } else if (isObject(value)) {
    for (const [member, held] of Object.entries(value)) {
      if (held === undefined) continue;
      yield `${count++ > 0 ? "," : "{"}${inner}${JSON.stringify(member)}:${indent ? " " : ""}`;
      yield* pieces(held, indent, inner);
    }
    yield count > 0 ? `${newline}}` : "{}";
  } else yield atOnce(value, indent, newline);
}

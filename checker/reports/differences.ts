// The forms in which `compare` prints what differs.
import { type Change, patchEdits, yangPatch } from "../../runtime/compare/index.js";
import { isScalar } from "../../runtime/yang/data.js";
import { type DataPath, formatPath } from "../../runtime/yang/paths.js";
import { printable } from "../../runtime/yang/text.js";
import { counted, printableJson } from "../text/format.js";

export type DifferenceFormat = "text" | "json" | "yang-patch";

const SIGNS = { create: "+", insert: "+", delete: "-", replace: "~", move: ">" } as const;

/** The text in chunks. `base` is where the targets of a patch start. */
export function formatChanges(changes: readonly Change[], base: DataPath, format: DifferenceFormat): Iterable<string> {
  if (format === "text") return asText(changes);
  return [printableJson(format === "json" ? changes.map(asJson) : yangPatch(patchEdits(changes, base)))];
}

function* asText(changes: readonly Change[]): Iterable<string> {
  for (const { operation, path, value, previous, where, point } of changes) {
    const place = where && (point ? ` (after ${formatPath(point.slice(-1)).slice(1)})` : " (first)");
    const head = printable(`${SIGNS[operation]} ${formatPath(path)}${place ?? ""}`);
    // The path of a leaf-list's entry has its value in it.
    const isInPath = operation === "move" || (path.at(-1)?.node.kind === "leaf-list" && path.at(-1)?.keys);
    const values = isInPath ? [] : [previous, value].filter((each) => each !== undefined);
    if (values.length === 0) yield `${head}\n`;
    else if (values.every(isScalar))
      yield `${head}: ${printable(values.map((each) => JSON.stringify(each)).join(" -> "))}\n`;
    else yield `${head}\n${block("-", previous)}${block("+", value)}`;
  }
  yield changes.length === 0 ? "No differences.\n" : `${counted(changes.length, "difference")}.\n`;
}

function block(sign: string, value: unknown): string {
  return value === undefined ? "" : printableJson(value).replace(/^(?=.)/gm, `${sign}   `);
}

function asJson({ operation, path, previous, value, where, point }: Change): object {
  return { operation, path: formatPath(path), previous, value, where, point: point && formatPath(point) };
}

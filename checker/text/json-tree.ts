import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { replaceAll, SourceError, type TracedText, traced } from "./traced-text.js";

export type JsonNode = Node;

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: "unexpected text; names and strings need straight double quotes",
  UnexpectedEndOfString: "the string is not closed",
  InvalidCharacter: "a control character in a string must be escaped",
  EndOfFileExpected: "text follows the end of the document",
};

/** JSON with the offset of every value. Comments and trailing commas are allowed, as in other tools' settings. */
export function parseJsonTree(text: string): JsonNode {
  const errors: ParseError[] = [];
  let root: JsonNode | undefined;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true });
  } catch (error) {
    throw error instanceof RangeError ? new SourceError("the JSON is nested too deeply", 0) : error;
  }
  const [first] = errors;
  if (root && !first) return root;
  const code = first ? printParseErrorCode(first.error) : "ValueExpected";
  const cause = CAUSES[code] ?? code.replace(/\B[A-Z]/g, " $&").toLowerCase();
  throw new SourceError(`not valid JSON: ${cause}`, first?.offset ?? 0);
}

/** The members of an object as name and value nodes; none for any other value. */
export function membersOf(node: JsonNode | undefined): [name: JsonNode, value: JsonNode][] {
  if (node?.type !== "object") return [];
  return (node.children ?? []).map((property) => property.children as [JsonNode, JsonNode]);
}

export function memberOf(node: JsonNode | undefined, name: string): JsonNode | undefined {
  return membersOf(node).findLast(([key]) => key.value === name)?.[1];
}

/** The items of an array; none for any other value. */
export function itemsOf(node: JsonNode | undefined): JsonNode[] {
  return node?.type === "array" ? (node.children ?? []) : [];
}

/** A scalar's value as text; empty for anything else. */
export function textOf(node: JsonNode | undefined): string {
  return String(node?.value ?? "");
}

/** A string's value, traced through its escapes to `source`, the text that the tree was parsed from. */
export function tracedString(source: string, node: JsonNode | undefined): TracedText | undefined {
  if (node?.type !== "string") return undefined;
  const literal = traced(source.slice(node.offset + 1, node.offset + node.length - 1), node.offset + 1);
  return replaceAll(literal, /\\(?:u[0-9a-fA-F]{4}|.)/g, ([sequence]) => JSON.parse(`"${sequence}"`) as string);
}

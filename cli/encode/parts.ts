// Cuts the input of `encode` into payloads: it may be one, several JSON values in a row, or the output of `decode`.
import { ROUTE_LIST } from "../../runtime/rib/locations.js";
import { isObject, isPresent, type JsonObject } from "../../runtime/yang/data.js";
import type { WrittenNode } from "../../runtime/yang/payloads.js";
import { JsonCursor, OPEN_BRACE, OPEN_BRACKET, parseJson, XmlScanner } from "../../runtime/yang/syntax.js";
import { positionsAt, TextError, utf8Slice } from "../../runtime/yang/text.js";
import { MESSAGES_NAMESPACE } from "../route-tables.js";
import { type UnknownMember, unknownMember } from "./members.js";

export interface RoutesPart {
  readonly kind: "routes";
  /** Where the part starts. */
  readonly line: number;
  /** A payload's text, or route entries that are already parsed. */
  readonly payload: Uint8Array | { readonly entries: unknown };
  readonly withdraw?: boolean;
  /** Its root would fit either family: a JSON member with no module, or an element with no namespace. */
  readonly unqualified?: boolean;
  /** As a decoded message gives it, not yet checked. */
  readonly family?: unknown;
}

export type Part =
  | RoutesPart
  | UnknownMember
  | { readonly kind: "end-of-rib"; readonly line: number; readonly family: unknown }
  /** A decoded message that had errors, or routes of another family. */
  | { readonly kind: "incomplete"; readonly line: number; readonly family?: undefined };

const LESS_THAN = 0x3c;
const TEXT_HEAD = new TextEncoder().encode("Message 1:");
/** Inside the root and a message. */
const MEMBER_DEPTH = 3;
const ROOTS_OF_BOTH_FAMILIES = [ROUTE_LIST, "mvpn-routes"];
const INCOMPLETE_MARKS = ["errors", "other-families"];

/** `bytes` are UTF-8. Throws a `TextError` where they cannot be cut. */
export function partsOf(bytes: Uint8Array): Part[] {
  const first = bytes.find((byte) => byte > 0x20);
  if (first === OPEN_BRACE || first === OPEN_BRACKET) return jsonParts(bytes);
  if (TEXT_HEAD.every((byte, at) => bytes[at] === byte)) {
    throw new TextError("this is the text of decode; run that with --format json", { line: 1, column: 1 });
  }
  const root = first === LESS_THAN ? xmlRoot(bytes) : undefined;
  if (root?.namespace === MESSAGES_NAMESPACE) return decodedXmlParts(bytes);
  const unqualified = root?.namespace === "" && ROOTS_OF_BOTH_FAMILIES.includes(root.name);
  return [{ kind: "routes", payload: bytes, unqualified, line: 1 }];
}

function jsonParts(bytes: Uint8Array): Part[] {
  const spans = jsonValueSpans(bytes);
  const positions = positionsAt(
    bytes,
    spans.map(([start]) => start),
  );
  return spans.flatMap(([start, end]) => jsonValueParts(bytes.subarray(start, end), positions.get(start)!.line));
}

/** The values that stand in a row, or in arrays that do. */
function jsonValueSpans(bytes: Uint8Array): [start: number, end: number][] {
  const cursor = new JsonCursor(bytes);
  const spans: [start: number, end: number][] = [];
  const addValue = (): void => {
    cursor.peek();
    const start = cursor.at;
    cursor.skip();
    spans.push([start, cursor.at]);
  };
  for (let next = cursor.peek(); next === OPEN_BRACE || next === OPEN_BRACKET; next = cursor.peek()) {
    if (next === OPEN_BRACE) addValue();
    else cursor.items(addValue);
  }
  cursor.end();
  return spans;
}

function jsonValueParts(text: Uint8Array, line: number): Part[] {
  const value = parseJson(text);
  if (!isObject(value))
    throw new TextError("an array must hold routes, payloads or decoded messages", { line, column: 1 });
  if ("route-key" in value) return [{ kind: "routes", payload: { entries: [value] }, unqualified: true, line }];
  if (typeof value.type === "string" || "announce" in value || "withdraw" in value)
    return decodedJsonParts(value, line);
  return [{ kind: "routes", payload: text, unqualified: ROOTS_OF_BOTH_FAMILIES.some((root) => root in value), line }];
}

function decodedJsonParts(record: JsonObject, line: number): Part[] {
  const parts: Part[] = Object.keys(record).flatMap((name) => unknownMember(name, line));
  const addRoutes = (routes: unknown, family: unknown, withdraw: boolean): void => {
    if (!isPresent(routes)) return;
    parts.push({ kind: "routes", payload: { entries: routes }, withdraw, unqualified: true, family, line });
  };
  if (INCOMPLETE_MARKS.some((mark) => isPresent(record[mark]))) parts.push({ kind: "incomplete", line });
  addRoutes(record.withdraw, record["withdraw-family"] ?? record.family, true);
  addRoutes(record.announce, record.family, false);
  if (record["end-of-rib"] === true) parts.push({ kind: "end-of-rib", family: record.family, line });
  return parts;
}

function xmlRoot(bytes: Uint8Array): WrittenNode | undefined {
  const scanner = new XmlScanner(bytes);
  let root: WrittenNode | undefined;
  const open = (name: string, namespace: string): never => {
    root = { name, namespace, module: undefined };
    return scanner.stop();
  };
  scanner.run({ open, text: () => undefined, close: () => undefined });
  return root;
}

/** A member of a message, with the offsets of its content. */
interface XmlMember {
  readonly name: string;
  readonly start: number;
  end: number;
}

function decodedXmlParts(bytes: Uint8Array): Part[] {
  const members = messageMembers(bytes);
  const positions = positionsAt(
    bytes,
    members.map(({ start }) => start),
  );
  let family: string | undefined;
  return members.flatMap(({ name, start, end }): Part | Part[] => {
    const content = utf8Slice(bytes, start, end);
    const { line } = positions.get(start)!;
    if (name === "family") family = content.trim();
    if (name === "end-of-rib" && content.trim() === "true") return { kind: "end-of-rib", family, line };
    if (INCOMPLETE_MARKS.includes(name)) return { kind: "incomplete", line };
    if (name !== "announce" && name !== "withdraw") return unknownMember(name, line);
    if (content.trim() === "") return [];
    return { kind: "routes", payload: bytes.subarray(start, end), withdraw: name === "withdraw", line };
  });
}

function messageMembers(bytes: Uint8Array): XmlMember[] {
  const scanner = new XmlScanner(bytes);
  const members: XmlMember[] = [];
  let depth = 0;
  scanner.run({
    open(name) {
      if (++depth === MEMBER_DEPTH) members.push({ name, start: scanner.end, end: scanner.end });
    },
    text: () => undefined,
    close() {
      if (depth-- === MEMBER_DEPTH) members.at(-1)!.end = scanner.start;
    },
  });
  return members;
}

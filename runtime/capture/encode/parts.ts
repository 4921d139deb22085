// Cuts the input of `encode` into payloads: it may be one, several JSON values in a row, or the output of `decode`.
import { FAMILY, isVpnRoute } from "../../bgp/families.js";
import type { RouteFamily } from "../../bgp/model.js";
import { isObject, type JsonObject } from "../../yang/data.js";
import type { WrittenNode } from "../../yang/payloads.js";
import { JsonCursor, OPEN_BRACE, OPEN_BRACKET, parseJson, XmlScanner } from "../../yang/syntax.js";
import { positionsAt, TextError } from "../../yang/text.js";
import { MESSAGES_NAMESPACE } from "../route-tables.js";
import { decodedJsonParts, decodedXmlParts, isDecodedMessage } from "./decoded.js";
import type { Part } from "./part.js";

const LESS_THAN = 0x3c;
const TEXT_HEAD = new TextEncoder().encode("Message 1:");
/** The roots that fit an IPv4 and an IPv6 family alike, and the former. */
const SHARED_ROOTS = new Map<string, RouteFamily>([
  ["mvpn-routes", "ipv4"],
  ...(["ipv4", "vpn-ipv4", "vpn-ipv4-multicast"] as const).map((family) => [FAMILY[family].list, family] as const),
]);

/** `bytes` are UTF-8. Throws a `TextError` where they cannot be cut. */
export function partsOf(bytes: Uint8Array): Part[] {
  const first = bytes.find((byte) => byte > 0x20);
  if (first === OPEN_BRACE || first === OPEN_BRACKET) return jsonParts(bytes);
  if (TEXT_HEAD.every((byte, at) => bytes[at] === byte)) {
    throw new TextError("this is the text of decode; run that with --format json", { line: 1, column: 1 });
  }
  const root = first === LESS_THAN ? xmlRoot(bytes) : undefined;
  if (root?.namespace === MESSAGES_NAMESPACE) return decodedXmlParts(bytes);
  const likelyFamily = root?.namespace === "" ? SHARED_ROOTS.get(root.name) : undefined;
  return [{ kind: "routes", payload: bytes, likelyFamily, line: 1 }];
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
  if ("route-key" in value)
    return [{ kind: "routes", payload: { entries: [value] }, likelyFamily: familyOfEntry(value), line }];
  if (isDecodedMessage(value)) return decodedJsonParts(value, line);
  const likelyFamily = [...SHARED_ROOTS].find(([root]) => root in value)?.[1];
  return [{ kind: "routes", payload: text, likelyFamily, line }];
}

function familyOfEntry(entry: JsonObject): RouteFamily {
  if (!isVpnRoute(entry)) return "ipv4";
  return String(entry.prefix).includes(":") ? "vpn-ipv6" : "vpn-ipv4";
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

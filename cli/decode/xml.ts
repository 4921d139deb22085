// The members of the JSON format as elements, with each route a payload in its own namespace.
import type { Family } from "../../runtime/bgp/model.js";
import { ROUTE_LIST } from "../../runtime/rib/locations.js";
import { isObject, type JsonObject } from "../../runtime/yang/data.js";
import { writeXml } from "../../runtime/yang/payloads.js";
import { escapeText } from "../../runtime/yang/syntax.js";
import { MESSAGES_NAMESPACE, tableNode } from "../route-tables.js";
import type { Printer } from "./printer.js";
import { errorRecord, type MessageRecord, messageRecord } from "./record.js";

const INDENT = "  ";

export const printer: Printer = {
  head: `<messages xmlns="${MESSAGES_NAMESPACE}">\n`,
  message: (decoded) => recordXml(messageRecord(decoded)),
  error: (problem) => recordXml(errorRecord(problem)),
  tail: "</messages>\n",
};

function recordXml({ type, withdraw, announce, rejected, ...facts }: MessageRecord): string {
  const family = facts.family as Family;
  const lines = [
    ...membersXml(facts),
    ...routesXml("withdraw", (facts["withdraw-family"] as Family | undefined) ?? family, withdraw),
    ...routesXml("announce", family, announce),
    ...routesXml("rejected", family, rejected),
  ];
  return `${indented(element(type, lines)).join("\n")}\n`;
}

function routesXml(name: string, family: Family, routes: unknown): string[] {
  if (!Array.isArray(routes) || routes.length === 0) return [];
  const chunks = writeXml(tableNode(family), { [ROUTE_LIST]: routes }, { indent: INDENT.length });
  return element(name, [...chunks].join("").trimEnd().split("\n"));
}

function membersXml(members: JsonObject): string[] {
  return Object.entries(members).flatMap(([name, value]) => valueXml(name, value));
}

function valueXml(name: string, value: unknown): string[] {
  if (value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap((item) => valueXml(name, item));
  if (isObject(value)) return element(name, membersXml(value));
  return [`<${name}>${escapeText(typeof value === "string" ? value : JSON.stringify(value))}</${name}>`];
}

function element(name: string, content: readonly string[]): string[] {
  return [`<${name}>`, ...indented(content), `</${name}>`];
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => INDENT + line);
}

// The members of the JSON format as elements, with each route a payload in its own namespace.
import { FAMILY } from "../../runtime/bgp/families.js";
import type { RouteFamily } from "../../runtime/bgp/model.js";
import { errorRecord, type MessageRecord, messageRecord, VPN_IP } from "../../runtime/capture/message-record.js";
import { MESSAGES_NAMESPACE, tableNode } from "../../runtime/capture/route-tables.js";
import { isObject, type JsonObject } from "../../runtime/yang/data.js";
import { writeXml } from "../../runtime/yang/payloads.js";
import { escapeText } from "../../runtime/yang/syntax.js";
import type { Printer } from "./printer.js";

const INDENT = "  ";

export const printer: Printer = {
  head: `<messages xmlns="${MESSAGES_NAMESPACE}">\n`,
  message: (decoded) => recordXml(messageRecord(decoded)),
  error: (problem) => recordXml(errorRecord(problem)),
  tail: "</messages>\n",
};

function recordXml({ type, ...members }: MessageRecord): string {
  return `${indented(element(type, contentXml(members))).join("\n")}\n`;
}

function contentXml({ withdraw, announce, rejected, [VPN_IP]: vpnIp, ...facts }: JsonObject): string[] {
  const family = facts.family as RouteFamily;
  return [
    ...membersXml(facts),
    ...routesXml("withdraw", (facts["withdraw-family"] as RouteFamily | undefined) ?? family, withdraw),
    ...routesXml("announce", family, announce),
    ...routesXml("rejected", family, rejected),
    ...(isObject(vpnIp) ? element(VPN_IP, contentXml(vpnIp)) : []),
  ];
}

function routesXml(name: string, family: RouteFamily, routes: unknown): string[] {
  if (!Array.isArray(routes) || routes.length === 0) return [];
  const chunks = writeXml(tableNode(family), { [FAMILY[family].list]: routes }, { indent: INDENT.length });
  return element(name, [...chunks].join("").trimEnd().split("\n"));
}

function membersXml(members: JsonObject): string[] {
  // The attributes of an error belong to no route, so they are in no module's namespace.
  return Object.entries(members).flatMap(([name, value]) => valueXml(name.slice(name.indexOf(":") + 1), value));
}

function valueXml(name: string, value: unknown): string[] {
  if (value === undefined) return [];
  if (value === null) return [`<${name}/>`];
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

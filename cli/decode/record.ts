// What the JSON and XML formats say of a message. Member names are written as YANG's are.

import { familyName } from "../../runtime/bgp/family-names.js";
import { toHex } from "../../runtime/bgp/hex.js";
import type { Message, Update } from "../../runtime/bgp/messages.js";
import type { Withdrawal } from "../../runtime/bgp/model.js";
import { speakerAs } from "../../runtime/bgp/negotiate.js";
import { describeNotification } from "../../runtime/bgp/notification.js";
import type { CaptureProblem } from "../../runtime/capture/items.js";
import { isObject, type JsonObject } from "../../runtime/yang/data.js";
import type { Decoded } from "./printer.js";

/** Members that are undefined are not written. */
export type MessageRecord = JsonObject & { readonly type: Message["type"] | "error" };

export function messageRecord({ message, origin, errors, bytes }: Decoded): MessageRecord {
  const problems = errors.length > 0 && {
    errors: errors.map(({ offset, reason, action }) => ({ offset, reason, action })),
    hex: toHex(bytes),
  };
  return { type: message?.type ?? "error", ...origin, ...(message && contentOf(message)), ...problems };
}

export function errorRecord({ origin, reason }: CaptureProblem): MessageRecord {
  return { type: "error", ...origin, errors: [{ reason }] };
}

function contentOf(message: Message): JsonObject {
  switch (message.type) {
    case "update":
      return updateContent(message);
    case "open":
      return { as: speakerAs(message), ...plainMembers(message) };
    case "notification":
      return { ...plainMembers(message), description: describeNotification(message) };
    case "route-refresh":
      return { ...plainMembers(message), name: familyName(message) };
    case "keepalive":
      return {};
  }
}

function updateContent(update: Update): JsonObject {
  const { announce, withdraw, rejected, withdrawFamily, endOfRib, otherFamilies } = update;
  const family = update.family ?? withdrawFamily ?? endOfRib;
  return {
    family,
    "withdraw-family": withdrawFamily === family ? undefined : withdrawFamily,
    announce: distinct(announce),
    withdraw: distinct(withdraw),
    rejected: rejected.length > 0 ? distinct(rejected) : undefined,
    "end-of-rib": endOfRib && true,
    "other-families": otherFamilies.length > 0 ? otherFamilies.map(plainMembers) : undefined,
  };
}

/** A message may name a route twice, but a list may not. */
function distinct(routes: readonly Withdrawal[]): readonly Withdrawal[] {
  if (routes.length < 2) return routes;
  return [...new Map(routes.map((route) => [`${route["route-key"]} ${route["path-id"]}`, route])).values()];
}

function plainMembers(object: object): JsonObject {
  const hyphenated = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [hyphenated(name), plainValue(value)]));
}

function plainValue(value: unknown): unknown {
  if (value instanceof Uint8Array) return toHex(value);
  if (Array.isArray(value)) return value.map(plainValue);
  return isObject(value) ? plainMembers(value) : value;
}

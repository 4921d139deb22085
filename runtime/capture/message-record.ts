// What the JSON and XML formats say of a message. Member names are written as YANG's are.

import { addressFamily, isMvpnFamily } from "../bgp/families.js";
import { familyName } from "../bgp/family-names.js";
import { toHex } from "../bgp/hex.js";
import type { Message, Update } from "../bgp/messages.js";
import type { RouteFamily, WithdrawalOf } from "../bgp/model.js";
import { speakerAs } from "../bgp/negotiate.js";
import { describeNotification } from "../bgp/notification.js";
import { isObject, type JsonObject } from "../yang/data.js";
import type { DecodedMessage } from "./decoder.js";
import type { CaptureProblem } from "./items.js";

/** The member that says of VPN-IP routes what the record itself says of MCAST-VPN ones. */
export const VPN_IP = "vpn-ip";

type Entry = WithdrawalOf<RouteFamily>;

/** Members that are undefined are not written. */
export type MessageRecord = JsonObject & { readonly type: Message["type"] | "error" };

export function messageRecord({ message, origin, errors, bytes }: DecodedMessage): MessageRecord {
  const problems = errors.length > 0 && {
    errors: errors.map(({ offset, reason, action }) => ({ offset, reason, action })),
    attributes: errors[0]?.attributes,
    hex: toHex(bytes),
  };
  return { type: message?.type ?? "error", ...origin, ...(message && contentOf(message)), ...problems };
}

export function errorRecord({ origin, reason }: CaptureProblem): MessageRecord {
  return { type: "error", ...origin, errors: [{ reason }] };
}

function contentOf(message: Message<RouteFamily>): JsonObject {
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

function updateContent(update: Update<RouteFamily>): JsonObject {
  const vpnFamilies = [...new Set([update.family, update.withdrawFamily])].filter(isVpnFamily);
  const otherFamilies = [
    ...update.otherFamilies,
    ...vpnFamilies.map((family) => {
      const numbers = addressFamily(family);
      return { ...numbers, name: familyName(numbers), endOfRib: family === update.endOfRib };
    }),
  ];
  return {
    ...routesContent(update, isMvpnFamily),
    "other-families": otherFamilies.length > 0 ? otherFamilies.map(plainMembers) : undefined,
    [VPN_IP]: vpnFamilies.length > 0 ? routesContent(update, isVpnFamily) : undefined,
    notes: update.notes,
  };
}

function isVpnFamily(family: RouteFamily | undefined): family is RouteFamily {
  return family !== undefined && !isMvpnFamily(family);
}

function routesContent(
  update: Update<RouteFamily>,
  isWanted: (family: RouteFamily | undefined) => boolean,
): JsonObject {
  const [announces, withdraws] = [isWanted(update.family), isWanted(update.withdrawFamily)];
  const family = announces ? update.family : withdraws ? update.withdrawFamily : undefined;
  return {
    family,
    "withdraw-family": withdraws && update.withdrawFamily !== family ? update.withdrawFamily : undefined,
    announce: announces ? distinct(update.announce) : [],
    withdraw: withdraws ? distinct(update.withdraw) : [],
    rejected: announces && update.rejected.length > 0 ? distinct(update.rejected) : undefined,
    "end-of-rib": isWanted(update.endOfRib) || undefined,
  };
}

/** A message may name a route twice, but a list may not. */
function distinct(routes: readonly Entry[]): readonly Entry[] {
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

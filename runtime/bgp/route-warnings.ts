// What has an encoding, but routers or OpenDaylight will reject or misread.

import { AttributeCode } from "./attributes/codes.js";
import { nextHopOf, peUnicastConflict, tunnelConflict } from "./attributes/conflicts.js";
import type { ValuePath } from "./errors.js";
import { findExtensions } from "./extensions.js";
import { FAMILY, isMvpnFamily } from "./families.js";
import { LSP_IDENTIFIER } from "./fec.js";
import type { AnyAttributes, AnyRoute, AnyTunnel, Family, OpaqueElement, RouteFamily } from "./model.js";
import { type RouteFields, routeFields } from "./nlri/flow.js";
import { forbiddenRoute } from "./nlri/mvpn.js";
import { looksLikeTypeZero } from "./nlri/route-distinguisher.js";
import { ANY } from "./nlri/route-types.js";
import { EXTENDED_NEXT_HOP, needsExtendedNextHop } from "./obstacles.js";
import { addressSize, hasHostBits, IPV4_SIZE, IPV6_SIZE, isMulticast, versionName } from "./octets/address.js";

export type Warn = (message: string, ...at: ValuePath) => void;

const TUNNEL = ["attributes", "pmsi-tunnel"] as const;
const PIM_TREES = ["pim-ssm-tree", "pim-sm-tree", "bidir-pim-tree"] as const;
const MLDP_LSPS = ["mldp-p2mp-lsp", "yangcast-mvpn:rooted-mldp-mp2mp-lsp"] as const;
const IPV4_MAPPED = /^::ffff:([\d.]{7,}|\w+:\w+)$/i;
/** Four octets as a `hex-string`. */
const LSP_IDENTIFIER_LENGTH = 11;

export function findWarnings(route: AnyRoute, family: RouteFamily, warn: Warn): void {
  if (isMvpnFamily(family)) checkMvpnRoute(route, family, warn);
  else checkVpnIpRoute(route, family, warn);
  for (const at of findExtensions(route)) warn(`OpenDaylight does not know ${at.at(-1)}`, ...at);
}

function checkMvpnRoute(route: AnyRoute, family: Family, warn: Warn): void {
  const found = routeFields(route);
  if (found) checkFields(found.fields, family, (message, ...at) => warn(message, ...found.at, ...at));
  const forbidden = forbiddenRoute(route);
  if (forbidden) warn(`${forbidden}; routers discard it`, "source-active-a-d", "multicast-group");
  if (route.attributes) checkAttributes(route.attributes, warn);
}

function checkVpnIpRoute(route: AnyRoute, family: RouteFamily, warn: Warn): void {
  const { prefix, attributes, "label-stack": labels = [] } = route;
  checkDistinguisher(route["route-distinguisher"], warn);
  if (prefix !== undefined && hasHostBits(prefix))
    warn(`${prefix} has bits set past its length; they are not sent`, "prefix");
  if (labels.length > 1) {
    warn("a stack of labels needs the multiple labels capability (RFC 8277); other routers misread it", "label-stack");
  }
  if (attributes === undefined) return;
  if (needsExtendedNextHop(attributes, family)) warn(EXTENDED_NEXT_HOP, "attributes", "ipv6-next-hop");
  if (!FAMILY[family].labelled && !hasRouteImport(attributes)) {
    warn("a route of SAFI 129 needs a VRF Route Import community (RFC 6514), or no join can follow it", "attributes");
  }
}

function hasRouteImport(attributes: AnyAttributes): boolean {
  const { "extended-communities": ipv4 = [], "yangcast-mvpn:ipv6-extended-communities": ipv6 = [] } = attributes;
  return (
    ipv4.some((community) => community["vrf-route-import-extended-community"]) ||
    ipv6.some((community) => community["vrf-route-import"]) ||
    // OpenDaylight holds the IPv6 communities as bytes.
    (attributes["unrecognized-attributes"] ?? []).some(({ type }) => type === AttributeCode.IPV6_EXTENDED_COMMUNITIES)
  );
}

function checkDistinguisher(distinguisher: string | undefined, warn: Warn): void {
  if (distinguisher === undefined || !looksLikeTypeZero(distinguisher)) return;
  const advice = `most routers mean type 0 by that text, which is written 0:${distinguisher} here`;
  warn(`${distinguisher} is a route distinguisher of type 2; ${advice}`, "route-distinguisher");
}

function checkFields(fields: RouteFields, family: Family, warn: Warn): void {
  checkDistinguisher(fields["route-distinguisher"], warn);
  checkFamily(fields.fec?.["root-node-address"], family, warn, "fec", "root-node-address");
  checkFamily(fields["multicast-source"], family, warn, "multicast-source");
  const member = fields["c-g-address"] === undefined ? "multicast-group" : "c-g-address";
  const group = fields[member];
  checkFamily(group, family, warn, member);
  if (isAddress(group) && !isMulticast(group)) warn(notMulticast(group), member);
  if (fields["ldp-mp-opaque-value"] !== undefined) {
    warn(
      "an opaque value in place of a group has no standard encoding; only OpenDaylight reads it",
      "ldp-mp-opaque-value",
    );
  }
}

function isAddress(text: string | undefined): text is string {
  return text !== undefined && text[0] !== ANY;
}

function notMulticast(group: string): string {
  return `${group} is not a multicast address`;
}

function checkFamily(address: string | undefined, family: Family, warn: Warn, ...at: ValuePath): void {
  const expected = family === "ipv4" ? IPV4_SIZE : IPV6_SIZE;
  if (!isAddress(address) || addressSize(address) === expected) return;
  warn(`${address} is not ${versionName(expected)}, the family of this table; routers will reject it`, ...at);
}

function checkAttributes(attributes: AnyAttributes, warn: Warn): void {
  if (IPV4_MAPPED.test(nextHopOf(attributes) ?? "")) {
    warn("an IPv4 next hop goes in ipv4-next-hop, in either family (RFC 6515)", "attributes", "ipv6-next-hop");
  }
  const tunnel = attributes["pmsi-tunnel"];
  if (tunnel) checkTunnel(tunnel, warn);
  for (const conflict of [tunnelConflict(attributes), peUnicastConflict(attributes)]) {
    if (conflict) warn(`${conflict.reason}; routers will treat the route as withdrawn`, "attributes", ...conflict.at);
  }
}

function checkTunnel(tunnel: AnyTunnel, warn: Warn): void {
  for (const tree of PIM_TREES) {
    const group = tunnel[tree]?.["p-multicast-group"];
    if (group !== undefined && !isMulticast(group)) warn(notMulticast(group), ...TUNNEL, tree, "p-multicast-group");
  }
  if (tunnel["mldp-mp2mp-lsp"] !== undefined) {
    const advice = "only OpenDaylight reads it, and routers need yangcast-mvpn:rooted-mldp-mp2mp-lsp";
    warn(`an MP2MP tunnel without a root has no standard encoding; ${advice}`, ...TUNNEL, "mldp-mp2mp-lsp");
  }
  if (tunnel["yangcast-mvpn:bier"] && !tunnel["mpls-label"]) {
    warn("a BIER tunnel needs an mpls-label other than 0 (RFC 8556)", ...TUNNEL);
  }
  for (const lsp of MLDP_LSPS) {
    const index = tunnel[lsp]?.["opaque-value"]?.findIndex(isMisshapenIdentifier) ?? -1;
    if (index < 0) continue;
    warn("an opaque value of type 1 has four octets (RFC 6388)", ...TUNNEL, lsp, "opaque-value", index, "opaque");
  }
}

function isMisshapenIdentifier(element: OpaqueElement): boolean {
  return element["opaque-type"] === LSP_IDENTIFIER && element.opaque.length !== LSP_IDENTIFIER_LENGTH;
}

import type { Route } from "../bgp/model.js";
import { formatIpv6, parseIpv6, printable } from "../yang/text.js";
import { misnaming } from "./misnamed.js";
import { isRouteType, ROUTE_TYPES, type RouteType, routeTargetsOf, summarizeNlri } from "./summary.js";

/** A route must meet every condition given. */
export interface RouteQuery {
  /** The name of the route's container, or its type number. */
  readonly type?: RouteType | number;
  /** As the model writes it: `0:AS:N`, `a.b.c.d:N` or `AS:N`. */
  readonly routeDistinguisher?: string;
  /** `AS:N`, `a.b.c.d:N` or `[IPv6]:N`. */
  readonly routeTarget?: string;
  /** An address, or `*` for routes with a wildcard there. */
  readonly source?: string;
  readonly group?: string;
  /** The whole prefix of a VPN-IP route, such as `203.0.113.0/24`. */
  readonly prefix?: string;
}

const CONDITIONS = [
  "type",
  "routeDistinguisher",
  "routeTarget",
  "source",
  "group",
  "prefix",
] satisfies (keyof RouteQuery)[];

const NUMBER = String.raw`(?:0|[1-9]\d*)`;
const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const IPV4 = String.raw`${OCTET}(?:\.${OCTET}){3}`;
const IPV4_OR_WILDCARD = new RegExp(String.raw`^(?:${IPV4}|\*|\*-bidir)$`);
const PREFIX = new RegExp(`^(?:(?<ipv4>${IPV4})|(?<ipv6>[^/]+))/(?<length>${NUMBER})$`);
const DISTINGUISHER = new RegExp(`^(?:(?:(?:0:)?${NUMBER}|${IPV4}):${NUMBER}|raw:[0-9a-f]{16})$`);
const TARGET = new RegExp(String.raw`^(?:${NUMBER}|${IPV4}|\[(?<ipv6>.+)\]):(?<number>${NUMBER})$`);

/** The test for a query. A condition that no route could ever meet is a mistake, and throws a RangeError. */
export function matcherOf(query: RouteQuery): (route: Route) => boolean {
  const misnamed = misnaming(query, CONDITIONS, { rd: "routeDistinguisher" });
  if (misnamed) throw new RangeError(misnamed.message);
  const type = given(query.type, routeType);
  const routeDistinguisher = given(query.routeDistinguisher, distinguisher);
  const routeTarget = given(query.routeTarget, target);
  const source = given(query.source, address);
  const group = given(query.group, address);
  const prefix = given(query.prefix, ipPrefix);
  return (route) => {
    const nlri = summarizeNlri(route);
    return (
      (type === undefined || type === nlri.type || type === nlri.typeNumber) &&
      (routeDistinguisher === undefined || routeDistinguisher === nlri.routeDistinguisher) &&
      (source === undefined || source === nlri.source) &&
      (group === undefined || group === nlri.group) &&
      (prefix === undefined || prefix === nlri.prefix) &&
      (routeTarget === undefined || routeTargetsOf(route.attributes).includes(routeTarget))
    );
  };
}

function given<Value, Result>(value: Value | undefined, read: (value: Value) => Result): Result | undefined {
  return value === undefined ? undefined : read(value);
}

function refuse(value: string | number, expected: string): never {
  throw new RangeError(`"${printable(String(value))}" is not ${expected}`);
}

function routeType(type: string | number): string | number {
  // A wildcard route is an S-PMSI A-D route too.
  if (type === "s-pmsi-a-d") return ROUTE_TYPES[type];
  const isKnown = typeof type === "string" ? isRouteType(type) : Number.isInteger(type) && type >= 0 && type <= 255;
  return isKnown
    ? type
    : refuse(type, `a route type: give its number or one of ${Object.keys(ROUTE_TYPES).join(", ")}`);
}

function distinguisher(text: string): string {
  return DISTINGUISHER.test(text) ? text : refuse(text, "a route distinguisher such as 0:65000:1 or 192.0.2.1:1");
}

function target(text: string): string {
  const { ipv6, number } = TARGET.exec(text)?.groups ?? refuse(text, "a route target such as 65000:1 or 192.0.2.1:1");
  return ipv6 === undefined ? text : `[${address(ipv6)}]:${number}`;
}

function ipPrefix(text: string): string {
  const { ipv4, ipv6 = "", length } = PREFIX.exec(text)?.groups ?? {};
  const octets = ipv4?.split(".").map(Number) ?? parseIpv6(ipv6);
  const bits = Number(length);
  if (!octets || bits > 8 * octets.length) refuse(text, "a prefix such as 203.0.113.0/24 or 2001:db8::/32");
  const masked = Uint8Array.from(octets, (octet, at) => octet & (0xff00 >> Math.min(8, Math.max(0, bits - 8 * at))));
  return `${ipv4 ? masked.join(".") : formatIpv6(masked)}/${bits}`;
}

function address(text: string): string {
  return IPV4_OR_WILDCARD.test(text) ? text : formatIpv6(parseIpv6(text) ?? refuse(text, "an IP address"));
}

// Says which routes a listing wants, and where they are.
import { isMvpnFamily, MVPN_FAMILIES, ROUTE_FAMILIES, VPN_FAMILIES } from "../../bgp/families.js";
import type { RouteFamily } from "../../bgp/model.js";
import { ANY, ANY_BIDIR, RouteType as TypeNumber } from "../../bgp/nlri/route-types.js";
import { alternatives, quote } from "../../yang/text.js";
import { addressOctets, canonicalAddress, canonicalPrefix, parsePrefix, prefixContains } from "../routes/addresses.js";
import { Arguments, TEXT } from "../routes/arguments.js";
import { formatAssigned, fourOctetTarget, parseAssigned, rdFromModel, rdToModel } from "../routes/notation.js";
import type { RouteSummary, RouteType } from "../routes/summary.js";
import { type HeldRoute, TABLE_NAMES, type TableName } from "./held-route.js";

/** A route's summary, with its plain value and its place. */
export type ListedRoute<Type extends RouteType = RouteType> = RouteSummary<Type> & HeldRoute;

/** A route must meet every condition given. */
export interface RouteFilter<Type extends RouteType = RouteType> {
  /** The default is `loc-rib`, or `adj-rib-in` with `peer`. */
  readonly table?: TableName;
  readonly rib?: string;
  /** A BGP identifier, or a neighbor's address. */
  readonly peer?: string;
  /** The default is both MCAST-VPN families, or the VPN-IP families if `type` or `prefix` asks for such routes. */
  readonly family?: RouteFamily | "all";
  /** A name, or an MCAST-VPN type number. */
  readonly type?: Type | "wildcard-s-pmsi-a-d" | number;
  /** `64500:1` matches types 0 and 2, which routers print alike. `0:64500:1` and `64500L:1` match one each. */
  readonly rd?: string;
  readonly target?: string;
  readonly source?: string;
  readonly group?: string;
  readonly originator?: string;
  readonly nextHop?: string;
  /** A VPN-IP route's prefix, or an address that it must contain. */
  readonly prefix?: string;
  readonly key?: string;
  readonly where?: (route: ListedRoute<Type>) => boolean;
}

export interface Query extends Pick<RouteFilter, "rib" | "peer"> {
  readonly table: TableName;
  readonly families: readonly RouteFamily[];
  /** The filter as it was given, for messages. */
  readonly description: string;
  matches(route: ListedRoute): boolean;
}

type Test = (route: ListedRoute) => boolean;

export const TYPE_NUMBERS: Readonly<Partial<Record<RouteType, number>>> = {
  "intra-as-i-pmsi-a-d": TypeNumber.INTRA_AS,
  "inter-as-i-pmsi-a-d": TypeNumber.INTER_AS,
  "s-pmsi-a-d": TypeNumber.SELECTIVE,
  "leaf-a-d": TypeNumber.LEAF,
  "source-active-a-d": TypeNumber.SOURCE_ACTIVE,
  "shared-tree-join": TypeNumber.SHARED_JOIN,
  "source-tree-join": TypeNumber.SOURCE_JOIN,
  "mldp-s-pmsi-a-d": TypeNumber.MLDP_SELECTIVE,
  "mldp-leaf-a-d": TypeNumber.MLDP_LEAF,
  "mldp-source-tree-join": TypeNumber.MLDP_JOIN,
};
const WILDCARD_TYPE = "wildcard-s-pmsi-a-d";
const VPN_TYPES = ["vpn-unicast", "vpn-multicast"];
const TYPE_NAMES = [...Object.keys(TYPE_NUMBERS), WILDCARD_TYPE, "raw-route", ...VPN_TYPES];

const CONDITIONS: Readonly<Record<string, (text: string) => Test>> = {
  type: typeTest,
  rd: rdTest,
  target: targetTest,
  source: (text) => addressTest("source", text),
  group: (text) => addressTest("group", text),
  originator: (text) => addressTest("originator", text),
  nextHop: (text) => addressTest("nextHop", text),
  prefix: prefixTest,
  key: (text) => (route) => route.key === text,
};

/** A condition that no route could ever meet is a mistake, and throws a RangeError. */
export function queryOf<Type extends RouteType>(filter: RouteFilter<Type>): Query {
  return new Arguments("filter", filter).read((options) => {
    const tests = Object.entries(CONDITIONS).flatMap(([name, testOf]) =>
      options.has(name) ? [testOf(String(options.raw(name)))] : [],
    );
    if (options.has("where")) tests.push(filter.where as Test);
    options.ignore("table", "family");
    return {
      table: tableOf(filter),
      rib: options.optional("rib", TEXT),
      peer: options.optional("peer", TEXT),
      families: familiesOf(filter),
      description: JSON.stringify(filter),
      matches: (route) => tests.every((test) => test(route)),
    };
  });
}

function refuse(text: string, expected: string): never {
  throw new RangeError(`${quote(text)} is not ${expected}`);
}

function tableOf({
  peer,
  table = peer === undefined ? "loc-rib" : "adj-rib-in",
}: Omit<RouteFilter, "where">): TableName {
  if (!TABLE_NAMES.includes(table)) refuse(table, `a table: give ${alternatives(TABLE_NAMES)}`);
  if (peer === undefined || (table !== "loc-rib" && table !== "application-rib")) return table;
  throw new RangeError("A peer goes with the table adj-rib-in, effective-rib-in or adj-rib-out");
}

function familiesOf({ family, type, prefix }: Omit<RouteFilter, "where">): readonly RouteFamily[] {
  const wantsVpnIp = prefix !== undefined || VPN_TYPES.includes(type as string);
  if (family === undefined) return wantsVpnIp ? VPN_FAMILIES : MVPN_FAMILIES;
  if (family === "all") return ROUTE_FAMILIES;
  if (!ROUTE_FAMILIES.includes(family)) refuse(family, `a family: give ${alternatives([...ROUTE_FAMILIES, "all"])}`);
  if (wantsVpnIp && isMvpnFamily(family)) refuse(family, `a VPN-IP family: give ${alternatives(VPN_FAMILIES)}`);
  return [family];
}

function typeTest(text: string): Test {
  if (/^\d+$/.test(text) && Number(text) <= 0xff) {
    return ({ type, routeType }) => (routeType ?? TYPE_NUMBERS[type]) === Number(text);
  }
  if (text === WILDCARD_TYPE) {
    return ({ type, source, group }) => type === "s-pmsi-a-d" && (source === ANY || group.startsWith(ANY));
  }
  if (!TYPE_NAMES.includes(text)) refuse(text, `a route type: give its number or one of ${TYPE_NAMES.join(", ")}`);
  return ({ type }) => type === text;
}

/** A number under a small AS, in both the forms that routers print alike. */
function spellingsOf(text: string): string[] | undefined {
  const value = parseAssigned(text);
  if (value?.kind !== "as2") return value && [formatAssigned(value)];
  return [formatAssigned(value), fourOctetTarget(value.administrator, value.number)];
}

function rdTest(text: string): Test {
  const rd = rdToModel(text) ?? refuse(text, "a route distinguisher such as 64500:1 or 192.0.2.1:1");
  const wanted = spellingsOf(text) ?? [rdFromModel(rd)];
  return (route) => route.rd !== undefined && wanted.includes(route.rd);
}

function targetTest(text: string): Test {
  const wanted = spellingsOf(text) ?? refuse(text, "a route target such as 65000:1 or 192.0.2.1:1");
  return ({ targets }) => targets.some((target) => wanted.includes(target));
}

function addressTest(field: "source" | "group" | "originator" | "nextHop", text: string): Test {
  const wanted = text === ANY || text === ANY_BIDIR ? text : (canonicalAddress(text) ?? refuse(text, "an IP address"));
  return (route) => route[field] === wanted;
}

function prefixTest(text: string): Test {
  const address = addressOctets(text);
  if (!address) {
    const wanted = canonicalPrefix(text) ?? refuse(text, "an address, or a prefix such as 203.0.113.0/24");
    return ({ prefix }) => prefix === wanted;
  }
  return (route) => {
    const prefix = parsePrefix(route.prefix ?? "");
    return prefix !== undefined && prefixContains(prefix, address);
  };
}

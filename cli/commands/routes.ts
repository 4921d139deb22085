import type { Attributes } from "../../runtime/bgp/model.js";
import { matcherOf } from "../../runtime/rib/query.js";
import { type RouteType, routeTargetsOf, summarizeNlri } from "../../runtime/rib/summary.js";
import { isObject, splitName } from "../../runtime/yang/data.js";
import { CommandFailure } from "../failure.js";
import type { RoutesOptions, TableName } from "../flags/routes.js";
import { fetchRoutes, type RouteRow } from "../remote/route-tables.js";
import { asFlagValue, chosen, printRows, readServer } from "../remote/session.js";
import type { Columns } from "../remote/table.js";

const COLUMNS: Columns<RouteRow> = {
  RIB: ({ rib }) => rib,
  PEER: ({ peer }) => peer,
  FAMILY: ({ family }) => family,
  TYPE: ({ route }) => summarizeNlri(route).type,
  RD: ({ route }) => summarizeNlri(route).routeDistinguisher,
  "SOURCE-AS": ({ route }) => summarizeNlri(route).sourceAs,
  SOURCE: ({ route }) => summarizeNlri(route).source,
  GROUP: ({ route }) => summarizeNlri(route).group,
  ORIGINATOR: ({ route }) => summarizeNlri(route).originator,
  "NEXT-HOP": ({ route }) => (route.attributes?.["ipv4-next-hop"] ?? route.attributes?.["ipv6-next-hop"])?.global,
  TUNNEL: ({ route }) => tunnelType(route.attributes),
  TARGETS: ({ route }) => routeTargetsOf(route.attributes).join(","),
  "PATH-ID": ({ route }) => route["path-id"] || undefined,
  KEY: ({ route }) => route["route-key"],
};

export async function run(_operands: string[], options: RoutesOptions): Promise<number> {
  const table = tableOf(options);
  const { type, rd: routeDistinguisher, routeTarget, source, group } = options;
  const routeType = type !== undefined && /^\d+$/.test(type) ? Number(type) : (type as RouteType | undefined);
  const matches = asFlagValue(() => matcherOf({ type: routeType, routeDistinguisher, routeTarget, source, group }));
  const rows = await readServer(options, (client) => fetchRoutes(client, table, options));
  if (!rows) chosen("RIB", [], options.rib);
  await printRows(options, "routes", COLUMNS, rows?.filter(({ route }) => matches(route)) ?? []);
  return 0;
}

function tableOf({ table, peer }: RoutesOptions): TableName {
  if (peer === undefined) return table ?? "loc-rib";
  if (table === "loc-rib" || table === "application-rib") {
    throw new CommandFailure("--peer goes with --table adj-rib-in, effective-rib-in or adj-rib-out.");
  }
  return table ?? "adj-rib-in";
}

function tunnelType(attributes: Attributes | undefined): string | undefined {
  const member = Object.entries(attributes?.["pmsi-tunnel"] ?? {}).find(([, value]) => isObject(value))?.[0];
  return member && splitName(member)[1];
}

// From a part of the input to its valid routes.

import type { DiagnosticList } from "../../checker/reports/report.js";
import { model } from "../../generated/model.js";
import type { Family, MvpnRoute } from "../../runtime/bgp/model.js";
import type { Dialect } from "../../runtime/bgp/options.js";
import { odlRouteRules, routeRules } from "../../runtime/bgp/route-rules.js";
import { FAMILIES, ROUTE_LIST } from "../../runtime/rib/locations.js";
import { type Diagnostic, isObject, type JsonObject } from "../../runtime/yang/data.js";
import { pathTo } from "../../runtime/yang/paths.js";
import { type ReadOptions, readPayload, readValue } from "../../runtime/yang/payloads.js";
import type { SchemaNode } from "../../runtime/yang/schema.js";
import { tableNode } from "../route-tables.js";
import type { RoutesPart } from "./parts.js";

export interface Table {
  readonly family: Family;
  /** When they are to be withdrawn, they may lack their attributes. */
  readonly routes: readonly MvpnRoute[];
}

interface ReadRoutes extends DiagnosticList {
  readonly tables: readonly Table[];
}

interface Reading {
  readonly withdraw: boolean;
  readonly dialect: Dialect;
  /** Left out when the payload names its own. */
  readonly family?: Family;
}

export function readRoutes({ payload, line }: RoutesPart, { withdraw, dialect, family }: Reading): ReadRoutes {
  const table = family && tableNode(family);
  const target = table && { path: pathTo(table) };
  const rules = dialect === "odl" ? odlRouteRules : routeRules;
  const options: ReadOptions = { partial: withdraw, rules, target };
  const result =
    payload instanceof Uint8Array
      ? readPayload(model, payload, options)
      : readValue(model, { [`${table?.module}:${ROUTE_LIST}`]: payload.entries }, options);
  const inFile = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, line: line + (diagnostic.line ?? 1) - 1 });
  return {
    diagnostics: result.diagnostics.filter(({ severity }) => severity !== "info").map(inFile),
    omitted: result.omitted,
    tables: result.document ? tablesIn(result.document.node, result.document.members) : [],
  };
}

function tablesIn(node: SchemaNode, members: JsonObject): Table[] {
  const family = FAMILIES.find((candidate) => tableNode(candidate).qualifiedName === node.qualifiedName);
  if (family) return [{ family, routes: (members[ROUTE_LIST] as MvpnRoute[] | undefined) ?? [] }];
  return Object.entries(members).flatMap(([member, value]) => {
    const child = node.child(member);
    return [value].flat().flatMap((entry) => (child && isObject(entry) ? tablesIn(child, entry) : []));
  });
}

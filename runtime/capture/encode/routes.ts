// From a part of the input to its valid routes.

import { model } from "../../../generated/model.js";
import { FAMILY, familyOfContainer } from "../../bgp/families.js";
import type { Route, RouteFamily } from "../../bgp/model.js";
import type { Dialect } from "../../bgp/options.js";
import { odlRouteRules, routeRules } from "../../bgp/route-rules.js";
import { type Diagnostic, isObject, type JsonObject } from "../../yang/data.js";
import { pathTo } from "../../yang/paths.js";
import { type ReadOptions, type ReadResult, readPayload, readValue } from "../../yang/payloads.js";
import type { SchemaNode } from "../../yang/schema.js";
import { tableNode } from "../route-tables.js";
import type { RoutesPart } from "./part.js";

export interface Table {
  readonly family: RouteFamily;
  /** When they are to be withdrawn, they may lack their attributes. */
  readonly routes: readonly Route[];
}

/** What there is to say about one part of the input. */
export interface Report {
  readonly diagnostics: readonly Diagnostic[];
  readonly omitted?: ReadResult["omitted"];
}

interface ReadRoutes extends Report {
  readonly tables: readonly Table[];
}

interface Reading {
  readonly withdraw: boolean;
  readonly dialect: Dialect;
  /** Left out when the payload names its own. */
  readonly family?: RouteFamily;
}

export function readRoutes({ payload, line }: RoutesPart, { withdraw, dialect, family }: Reading): ReadRoutes {
  const table = family && tableNode(family);
  const target = table && { path: pathTo(table) };
  const rules = dialect === "odl" ? odlRouteRules : routeRules;
  const options: ReadOptions = { partial: withdraw, rules, target };
  const result =
    payload instanceof Uint8Array
      ? readPayload(model, payload, options)
      : readValue(model, { [`${table?.module}:${family && FAMILY[family].list}`]: payload.entries }, options);
  const inFile = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, line: line + (diagnostic.line ?? 1) - 1 });
  return {
    diagnostics: result.diagnostics.filter(({ severity }) => severity !== "info").map(inFile),
    omitted: result.omitted,
    tables: result.document ? tablesIn(result.document.node, result.document.members) : [],
  };
}

function tablesIn(node: SchemaNode, members: JsonObject): Table[] {
  const family = familyOfContainer(node.qualifiedName);
  if (family) return [{ family, routes: (members[FAMILY[family].list] as Route[] | undefined) ?? [] }];
  return Object.entries(members).flatMap(([member, value]) => {
    const child = node.child(member);
    return [value].flat().flatMap((entry) => (child && isObject(entry) ? tablesIn(child, entry) : []));
  });
}

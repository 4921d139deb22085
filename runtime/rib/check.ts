// Nothing enters the store without passing here.
import { model } from "../../generated/model.js";
import { FAMILY, perFamily, ROUTE_FAMILIES } from "../bgp/families.js";
import type { Route, RouteFamily } from "../bgp/model.js";
import { packRoute } from "../bgp/packed.js";
import { routeRules } from "../bgp/route-rules.js";
import { errorDiagnostic, type JsonObject, ValidationError } from "../yang/data.js";
import type { DataPath } from "../yang/paths.js";
import { type NodeRule, type ReadOptions, type RuleDiagnostic, readValue } from "../yang/payloads.js";
import { alternatives } from "../yang/text.js";
import { ILLEGAL_CHARACTER } from "../yang/types.js";
import type { CheckedRoute } from "./application-rib.js";
import { objectsAt } from "./settings.js";

export const APPLICATION_RIB = "bgp-rib:application-rib";

/** The list of each family's application routes. */
export const ROUTE_NODES = perFamily((family) =>
  model.node(`/${APPLICATION_RIB}/tables/${FAMILY[family].container}/${FAMILY[family].list}`),
);

const MOST_ERRORS = 1000;

export type OnWarning = (route: Route, warning: RuleDiagnostic) => void;

/** Validates and encodes routes, and gives them in canonical form. Many at once cost far less than one at a time. */
export function checkRoutes(
  ribId: string,
  family: RouteFamily,
  routes: readonly Route[],
  onWarning?: OnWarning,
): CheckedRoute[] {
  const target = { path: routesPath(ribId, family), method: "PUT" };
  const { container, list } = FAMILY[family];
  const rules = onWarning ? routeRules.map((rule) => observed(rule, onWarning)) : routeRules;
  const members = validMembers({ [container]: { [list]: routes } }, { target, rules });
  return (objectsAt(members, container, list) as Route[]).map((route) => encodeRoute(route, family));
}

/** The same for routes that the engine has just validated whole, with `routeRules`, and put in canonical form. */
export function encodeValidRoutes(family: RouteFamily, routes: readonly Route[], onWarning: OnWarning): CheckedRoute[] {
  const rules = routeRules.map((rule) => observed(rule, onWarning));
  return routes.map((route) => {
    for (const rule of rules) rule.check(route, ROUTE_NODES[family], () => {});
    return encodeRoute(route, family);
  });
}

function observed(rule: NodeRule, onWarning: OnWarning): NodeRule {
  return {
    ...rule,
    check: (entry, node, report) =>
      rule.check(entry, node, (diagnostic) => {
        if (diagnostic.severity === "warning") onWarning(entry as Route, diagnostic);
        report(diagnostic);
      }),
  };
}

/** `json` is the route's text, where that is at hand. */
export function encodeRoute(route: Route, family: RouteFamily, json: string = JSON.stringify(route)): CheckedRoute {
  return { written: { routeKey: route["route-key"], json }, packed: packRoute(route, family) };
}

/** Validates a whole configuration, and gives it in canonical form as JSON text. */
export function checkConfig(config: JsonObject): string {
  const valid = validMembers(config, { target: { path: [], method: "PUT" } });
  for (const family of ROUTE_FAMILIES) {
    if (objectsAt(valid, APPLICATION_RIB, "tables", FAMILY[family].container, FAMILY[family].list).length === 0)
      continue;
    throw refusal(ROUTE_NODES[family].schemaPath, "routes are not part of the configuration tree: put each one");
  }
  return JSON.stringify(valid);
}

/** Frozen throughout, since a change made in place would never reach the disk. */
export function parseConfig(json: string): JsonObject {
  return deepFreeze(JSON.parse(json) as JsonObject);
}

function deepFreeze<Value extends object>(value: Value): Value {
  for (const child of Object.values(value)) if (typeof child === "object" && child !== null) deepFreeze(child);
  return Object.freeze(value);
}

function validMembers(payload: unknown, options: ReadOptions): JsonObject {
  const { valid, diagnostics, document } = readValue(model, payload, { ...options, maxErrors: MOST_ERRORS });
  if (!valid || !document) throw new ValidationError(diagnostics);
  return document.members;
}

/** The container of an application table's routes. */
export function routesPath(ribId: string, family: RouteFamily): DataPath {
  if (!ROUTE_FAMILIES.includes(family)) {
    const names = alternatives(ROUTE_FAMILIES.map((name) => `"${name}"`));
    throw refusal(`/${APPLICATION_RIB}/tables`, `the family must be ${names}`);
  }
  if (typeof ribId !== "string" || ILLEGAL_CHARACTER.test(ribId)) {
    throw refusal(`/${APPLICATION_RIB}/id`, "the id must be a string with no control characters");
  }
  const routes = ROUTE_NODES[family].parent!;
  const tables = routes.parent!;
  const { afi, safi } = FAMILY[family].tableKeys;
  return [{ node: tables.parent!, keys: [ribId] }, { node: tables, keys: [afi, safi] }, { node: routes }];
}

function refusal(path: string, message: string): ValidationError {
  return new ValidationError([{ ...errorDiagnostic("invalid-value", message), path }]);
}

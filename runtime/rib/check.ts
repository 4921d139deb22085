// Nothing enters the store without passing here.
import { model } from "../../generated/model.js";
import type { Family, MvpnRoute } from "../bgp/model.js";
import { packRoute } from "../bgp/packed.js";
import { routeRules } from "../bgp/route-rules.js";
import { fault, type JsonObject, ValidationError } from "../yang/data.js";
import type { DataPath } from "../yang/paths.js";
import { type NodeRule, type ReadOptions, type RuleFinding, readValue } from "../yang/payloads.js";
import { ILLEGAL_CHARACTER } from "../yang/types.js";
import type { CheckedRoute } from "./application-rib.js";
import { FAMILIES, perFamily, ROUTE_LIST, ROUTES_MEMBER, TABLE_KEYS } from "./locations.js";
import { objectsAt } from "./settings.js";

export const APPLICATION_RIB = "bgp-rib:application-rib";
const ROUTE_LISTS = perFamily((family) => model.node(`/${APPLICATION_RIB}/tables/${ROUTES_MEMBER[family]}/mvpn-route`));

/** Validates and encodes routes, and gives them in canonical form. Many at once cost far less than one at a time. */
export function checkRoutes(ribId: string, family: Family, routes: readonly MvpnRoute[]): CheckedRoute[] {
  const target = { path: routesPath(ribId, family), method: "PUT" };
  const container = ROUTES_MEMBER[family];
  const findings = new Map<object, RuleFinding[]>();
  const rules = routeRules.map((rule) => recording(rule, findings));
  const members = validMembers({ [container]: { [ROUTE_LIST]: routes } }, { target, rules });
  const valid = objectsAt(members, container, ROUTE_LIST) as MvpnRoute[];
  return valid.map((route) => ({ ...encodeRoute(route), warnings: findings.get(route) }));
}

/** The same rule, which also files each finding under its entry. */
function recording(rule: NodeRule, findings: Map<object, RuleFinding[]>): NodeRule {
  return {
    ...rule,
    check: (entry, node, report) =>
      rule.check(entry, node, (finding) => {
        if (!findings.get(entry)?.push(finding)) findings.set(entry, [finding]);
        report(finding);
      }),
  };
}

/** `json` is the route's text, where that is at hand. */
export function encodeRoute(route: MvpnRoute, json: string = JSON.stringify(route)): CheckedRoute {
  return { written: { routeKey: route["route-key"], json }, packed: packRoute(route) };
}

/** Validates a whole configuration, and gives it in canonical form as JSON text. */
export function checkConfig(config: JsonObject): string {
  const valid = validMembers(config, { target: { path: [], method: "PUT" } });
  for (const family of FAMILIES) {
    if (objectsAt(valid, APPLICATION_RIB, "tables", ROUTES_MEMBER[family], ROUTE_LIST).length === 0) continue;
    throw refusal(ROUTE_LISTS[family].schemaPath, "routes are not part of the configuration tree: put each one");
  }
  return JSON.stringify(valid);
}

/** Frozen throughout, since a change made in place would never reach the disk. */
export function parseConfig(json: string): JsonObject {
  return JSON.parse(json, (_, value: unknown) => Object.freeze(value)) as JsonObject;
}

function validMembers(payload: unknown, options: ReadOptions): JsonObject {
  const { valid, diagnostics, document } = readValue(model, payload, options);
  if (!valid || !document) throw new ValidationError(diagnostics);
  return document.members;
}

/** The container of an application table's routes. */
export function routesPath(ribId: string, family: Family): DataPath {
  if (!FAMILIES.includes(family)) throw refusal(`/${APPLICATION_RIB}/tables`, 'the family must be "ipv4" or "ipv6"');
  if (typeof ribId !== "string" || ILLEGAL_CHARACTER.test(ribId)) {
    throw refusal(`/${APPLICATION_RIB}/id`, "the id must be a string with no control characters");
  }
  const routes = ROUTE_LISTS[family].parent!;
  const tables = routes.parent!;
  const { afi, safi } = TABLE_KEYS[family];
  return [{ node: tables.parent!, keys: [ribId] }, { node: tables, keys: [afi, safi] }, { node: routes }];
}

function refusal(path: string, message: string): ValidationError {
  return new ValidationError([{ ...fault("invalid-value", message), path }]);
}

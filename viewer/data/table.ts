import { append } from "../../runtime/mvpn/analysis/collections.js";
import { explainSeen } from "../../runtime/mvpn/analysis/explain.js";
import type { Explanation, Finding } from "../../runtime/mvpn/analysis/explanation.js";
import { SeenRoutes } from "../../runtime/mvpn/analysis/seen-routes.js";
import type { Snapshot } from "../../runtime/mvpn/analysis/snapshot.js";
import { findingsByFlow } from "../../runtime/mvpn/analysis/text.js";

/** A snapshot with its explanation: all that the views show. */
export interface Table extends Explanation {
  readonly snapshot: Snapshot;
  readonly routes: SeenRoutes;
  readonly findingsByVpn: ReadonlyMap<string, readonly Finding[]>;
  readonly findingsByFlow: ReadonlyMap<string, readonly Finding[]>;
}

export function tableOf(snapshot: Snapshot): Table {
  const routes = new SeenRoutes(snapshot.routes);
  const explanation = explainSeen(routes, snapshot.query);
  const findingsByVpn = new Map<string, Finding[]>();
  for (const finding of explanation.findings) for (const id of finding.vpns) append(findingsByVpn, id, finding);
  return { ...explanation, snapshot, routes, findingsByVpn, findingsByFlow: findingsByFlow(explanation) };
}

export function isProblem({ severity }: Finding): boolean {
  return severity !== "info";
}

/** Puts errors first, then warnings, and keeps the order otherwise. */
export function worstFirst<Item extends { readonly health: string }>(items: readonly Item[]): Item[] {
  return ["error", "warning", "ok"].flatMap((wanted) => items.filter(({ health }) => health === wanted));
}

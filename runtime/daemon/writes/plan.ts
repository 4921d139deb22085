// All the work of a write whose cost depends on its body: reading, editing, validating and encoding.
import { isDeepStrictEqual } from "node:util";
import { model } from "../../../generated/model.js";
import { FAMILY, ROUTE_FAMILIES } from "../../bgp/families.js";
import { routeRules } from "../../bgp/route-rules.js";
import { readChange, type WriteRequest, type WriteSchema } from "../../restconf/server/change.js";
import { RestconfError } from "../../restconf/server/errors.js";
import type { Target } from "../../restconf/server/target.js";
import { APPLICATION_RIB, checkConfig } from "../../rib/check.js";
import { instanceSettings } from "../../rib/settings.js";
import { reviewConfig } from "../../speaker/config/review.js";
import type { JsonObject } from "../../yang/data.js";
import type { DataPath } from "../../yang/paths.js";
import { attachRoutes } from "../route-list.js";
import { maskSecrets, restoreSecrets, SECRET_LEAF } from "../secrets.js";
import { requireRoom, roomFor, sizeOf } from "./config-size.js";
import { lookUpRoutes } from "./look-up.js";
import { detachRoutes, planTable } from "./plan-routes.js";
import { RouteWarnings } from "./route-warnings.js";
import type { Planning, Snapshot } from "./steps.js";

/** The steps to a route: its RIB, its table, the container and the list. */
const ROUTE_DEPTH = 4;

const SCHEMA: WriteSchema = { model, rules: routeRules, secretLeaf: SECRET_LEAF, isImplied: isRibOfApplicationPeer };

export function* planWrite(request: WriteRequest, target?: Target): Planning {
  const change = readChange(SCHEMA, request, target);
  const snapshot = (yield { kind: "read", summary: change.summary }) as Snapshot;
  const listOf = yield* lookUpRoutes(change, snapshot);
  const before = maskSecrets(snapshot.config);
  const edited = yield* change.applyTo(attachRoutes(before, snapshot.tables, listOf));
  const { config, lists } = detachRoutes(edited, snapshot.tables);
  if (!isDeepStrictEqual(config, before)) yield* planConfig(config, snapshot);
  const warnings = new RouteWarnings();
  // A PATCH may hold parts of routes, and so does any write to a node inside one.
  const areRoutesValid = request.method !== "PATCH" && change.edits.every(({ path }) => path.length <= ROUTE_DEPTH);
  for (const list of lists) yield* planTable(list, { warnings, areRoutesValid });
  yield { kind: "done", warnings: warnings.summary() };
}

function* planConfig(edited: JsonObject, { config: stored, maxConfigBytes }: Snapshot): Planning {
  const before = sizeOf(stored);
  yield { kind: "validating", configBytes: before.bytes };
  const room = roomFor(before, maxConfigBytes);
  // Measured before the check as well, which takes far longer.
  yield requireRoom(sizeOf(edited), room);
  const config = restoreSecrets(edited, stored);
  yield;
  const json = checkConfig(config);
  yield requireRoom(sizeOf(config, json), room);
  const errors = reviewConfig(JSON.parse(json) as JsonObject).flatMap(({ refusal, path, message }) =>
    refusal ? { tag: refusal, path, message } : [],
  );
  if (errors[0]) throw new RestconfError(errors[0].tag === "operation-not-supported" ? 501 : 400, errors);
  yield { kind: "config", json };
}

/** An application peer has a RIB, with a table for each family, before anything is written to it. */
function isRibOfApplicationPeer(config: JsonObject, [rib, table, deeper]: DataPath): boolean {
  if (rib?.node.member !== APPLICATION_RIB || deeper) return false;
  const [afi, safi] = table?.keys ?? [];
  const isTable = ROUTE_FAMILIES.some((family) => isDeepStrictEqual(FAMILY[family].tableKeys, { afi, safi }));
  const peers = [...instanceSettings(config).values()].flatMap(({ applicationPeers }) => applicationPeers);
  return (!table || isTable) && peers.includes(rib.keys?.[0] as string);
}

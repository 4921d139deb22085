// Picks one of a payload's candidate places, and checks it there.
import { createContext } from "../check/context.js";
import { type BareDiagnostic, errorDiagnostic, notChecked } from "../data/diagnostics.js";
import { Tolerance } from "../dialect/tolerance.js";
import { candidatePlaces } from "../place/candidates.js";
import { type Place, writesData } from "../place/target.js";
import { locate } from "../report/location.js";
import type { Model } from "../schema/model.js";
import { isOperation } from "../schema/schema-node.js";
import { type CheckResult, checkAt, type ReadOptions, resultOf } from "./check-placed.js";
import { EMBEDDED_CHECK } from "./embedded.js";
import { type Payload, valuePayload } from "./payload.js";

const MOST_PLACES_LISTED = 8;

export function placeAndCheck(model: Model, payload: Payload, given: ReadOptions): CheckResult {
  const options = withMethodDefaults(given);
  const absentInput = payload.root ? undefined : checkAbsentInput(model, payload, options);
  if (absentInput?.valid === false) return absentInput;
  const places = candidatePlaces(model, payload, options.target, options);
  if (!Array.isArray(places)) return refuseRoot(model, payload, options, places);
  return places.length === 1
    ? checkAt(model, payload, places[0]!, options)
    : checkAmong(model, payload, places, options);
}

function withMethodDefaults(options: ReadOptions): ReadOptions {
  const { target } = options;
  const isPatch = target?.method === "PATCH";
  return {
    ...options,
    type: options.type ?? (target && writesData(target) ? "config" : undefined),
    partial: options.partial ?? isPatch,
    isReply: options.isReply ?? target?.method === "GET",
    keyedByUrl: isPatch ? target.path.at(-1)?.node : undefined,
  };
}

/** A call with no input has an empty one, which may lack mandatory nodes (RFC 8040 section 3.6.1). */
function checkAbsentInput(model: Model, { locator }: Payload, options: ReadOptions): CheckResult | undefined {
  const { path = [], method } = options.target ?? {};
  const operation = path.at(-1)?.node;
  const input = method === "POST" && isOperation(operation) ? operation?.child("input") : undefined;
  if (!input) return undefined;
  const empty = { ...valuePayload(model, new Tolerance(model), { [input.qualifiedName]: {} }), locator };
  return checkAt(model, empty, { parent: path, root: input }, options);
}

/** Which of several places is meant matters only if the schema finds different errors at them. */
function checkAmong(model: Model, payload: Payload, places: readonly Place[], options: ReadOptions): CheckResult {
  const errors = places.map((place) => schemaErrorsAt(model, payload, place, options));
  if (new Set(errors).size > 1) return refuseRoot(model, payload, options, ambiguity(places, errors));
  const first = checkAt(model, payload, places[0]!, options);
  if (first.valid || errors[0] !== "") return first;
  // The schema has no error, so a rule beyond it refused the payload, and that rule may not apply elsewhere.
  for (const place of places.slice(1)) {
    const result = checkAt(model, payload, place, options);
    if (result.valid) return result;
  }
  return first;
}

/** The errors as a text to compare; empty where there are none. */
function schemaErrorsAt(model: Model, payload: Payload, place: Place, options: ReadOptions): string {
  const { diagnostics } = checkAt(model, payload, place, {
    ...options,
    rules: [],
    checkOnly: true,
    saved: undefined,
  });
  return diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ line, column, tag }) => [line, column, tag])
    .join();
}

function ambiguity(places: readonly Place[], errors: readonly string[]): BareDiagnostic {
  const paths = places.map(({ root }) => root!.schemaPath);
  const listed = [
    ...paths.filter((_, index) => errors[index] === "").map((path) => `${path} (valid there)`),
    ...paths.filter((_, index) => errors[index] !== ""),
  ];
  const more = listed.length > MOST_PLACES_LISTED ? `, and ${listed.length - MOST_PLACES_LISTED} more` : "";
  const name = places[0]!.root!.name;
  const list = listed.slice(0, MOST_PLACES_LISTED).join(", ");
  return errorDiagnostic(
    "ambiguous-root",
    `"${name}" has different rules in different places; say which with --url: ${list}${more}`,
  );
}

function refuseRoot(
  model: Model,
  { root, locator }: Payload,
  options: ReadOptions,
  error: BareDiagnostic,
): CheckResult {
  const { report } = createContext(model, options.target?.path ?? [], options, EMBEDDED_CHECK);
  const name = root && (root.module === undefined ? root.name : `${root.module}:${root.name}`);
  const at = locate(undefined, model.root);
  return resultOf(report, locator, () => {
    report.add(at, error, { name });
    if (report.counts.error === 0) report.add(at, notChecked("the payload has no place in the model"), { name });
    return undefined;
  });
}

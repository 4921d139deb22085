import { routeRules } from "../../bgp/route-rules.js";
import { errorDiagnostic, getMember, type JsonObject, ValidationError } from "../../yang/data.js";
import { type DataPath, formatPath } from "../../yang/paths.js";
import { type CheckResult, type Document, readValue, writeJson } from "../../yang/payloads.js";
import type { Model } from "../../yang/schema.js";
import type { Warn } from "./warnings.js";

export function isWholeList(steps: DataPath): boolean {
  const last = steps.at(-1);
  return last?.node.isRepeated === true && !last.keys;
}

/** The RESTCONF payload that holds a value for a path. An entry travels as a list of one. */
export function payloadOf(steps: DataPath, value: unknown): unknown {
  const last = steps.at(-1);
  return last ? { [last.node.qualifiedName]: last.keys ? [value] : value } : value;
}

/** The reverse, from the members of the path's parent. */
export function valueIn(steps: DataPath, members: JsonObject): unknown {
  const last = steps.at(-1);
  if (!last) return members;
  const value = getMember(members, last.node.member);
  return last.keys ? (value as unknown[] | undefined)?.[0] : value;
}

export interface Outgoing {
  readonly model: Model;
  readonly path: DataPath;
  readonly method?: "POST" | "PUT" | "PATCH";
  readonly warn: Warn;
}

export function checkPayload({ model, path, method }: Omit<Outgoing, "warn">, payload: unknown): CheckResult {
  return readValue(model, payload, { type: "config", target: { path, method }, rules: routeRules });
}

/** A request's data, once it has passed every check that can be made without the server's data. */
export function checkedDocument(outgoing: Outgoing, payload: unknown): Document {
  const { valid, diagnostics, document } = checkPayload(outgoing, payload);
  if (!valid || !document) throw new ValidationError(diagnostics);
  for (const diagnostic of diagnostics) if (diagnostic.severity === "warning") outgoing.warn(diagnostic);
  return document;
}

export function checkedBody(outgoing: Outgoing, payload: unknown): string {
  const { node, members } = checkedDocument(outgoing, payload);
  const body = [...writeJson(node, members)].join("");
  return outgoing.path.length === 0 && outgoing.method !== "POST" ? `{"ietf-restconf:data":${body}}` : body;
}

export function refusal(steps: DataPath, message: string): ValidationError {
  return new ValidationError([{ ...errorDiagnostic("invalid-value", message), path: formatPath(steps) }]);
}

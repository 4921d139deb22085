import { routeRules } from "../../bgp/route-rules.js";
import { fault, getMember, type JsonObject, ValidationError } from "../../yang/data.js";
import { type DataPath, formatPath } from "../../yang/paths.js";
import { readValue, writeJson } from "../../yang/payloads.js";
import type { Model } from "../../yang/schema.js";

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

/** The body of a request, once it has passed every check that can be made without the server's data. */
export function checkedBody(model: Model, path: DataPath, method: "POST" | "PUT" | "PATCH", payload: unknown): string {
  const { valid, diagnostics, document } = readValue(model, payload, {
    type: "config",
    target: { path, method },
    rules: routeRules,
  });
  if (!valid || !document) throw new ValidationError(diagnostics);
  const body = [...writeJson(document.node, document.members)].join("");
  return path.length === 0 && method !== "POST" ? `{"ietf-restconf:data":${body}}` : body;
}

export function refusal(steps: DataPath, message: string): ValidationError {
  return new ValidationError([{ ...fault("invalid-value", message), path: formatPath(steps) }]);
}

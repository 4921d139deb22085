import { parseRelativePath } from "../../yang/paths.js";
import type { Model, SchemaNode } from "../../yang/schema.js";
import { alternatives, quote } from "../../yang/text.js";
import { DEFAULTS_MODES } from "./data/defaults.js";
import type { Placement } from "./data/edits.js";
import type { Selection } from "./data/select.js";
import { RestconfError } from "./errors.js";
import { parseFields } from "./fields.js";

const CONTENTS = ["all", "config", "nonconfig"] as const;
const PLACES = ["first", "last", "before", "after"] as const;
const GREATEST_DEPTH = 65535;

/** OpenDaylight's names for it, today and in the draft API. */
const PRETTY_PRINT = ["odl-pretty-print", "prettyPrint"];
const READING = ["content", "depth", "fields", "with-defaults", ...PRETTY_PRINT];
const PLACING = ["insert", "point"];
const PARAMETERS = new Map([
  ["GET", READING],
  ["HEAD", READING],
  ["OPTIONS", [...READING, ...PLACING]],
  ["POST", PLACING],
  ["PUT", PLACING],
]);

export interface Query extends Selection {
  readonly content: (typeof CONTENTS)[number] | undefined;
  readonly defaults: (typeof DEFAULTS_MODES)[number] | undefined;
  readonly placement: Placement | undefined;
  readonly isPretty: boolean;
}

/** Reads the query parameters of a request for a node. One that would have no effect is refused. */
export function readQuery(model: Model, node: SchemaNode, method: string, parameters: URLSearchParams): Query {
  allowOnly(parameters, PARAMETERS.get(method) ?? []);
  const fields = parameters.get("fields");
  return {
    content: oneOf(parameters, "content", CONTENTS),
    defaults: oneOf(parameters, "with-defaults", DEFAULTS_MODES),
    depth: readDepth(parameters),
    fields: fields === null ? undefined : parseFields(model, node, fields),
    placement: readPlacement(model, parameters),
    isPretty: PRETTY_PRINT.map((name) => oneOf(parameters, name, ["true", "false"])).includes("true"),
  };
}

export function allowOnly(parameters: URLSearchParams, allowed: readonly string[]): void {
  for (const name of parameters.keys()) {
    if (!allowed.includes(name)) {
      const taken = allowed.length === 0 ? "none" : alternatives(allowed);
      throw badQuery(`the query parameter ${quote(name)} is not supported here; this request takes ${taken}`);
    }
    if (parameters.getAll(name).length > 1) throw badQuery(`the query parameter ${name} is given twice`);
  }
}

export function badQuery(message: string): RestconfError {
  return RestconfError.of(400, "invalid-value", message);
}

function oneOf<Value extends string>(
  parameters: URLSearchParams,
  name: string,
  values: readonly Value[],
): Value | undefined {
  const text = parameters.get(name);
  const value = values.find((candidate) => candidate === text);
  if (text === null || value) return value;
  throw badQuery(`${name}=${quote(text)} is not supported; it can be ${alternatives(values)}`);
}

export function readDepth(parameters: URLSearchParams): number {
  const text = parameters.get("depth") ?? "unbounded";
  if (text === "unbounded") return Infinity;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= GREATEST_DEPTH) return Number(text);
  throw badQuery(`depth=${quote(text)} is not supported; it can be 1 to ${GREATEST_DEPTH} or unbounded`);
}

function readPlacement(model: Model, parameters: URLSearchParams): Placement | undefined {
  const where = oneOf(parameters, "insert", PLACES);
  const point = parameters.get("point");
  if ((point !== null) !== (where === "before" || where === "after")) {
    throw badQuery("point goes with insert=before or insert=after, and they with it");
  }
  return where && { where, point: point === null ? undefined : parseRelativePath(model, [], point) };
}

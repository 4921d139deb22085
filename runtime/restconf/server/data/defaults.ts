// The with-defaults modes of RFC 6243. Long lists are handled an entry at a time, as the response is written.
import { withDefaults } from "../../../compare/index.js";
import { isObject, type JsonObject } from "../../../yang/data.js";
import { type DataPath, keyOf } from "../../../yang/paths.js";
import type { Model, Scalar, SchemaNode } from "../../../yang/schema.js";
import { hasContent, stepTo } from "./find.js";
import { LazyList, mapEntries } from "./lists.js";

export const DEFAULTS_MODES = ["explicit", "report-all", "trim"] as const;

const LONGEST_SHORT_LIST = 100;

type Transform = (path: DataPath, object: JsonObject) => JsonObject;

/** The value of the node at `path`, which for a list is an array of entries, as a mode shows it. */
export function inDefaultsMode(
  model: Model,
  path: DataPath,
  value: unknown,
  { defaults, content }: { readonly defaults?: (typeof DEFAULTS_MODES)[number]; readonly content?: string },
): unknown {
  if (defaults === "report-all") return transformValue(path, value, reportAll(model, content === "nonconfig"));
  return defaults === "trim" ? transformValue(path, value, trim(model)) : value;
}

function transformValue(path: DataPath, value: unknown, transform: Transform): unknown {
  const node = path.at(-1)?.node;
  if (!node || node.kind === "container") return transform(path, value as JsonObject);
  if (node.kind !== "list") return value;
  return mapEntries(value as Iterable<JsonObject>, (entry) =>
    transform(path.with(-1, node.keys.length > 0 ? stepTo(node, entry) : { node }), entry),
  );
}

function reportAll(model: Model, isStateOnly: boolean): Transform {
  const fill: Transform = (path, object) => {
    const node = path.at(-1)?.node ?? model.root;
    const isSkipped = isStateOnly && node.config;
    const apart = childrenOf(node, object).filter(([, value]) => isSkipped || holdsLongList(value));
    const members = { ...object };
    for (const [child] of apart) delete members[child.member];
    const filled = isSkipped ? members : withDefaults(model, { parent: path, node, members });
    for (const [child, value] of apart) filled[child.member] = transformValue([...path, { node: child }], value, fill);
    return filled;
  };
  return fill;
}

function holdsLongList(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > LONGEST_SHORT_LIST || value.some(holdsLongList);
  return value instanceof LazyList || (isObject(value) && Object.values(value).some(holdsLongList));
}

function trim(model: Model): Transform {
  const trimmed: Transform = (path, object) => {
    const result = { ...object };
    for (const [child, value] of childrenOf(path.at(-1)?.node ?? model.root, object)) {
      if (isDefault(child, value)) delete result[child.member];
      else result[child.member] = transformValue([...path, { node: child }], value, trimmed);
    }
    return result;
  };
  return trimmed;
}

function isDefault(node: SchemaNode, value: unknown): boolean {
  const { spec } = node;
  const text = (scalars: readonly unknown[]): string => scalars.map((each) => keyOf(node, [each as Scalar])).join("\0");
  if (spec.kind === "leaf-list") return spec.defaults !== undefined && text(spec.defaults) === text(value as unknown[]);
  if (spec.kind !== "leaf" || spec.default === undefined || node.parent?.keys.includes(node)) return false;
  return text([spec.default]) === text([value]);
}

function childrenOf(node: SchemaNode, object: JsonObject): [SchemaNode, unknown][] {
  return Object.entries(object).flatMap(([member, value]): [SchemaNode, unknown][] => {
    const child = node.child(member);
    return child && hasContent(value) ? [[child, value]] : [];
  });
}

// The TCP MD5 keys of a configuration. RESTCONF sees only a mask, and writing the mask back keeps the key.
import { model } from "../../generated/model.js";
import { RestconfError } from "../restconf/server/errors.js";
import { isObject, type JsonObject } from "../yang/data.js";
import { type DataPath, formatPath, keysOf } from "../yang/paths.js";
import { perNode, type SchemaNode } from "../yang/schema.js";

export const SECRET_LEAF = "auth-password";
const MASK = "********";

const masked = new WeakMap<JsonObject, JsonObject>();

const leadsToSecret: (node: SchemaNode) => boolean = perNode(
  (node: SchemaNode) => node.config && (node.name === SECRET_LEAF || node.children.some(leadsToSecret)),
);

/** `config` must be frozen, as the store's is. */
export function maskSecrets(config: JsonObject): JsonObject {
  const result = masked.get(config) ?? mapSecrets(model.root, config, [], () => MASK);
  masked.set(config, result);
  return result;
}

/** Puts each key of `stored` where `edited` has its mask. */
export function restoreSecrets(edited: JsonObject, stored: JsonObject): JsonObject {
  const keys = new Map<string, string>();
  mapSecrets(model.root, stored, [], (key, path) => (keys.set(formatPath(path), key), key));
  return mapSecrets(model.root, edited, [], (value, path) => {
    const key = value === MASK ? keys.get(formatPath(path)) : value;
    if (key !== undefined) return key;
    const message = `${MASK} stands for a key that is stored here, and none is: write the key itself`;
    throw RestconfError.at(path, 400, "invalid-value", message);
  });
}

/** Copies only the objects on the way to a secret that changes. */
function mapSecrets(
  node: SchemaNode,
  object: JsonObject,
  path: DataPath,
  replace: (value: string, path: DataPath) => string,
): JsonObject {
  let result = object;
  for (const [member, value] of Object.entries(object)) {
    const child = node.child(member);
    if (!child || !leadsToSecret(child)) continue;
    const mapped = mapValue(child, value, path, replace);
    if (mapped !== value) result = { ...result, [member]: mapped };
  }
  return result;
}

function mapValue(
  node: SchemaNode,
  value: unknown,
  parent: DataPath,
  replace: Parameters<typeof mapSecrets>[3],
): unknown {
  if (typeof value === "string") return replace(value, [...parent, { node }]);
  if (isObject(value)) return mapSecrets(node, value, [...parent, { node }], replace);
  const entries = value as JsonObject[];
  const mapped = entries.map((entry) =>
    mapSecrets(node, entry, [...parent, { node, keys: keysOf(node, entry) }], replace),
  );
  return mapped.some((entry, index) => entry !== entries[index]) ? mapped : entries;
}

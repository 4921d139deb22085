import { TRANSITIVE } from "../attributes/codes.js";
import type { Update } from "../messages.js";
import type { AnyRoute, Attributes, RouteFamily } from "../model.js";
import type { Reader } from "../octets/reader.js";
import { type ReadOptions, UpdateReader } from "./read.js";
import type { EntryForm } from "./routes.js";

const AS_ENTRIES: EntryForm<AnyRoute> = {
  read: (codec, reader, pathId, withdrawn) => codec.readRoute(reader, pathId, withdrawn),
  nlriOf: (route) => route,
};

/** Old routers flag the attributes that carry routes transitive, so that flag is checked there only if `strict`. */
export function readTypedUpdate(reader: Reader, options: ReadOptions): Update<RouteFamily> {
  const updateReader = new UpdateReader(reader, options, AS_ENTRIES);
  const update = updateReader.read(reader.strict ? 0 : TRANSITIVE);
  const attributes = updateReader.attributes.reading.attributes as Attributes;
  for (const route of update.announce) route.attributes = attributes;
  return update as Update<RouteFamily>;
}

// RPCs and actions. A server has no code for those of a user's model, but it can say whether a request is valid.
import type { DataPath } from "../../yang/paths.js";
import type { Model } from "../../yang/schema.js";
import { RestconfError } from "./errors.js";
import { bodyType } from "./http/media-types.js";
import type { HttpRequest } from "./http/messages.js";
import { payloadOf, readDocument } from "./payload.js";

export function refuseOperation(model: Model, request: HttpRequest, path: DataPath, bytes: Uint8Array): never {
  const payload =
    bytes.length > 0 ? payloadOf(bytes, bodyType(request)) : ({ content: "{}", encoding: "json" } as const);
  readDocument({ model }, payload, { path, method: "POST" });
  throw RestconfError.of(501, "operation-not-supported", "the input is valid, but this server runs no operations");
}

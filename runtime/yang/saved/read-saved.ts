import type { ReadOptions } from "../document/check-placed.js";
import { type ReadResult, readTextOrValue } from "../document/read.js";
import type { Model } from "../schema/model.js";

/** Reads a payload as people save it. */
export function readSavedPayload(
  model: Model,
  input: string | Uint8Array | object,
  options: ReadOptions = {},
): ReadResult {
  return readTextOrValue(model, input, options);
}

import { decodeBase64 } from "../../yang/text.js";
import { DecodeError, Handling } from "../errors.js";
import type { PackedLabels } from "../messages.js";
import type { AnyNlri, RouteFamily } from "../model.js";
import { Reader } from "../octets/reader.js";
import { codecOf } from "./codecs.js";

/** Sets the members of `into` that a `route-key` stands for. */
export function readKey(key: string, family: RouteFamily, into: AnyNlri, labels?: PackedLabels): AnyNlri {
  const codec = codecOf(family);
  const bytes = decodeBase64(key);
  if (bytes === undefined) throw new DecodeError(0, "the route key is not base64", Handling.badOptionalAttribute);
  const reader = new Reader(bytes, bytes.length, Handling.badOptionalAttribute, {});
  codec.readKey(reader, into, labels);
  reader.widen(bytes.length, "the route key");
  return into;
}

// A payload as people save it: from a session, in its envelope, filtered, or never rendered from its template.
import type { CheckResult, ReadOptions } from "../document/check-placed.js";
import { isText, type ReadResult, reportingTextErrors, type Source, withText, withValue } from "../document/read.js";
import type { Model } from "../schema/model.js";
import { toUtf8 } from "../text/decode.js";
import { readFrames } from "./framing.js";
import { checkMessage } from "./message.js";
import { checkSession } from "./session.js";
import { withTemplateError } from "./templates.js";

export function readSavedPayload(
  model: Model,
  input: string | Uint8Array | object,
  options: ReadOptions = {},
): ReadResult {
  const check = (source: Source): CheckResult => checkMessage(model, source, options);
  let encoding: ReadResult["encoding"] = "json";
  if (!isText(input)) return { ...withTemplateError(withValue(input, check), undefined, options), encoding };
  const checkText = (text: Uint8Array, isDecoded: boolean): CheckResult => {
    const result = withText(() => (isDecoded ? text : toUtf8(text)), check);
    encoding = result.encoding;
    return withTemplateError(result, text, options);
  };
  const result = reportingTextErrors(true, () => {
    const bytes = toUtf8(input);
    const frames = readFrames(bytes);
    if (!frames) return checkText(bytes, true);
    // Where the file as a whole named no encoding, each message may still declare its own.
    const isDecoded = typeof input === "string" || bytes.buffer !== input.buffer;
    return checkSession(bytes, frames, options, (message) => checkText(message, isDecoded));
  });
  return { ...result, encoding };
}

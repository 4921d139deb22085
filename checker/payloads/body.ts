import type { Diagnostic } from "../../runtime/yang/data.js";
import type { ReadOptions } from "../../runtime/yang/payloads.js";
import type { CheckContext } from "../project/context.js";
import { FileDiagnostics } from "../reports/file-diagnostics.js";
import { makeParsable } from "../templates/placeholders.js";
import type { Substitution } from "../templates/substitution.js";
import { templateText } from "../templates/unrendered.js";
import { SourceError, type TracedText, traced } from "../text/traced-text.js";
import type { RequestTarget } from "../urls/target.js";
import { type PayloadResult, read } from "./read.js";
import { isYangPatch, readYangPatch } from "./yang-patch.js";

export type BodyReader = (
  input: string | Uint8Array,
  options: Pick<ReadOptions, "isPlaceholder" | "partial">,
) => PayloadResult;

export interface Template {
  readonly substitution: Substitution;
  readonly review: CheckContext["review"];
  readonly isTemplate: (text: string) => boolean;
}

/** Reads bodies at the place that their URL names. */
export function bodyReader(given: CheckContext, { options, model, placeIsUnknown }: RequestTarget): BodyReader {
  const context = model ? { ...given, model } : given;
  return (body, more) => {
    const result = (isYangPatch(body) ? readYangPatch : read)(body, context, { ...options, ...more });
    return placeIsUnknown ? { ...result, diagnostics: result.diagnostics.map(withoutAskingForUrl) } : result;
  };
}

/** The URL was given, and what keeps it from settling the body's place has been reported. */
function withoutAskingForUrl(diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.tag !== "ambiguous-root") return diagnostic;
  const message = "not checked: the rules for this body depend on its place, which the URL does not settle";
  return { ...diagnostic, severity: "info", tag: "not-checked", message };
}

/** Reads a body whose variables are filled in, and adds what is wrong with it to the diagnostics of its file. */
export function readFilledBody(
  filled: TracedText,
  { isPlaceholder }: Substitution,
  diagnostics: FileDiagnostics,
  readBody: BodyReader,
): PayloadResult["document"] {
  if (/^(?:\s*\{\{[\w.$-]+\}\})+\s*$/.test(filled.text)) return undefined;
  const { body, partial } = makeParsable(filled, isPlaceholder);
  const result = readBody(body.text, partial ? { isPlaceholder, partial } : { isPlaceholder });
  diagnostics.addWithin(body, result);
  // A placeholder would pass for data.
  return isPlaceholder(filled.text) ? undefined : result.document;
}

/** Reads a body that is a whole file; if it is a template, with its variables filled in. */
export function readBodyFile(
  bytes: Uint8Array,
  { substitution, review, isTemplate }: Template,
  readBody: BodyReader,
): PayloadResult {
  const text = templateText(bytes);
  if (text === undefined || !isTemplate(text)) {
    // Looking out for placeholders turns the compiled checks off.
    return readBody(bytes, substitution.hasPlaceholders ? { isPlaceholder: substitution.isPlaceholder } : {});
  }
  const diagnostics = new FileDiagnostics(text, review);
  let document: PayloadResult["document"];
  try {
    document = readFilledBody(substitution.fill(traced(text)), substitution, diagnostics, readBody);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    diagnostics.addError(error);
  }
  diagnostics.add(substitution.takeDiagnostics());
  return { ...diagnostics.merged(), document, isFilledIn: true };
}

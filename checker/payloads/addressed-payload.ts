import type { ReadOptions } from "../../runtime/yang/payloads.js";
import type { CheckContext } from "../project/project.js";
import type { Destination } from "../project/settings.js";
import { Substitution } from "../templates/substitution.js";
import { SourceError, traced } from "../text/traced-text.js";
import { type RequestTarget, readTarget } from "../urls/target.js";
import { UsageError } from "../usage-error.js";
import { bodyReader, readBodyFile } from "./body.js";
import type { PayloadResult } from "./read.js";

/** Reads a payload file that has a URL, variables or both. DiagnosticList about the URL have no position in the file. */
export function readAddressedPayload(
  bytes: Uint8Array,
  { url, method, type }: Destination,
  context: CheckContext,
  options: Pick<ReadOptions, "verdictOnly">,
): PayloadResult {
  const substitution = new Substitution([context.overrides, context.defaults]);
  const { isPlaceholder } = substitution;
  const target: RequestTarget =
    url === undefined
      ? { diagnostics: [], options: {} }
      : readTarget(filled(url, substitution), method, { ...context, isPlaceholder });
  const unresolved = substitution.takeDiagnostics().map(({ diagnostic }) => diagnostic);
  const readBody = bodyReader(context, { ...target.options, ...(type && { type }), ...options });
  const isTemplate = (text: string): boolean => substitution.appliesTo(text) || isPlaceholder(text);
  const result = readBodyFile(bytes, substitution, isTemplate, readBody);
  return { ...result, diagnostics: [...unresolved, ...target.diagnostics, ...result.diagnostics] };
}

function filled(url: string, substitution: Substitution): string {
  try {
    return substitution.fill(traced(url.trim())).text;
  } catch (error) {
    throw error instanceof SourceError ? new UsageError(error.message) : error;
  }
}

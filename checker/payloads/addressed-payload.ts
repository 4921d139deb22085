import type { ReadOptions } from "../../runtime/yang/payloads.js";
import type { CheckContext } from "../project/context.js";
import type { Destination } from "../project/settings.js";
import { sumOfWaived } from "../reports/report.js";
import { applyWaivers } from "../reports/waivers.js";
import { Substitution } from "../templates/substitution.js";
import { SourceError, traced } from "../text/traced-text.js";
import { type RequestTarget, readTarget } from "../urls/target.js";
import { UsageError } from "../usage-error.js";
import { bodyReader, readBodyFile } from "./body.js";
import type { PayloadResult } from "./read.js";

/** Reads a payload file that has a URL or variables, or is YAML. Diagnostics about the URL have no position in the file. */
export async function readAddressedPayload(
  bytes: Uint8Array,
  { url: written, method, type }: Destination,
  given: CheckContext,
  { checkOnly, yaml }: Pick<ReadOptions, "checkOnly"> & { readonly yaml: boolean },
): Promise<PayloadResult> {
  const substitution = new Substitution(given);
  const { isPlaceholder } = substitution;
  const url = written === undefined ? undefined : filled(written, substitution);
  const context = url === undefined ? given : await given.including(url);
  const target: RequestTarget =
    url === undefined ? { diagnostics: [], options: {} } : readTarget(url, method, { ...context, isPlaceholder });
  const unresolved = substitution.takeDiagnostics().map(({ diagnostic }) => diagnostic);
  const ofUrl = applyWaivers({ diagnostics: [...unresolved, ...target.diagnostics] }, context.review);
  if (target.isBeyondModel && checkOnly) return ofUrl;

  const options = {
    ...target.options,
    ...(type && { type, mayLackKeys: type === "partial" && target.options.mayLackKeys }),
    // A conversion drops the nodes of other modules only if the project file asks for that.
    ...(checkOnly ? { checkOnly } : { unknown: undefined }),
  };
  let readBody = bodyReader(context, { ...target, options });
  if (yaml) {
    const { yamlReader } = await import("./yaml-payload.js");
    const place = { target: options.target?.path.at(-1)?.node, needsDocument: !checkOnly };
    readBody = yamlReader(readBody, { ...context, model: target.model ?? context.model }, place);
  }
  const isTemplate = (text: string): boolean => substitution.appliesTo(text) || isPlaceholder(text);
  const result = readBodyFile(bytes, { substitution, review: context.review, isTemplate }, readBody);
  return {
    ...result,
    diagnostics: [...ofUrl.diagnostics, ...result.diagnostics],
    waived: sumOfWaived([ofUrl, result]),
    target: options.target?.path,
    hasPlaceholders: substitution.hasPlaceholders,
  };
}

function filled(url: string, substitution: Substitution): string {
  try {
    return substitution.fill(traced(url.trim())).text;
  } catch (error) {
    throw error instanceof SourceError ? new UsageError(error.message) : error;
  }
}

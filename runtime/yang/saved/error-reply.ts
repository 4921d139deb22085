// A reply that was saved without a look at it may be the server's refusal.
import type { Diagnostic } from "../data/diagnostics.js";
import { isObject, splitName } from "../data/values.js";
import type { CheckResult } from "../document/check-placed.js";
import type { Payload } from "../document/payload.js";
import type { Source } from "../document/read.js";
import { resultWith } from "../report/report.js";
import { ietfNamespace } from "../schema/protocol-annotations.js";
import { positionsAt } from "../text/position.js";
import { quote } from "../text/printable.js";
import { XmlScanner } from "../xml/scanner.js";

interface ServerError {
  readonly fields: Map<string, string>;
  readonly offset: number;
}

const MOST_ERRORS_NAMED = 20;

/** Names an `rpc-error` or `errors` reply, in place of the errors that its nodes would get. */
export function withErrorReply(result: CheckResult, source: Source, { root, wrappers }: Payload): CheckResult {
  const isRestconf =
    root?.name === "errors" &&
    (root.module === "ietf-restconf" || root.namespace === ietfNamespace("ietf-restconf") || !result.valid);
  const isNetconf = root?.name === "rpc-error" || (!result.valid && wrappers[0]?.name === "rpc-reply");
  if (!isRestconf && !isNetconf) return result;
  const found = source.encoding === "xml" ? errorsInXml(source.bytes) : errorsInJson(source.value);
  const errors = found
    .filter(({ fields }) => fields.has("error-tag") || fields.has("error-message"))
    .slice(0, MOST_ERRORS_NAMED);
  if (errors.length === 0) return result;
  const positions =
    source.bytes &&
    positionsAt(
      source.bytes,
      errors.map(({ offset }) => offset),
    );
  // Where the model has RESTCONF's own module, the reply is a valid payload of it, and may be converted.
  const isPayload = result.valid && result.unchecked === 0;
  const diagnostics = errors.map(
    ({ fields, offset }): Diagnostic => ({
      severity: isPayload ? "warning" : "error",
      tag: "error-reply",
      path: "/",
      ...positions?.get(offset),
      message: describe(fields),
    }),
  );
  return isPayload ? { ...result, diagnostics: [...diagnostics, ...result.diagnostics] } : resultWith(diagnostics);
}

function describe(fields: ReadonlyMap<string, string>): string {
  const [tag, path, message] = ["error-tag", "error-path", "error-message"].map((name) =>
    fields.get(name)?.trim().replace(/\s+/g, " "),
  );
  const details = `${tag ? ` with ${quote(tag)}` : ""}${path ? ` at ${quote(path)}` : ""}${message ? `: ${quote(message)}` : ""}`;
  return `this is an error reply, not data: the server refused the request${details}`;
}

function errorsInXml(bytes: Uint8Array): ServerError[] {
  const scanner = new XmlScanner(bytes);
  const errors: ServerError[] = [];
  const open: string[] = [];
  const isError = (depth: number): boolean =>
    depth <= 1 && (open[depth] === "rpc-error" || (open[depth] === "error" && open[0] === "errors"));
  scanner.run({
    open: (name) => {
      if (isError(open.push(name) - 1) && errors.push({ fields: new Map(), offset: scanner.start }) > MOST_ERRORS_NAMED)
        scanner.stop();
    },
    text: (text) => {
      const fields = isError(open.length - 2) ? errors.at(-1)?.fields : undefined;
      fields?.set(open.at(-1)!, (fields.get(open.at(-1)!) ?? "") + text);
    },
    close: () => open.pop(),
  });
  return errors;
}

function errorsInJson(value: unknown, depth: number = 0): ServerError[] {
  if (depth > 4 || !(isObject(value) || Array.isArray(value))) return [];
  const texts = Object.entries(value).flatMap(([member, text]) =>
    typeof text === "string" ? [[splitName(member)[1], text] as const] : [],
  );
  if (texts.some(([name]) => name.startsWith("error-"))) return [{ fields: new Map(texts), offset: 0 }];
  return Object.values(value).flatMap((inner) => errorsInJson(inner, depth + 1));
}

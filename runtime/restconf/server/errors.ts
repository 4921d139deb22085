import { type Diagnostic, type JsonObject, ValidationError } from "../../yang/data.js";
import { type DataPath, formatPath } from "../../yang/paths.js";
import type { HttpHeaders } from "./http/messages.js";

/** One entry of an error report. A fault that has no path lies in the request as a whole. */
export type Fault = Pick<Diagnostic, "tag" | "message"> &
  Partial<Pick<Diagnostic, "path" | "appTag" | "line" | "column">>;

/** A report lists no more faults than this. */
export const MOST_FAULTS = 100;

/** Refuses a request. */
export class RestconfError extends Error {
  override readonly name = "RestconfError";

  constructor(
    readonly status: number,
    readonly faults: readonly Fault[],
    readonly headers: HttpHeaders = {},
  ) {
    super(faults[0]?.message);
  }

  static of(status: number, tag: string, message: string, details?: { headers: HttpHeaders }): RestconfError {
    return new RestconfError(status, [{ tag, message }], details?.headers);
  }

  static at(path: DataPath, status: number, tag: string, message: string): RestconfError {
    return new RestconfError(status, [{ tag, message, path: formatPath(path) }]);
  }
}

/** Invalid data is always a 400: RFC 8040's 409 for `data-missing` would read as "no such resource" to ODL's clients. */
export function invalidData(diagnostics: readonly Diagnostic[]): RestconfError {
  const errors = diagnostics.filter(({ severity }) => severity === "error").slice(0, MOST_FAULTS);
  return new RestconfError(errors[0]?.tag === "too-big" ? 413 : 400, errors);
}

/** The refusal that an exception stands for; `undefined` when it is a fault of the server. */
export function refusalOf(error: unknown): RestconfError | undefined {
  if (error instanceof ValidationError) return invalidData(error.diagnostics);
  return error instanceof RestconfError ? error : undefined;
}

export function methodNotAllowed(method: string, allowed: readonly string[], reason = ""): RestconfError {
  const allow = allowed.join(", ");
  const message = `${reason}${method} is not allowed here, only ${allow}`;
  return RestconfError.of(405, "operation-not-supported", message, { headers: { allow } });
}

/** The value of an `errors` container. */
export function errorReport({ faults }: RestconfError): JsonObject {
  return {
    error: faults.map(({ tag, appTag, path = "/", line, column, message }) => ({
      "error-type": path === "/" ? "protocol" : "application",
      "error-tag": tag,
      ...(appTag !== undefined && { "error-app-tag": appTag }),
      ...(path !== "/" && { "error-path": path }),
      "error-message": line === undefined ? message : `line ${line}, column ${column}: ${message}`,
    })),
  };
}

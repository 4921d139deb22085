import { type Diagnostic, type JsonObject, ValidationError } from "../../yang/data.js";
import { type DataPath, formatPath } from "../../yang/paths.js";

/** One entry of an error report. One that has no path is about the request as a whole. */
export type ErrorEntry = Pick<Diagnostic, "tag" | "message"> &
  Partial<Pick<Diagnostic, "path" | "appTag" | "line" | "column">>;

/** A report lists no more errors than this. */
export const MOST_ERRORS = 100;
/** A path or a message can repeat a key of any length from the request, once for each error. */
const LONGEST_TEXT = 16 * 1024;

export interface RefusalDetails {
  readonly headers?: Readonly<Record<string, string>>;
  /** The edit of a YANG Patch that caused it. */
  readonly editId?: string;
}

/** Refuses a request. */
export class RestconfError extends Error {
  override readonly name = "RestconfError";
  readonly errors: readonly ErrorEntry[];

  constructor(
    readonly status: number,
    entries: readonly ErrorEntry[],
    readonly details: RefusalDetails = {},
  ) {
    const kept = entries.slice(0, MOST_ERRORS).map(bounded);
    super(kept[0]?.message);
    this.errors = kept;
  }

  static of(status: number, tag: string, message: string, details?: RefusalDetails): RestconfError {
    return new RestconfError(status, [{ tag, message }], details);
  }

  static at(path: DataPath, status: number, tag: string, message: string): RestconfError {
    return new RestconfError(status, [{ tag, message, path: formatPath(path) }]);
  }
}

function bounded(entry: ErrorEntry): ErrorEntry {
  const { path = "", message } = entry;
  if (path.length <= LONGEST_TEXT && message.length <= LONGEST_TEXT) return entry;
  const shortened = message.length > LONGEST_TEXT ? `${message.slice(0, LONGEST_TEXT)}...` : message;
  return { ...entry, path: path.length > LONGEST_TEXT ? undefined : entry.path, message: shortened };
}

/** Invalid data is always a 400: RFC 8040's 409 for `data-missing` would read as "no such resource" to ODL's clients. */
export function invalidData(diagnostics: readonly Diagnostic[]): RestconfError {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return new RestconfError(errors[0]?.tag === "too-big" ? 413 : 400, errors);
}

/** The refusal that an exception stands for; `undefined` when it is a failure of the server. */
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
export function errorReport({ errors }: RestconfError): JsonObject {
  return {
    error: errors.map(({ tag, appTag, path = "/", line, column, message }) => ({
      "error-type": path === "/" ? "protocol" : "application",
      "error-tag": tag,
      ...(appTag !== undefined && { "error-app-tag": appTag }),
      ...(path !== "/" && { "error-path": path }),
      "error-message": line === undefined ? message : `line ${line}, column ${column}: ${message}`,
    })),
  };
}

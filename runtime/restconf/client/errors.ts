import { type Diagnostic, isObject, splitName } from "../../yang/data.js";
import { printable } from "../../yang/text.js";

/** One entry of a server's `ietf-restconf:errors`. */
export interface ServerFault {
  readonly tag: string;
  readonly type?: string;
  readonly appTag?: string;
  readonly path?: string;
  readonly message?: string;
  readonly info?: unknown;
  /** The edit of a YANG Patch that failed. */
  readonly editId?: string;
}

const MOST_ERRORS = 10;

/** The server answered, and not with success. */
export class RestconfError extends Error {
  override readonly name = "RestconfError";
  /** The `error-tag` of the first error. */
  readonly tag: string | undefined;

  constructor(
    request: string,
    readonly status: number,
    readonly faults: readonly ServerFault[],
    remark?: string,
  ) {
    const details = faults
      .slice(0, MOST_ERRORS)
      .map(({ tag, editId, path, message }) =>
        [tag, editId && ` in edit ${editId}`, path && ` at ${path}`, message && `: ${message}`].join(""),
      );
    super(printable(`${request} failed with status ${status}: ${details.join("; ") || (remark ?? "no reason given")}`));
    this.tag = faults[0]?.tag;
  }
}

/** No whole answer came. A write may or may not have taken place. */
export class ConnectionError extends Error {
  override readonly name = "ConnectionError";

  constructor(
    request: string,
    reason: string,
    readonly timedOut: boolean,
  ) {
    super(printable(`${request} failed: ${reason}`));
  }
}

/** The server reported success, but its answer is not the data asked for. */
export class ReplyError extends Error {
  override readonly name = "ReplyError";

  constructor(
    request: string,
    reason: string,
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(printable(`${request} got an unusable answer: ${reason}`));
  }
}

/** The errors in a RESTCONF error report or a YANG Patch status; none in any other body. */
export function errorsIn(body: string): ServerFault[] {
  const report = parseOrNothing(body);
  const status = memberNamed(report, "yang-patch-status");
  const edits = [memberNamed(memberNamed(status, "edit-status"), "edit")].flat().filter(isObject);
  return [
    ...errorsOf(status ?? report),
    ...edits.flatMap((edit) => errorsOf(edit).map((error) => ({ ...error, editId: String(edit["edit-id"]) }))),
    ...(report === undefined ? xmlErrors(body) : []),
  ];
}

/** Some servers report in XML whatever was asked for. The tag is what decides the meaning of a status. */
function xmlErrors(body: string): ServerFault[] {
  const text = (name: string): string | undefined =>
    new RegExp(`<(?:\\w+:)?error-${name}[^<>]*>([^<]*)<`).exec(body)?.[1];
  const tag = text("tag");
  return tag === undefined ? [] : [{ tag, appTag: text("app-tag"), message: text("message") }];
}

function errorsOf(parent: unknown): ServerFault[] {
  const entries = [memberNamed(memberNamed(parent, "errors"), "error")].flat();
  return entries.filter(isObject).map((entry) => {
    const text = (name: string): string | undefined => {
      const value = memberNamed(entry, `error-${name}`);
      return typeof value === "string" ? value : undefined;
    };
    return {
      tag: text("tag") ?? "unknown",
      type: text("type"),
      appTag: text("app-tag"),
      path: text("path"),
      message: text("message"),
      info: memberNamed(entry, "error-info"),
    };
  });
}

/** A member by its name alone: servers differ in where they write the module. */
export function memberNamed(parent: unknown, name: string): unknown {
  return isObject(parent) ? Object.entries(parent).find(([member]) => splitName(member)[1] === name)?.[1] : undefined;
}

export function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

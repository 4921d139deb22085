import { refusalOf } from "../../runtime/restconf/server/errors.js";
import { bodyType } from "../../runtime/restconf/server/http/media-types.js";
import { isOperation } from "../../runtime/yang/paths.js";
import { alternatives, quote } from "../../runtime/yang/text.js";
import { REQUEST_LINE, rootText } from "../files/sniff.js";
import { type BodyReader, bodyReader, readBodyFile, readFilledBody } from "../payloads/body.js";
import { isYangPatch } from "../payloads/yang-patch.js";
import type { CheckContext } from "../project/context.js";
import { WRITE_METHODS } from "../project/settings.js";
import type { FileDiagnostics } from "../reports/file-diagnostics.js";
import { countOf, type FileReport } from "../reports/report.js";
import { hasVariables, Substitution } from "../templates/substitution.js";
import { SourceError, slice, type TracedText } from "../text/traced-text.js";
import { type RequestTarget, readTarget } from "../urls/target.js";
import { isRestconf } from "../urls/url.js";
import { type LoadedBody, loadBodyFile } from "./body-file.js";
import type { BodyFile, SavedRequest } from "./request.js";

const METHODS = ["GET", "HEAD", "OPTIONS", "DELETE", ...WRITE_METHODS];
const RANDOM_VARIABLE = /\{\{\$(?:guid|uuid|random)[^{}]*\}\}/g;
const ENCODINGS: Readonly<Record<string, string>> = { "<": "xml", "{": "json" };

export interface RequestOutcome {
  readonly isRestconf: boolean;
  /** The diagnostics of a body that is a file of its own. */
  readonly bodyReport?: FileReport;
}

/** Checks one request, and adds what is wrong to the diagnostics of the file that holds it. */
export class RequestCheck {
  private readonly substitution: Substitution;

  constructor(
    private readonly request: SavedRequest,
    private readonly file: string,
    private readonly diagnostics: FileDiagnostics,
    private readonly context: CheckContext,
  ) {
    this.substitution = new Substitution(context, request);
  }

  async run(): Promise<RequestOutcome> {
    try {
      return await this.check();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      this.diagnostics.addError(error);
      return { isRestconf: true };
    }
  }

  private async check(): Promise<RequestOutcome> {
    const { request, diagnostics, substitution } = this;
    const { isPlaceholder } = substitution;
    if (request.unsupported) {
      diagnostics.addAt(request.method, "warning", "not-checked", `not checked: ${request.unsupported}`);
      return { isRestconf: false };
    }
    const url = substitution.fill(request.url);
    let context = await this.context.including(url.text);
    if (!isRestconf(url.text, `${request.contentType?.text} ${request.body?.text}`, { ...context, isPlaceholder })) {
      diagnostics.addAt(url, "info", "not-checked", `not checked: ${quote(url.text)} is no RESTCONF URL`);
      return { isRestconf: false };
    }
    const method = this.method();
    const path =
      request.bodyFile && sendsBody(method)
        ? { ...request.bodyFile, ...substitution.fill(request.bodyFile) }
        : undefined;
    diagnostics.add(substitution.takeDiagnostics());
    // The body's modules must be loaded before the URL is read, since both are checked in one model.
    const loaded = path && !isPlaceholder(path.text) ? await this.load(path) : undefined;
    if (loaded) context = await context.including(loaded.source);
    const target = readTarget(url.text, method, { ...context, isPlaceholder });
    diagnostics.addWithin(url, target);
    if (target.isBeyondModel) return { isRestconf: true };
    const read = this.readerFor(method, bodyReader(context, target), target);
    if (read && request.body) this.checkBody(request.body, read);
    return { isRestconf: true, bodyReport: read && path && loaded && this.checkBodyFile(path, loaded, read) };
  }

  private async load(path: BodyFile): Promise<LoadedBody | undefined> {
    try {
      return await loadBodyFile(path, this.file);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      this.diagnostics.addError(error);
      return undefined;
    }
  }

  /** Undefined where a variable hides it. */
  private method(): string | undefined {
    const written = this.substitution.fill(this.request.method);
    if (this.substitution.isPlaceholder(written.text)) return undefined;
    const method = written.text.toUpperCase();
    if (METHODS.includes(method)) return method;
    const message = `${quote(written.text)} is no RESTCONF method; expected ${alternatives(METHODS)}`;
    throw new SourceError(message, written.origin(0));
  }

  /** Reports a body that is missing or out of place. For any other, gives a reader that checks the media type too. */
  private readerFor(
    method: string | undefined,
    readAtTarget: BodyReader,
    { options }: RequestTarget,
  ): BodyReader | undefined {
    const { request, diagnostics, substitution } = this;
    const written = request.body ?? request.bodyFile;
    if (!written) {
      const isCall = method === "POST" && isOperation(options.target?.path.at(-1)?.node);
      const needsInput = isCall && countOf(readAtTarget("{}", {})).errors > 0;
      const needsBody = method && sendsBody(method) && (method !== "POST" || (options.target && !isCall));
      if (needsInput) diagnostics.addAt(request.method, "error", "missing-element", "this operation needs an input");
      if (needsBody) diagnostics.addAt(request.method, "error", "malformed-message", `a ${method} needs a body`);
      return undefined;
    }
    if (!sendsBody(method)) {
      const advice = REQUEST_LINE.test(written.text) ? "; if it is the next request, put ### before it" : "";
      const message = `a ${method} takes no body, so this one is not checked${advice}`;
      diagnostics.addAt(written, "warning", "ignored-body", message);
      return undefined;
    }
    const contentType = request.contentType && substitution.fill(request.contentType);
    diagnostics.add(substitution.takeDiagnostics());
    return (body, more) => {
      if (method) this.checkMediaType(method, contentType, body);
      return readAtTarget(body, more);
    };
  }

  private checkBody(body: TracedText, read: BodyReader): void {
    const { request, diagnostics, substitution } = this;
    const filled = substitution.fill(body);
    diagnostics.add(substitution.takeDiagnostics());
    const repeated = request.url.text.match(RANDOM_VARIABLE)?.find((variable) => body.text.includes(variable));
    if (repeated) {
      const message = `each ${repeated} gets a value of its own, so the one in the URL is not this one`;
      diagnostics.addAt(slice(body, body.text.indexOf(repeated)), "warning", "client-behavior", message);
    }
    readFilledBody(filled, substitution, diagnostics, read);
  }

  private checkBodyFile(path: BodyFile, { file, source }: LoadedBody, read: BodyReader): FileReport {
    const { request, diagnostics, substitution } = this;
    const isTemplate = (text: string): boolean => {
      const variable = path.adviceIfTemplate && substitution.firstOfRequestIn(text);
      if (variable) {
        const message = `${request.client.name} sends this file as it is, with ${quote(variable)} not filled in; ${path.adviceIfTemplate}`;
        diagnostics.addAt(path, "warning", "client-behavior", message);
      }
      return hasVariables(text);
    };
    const { document: _, ...result } = readBodyFile(
      source,
      { substitution, review: this.context.review, isTemplate },
      read,
    );
    if (countOf(result).errors > 0) {
      diagnostics.addAt(path, "error", "invalid-value", `the body in ${quote(file)} is not valid for this request`);
    }
    return { file, source, ...result };
  }

  private checkMediaType(method: string, contentType: TracedText | undefined, body: string | Uint8Array): void {
    const encoding = ENCODINGS[rootText(body).charAt(0)];
    const isPatch = isYangPatch(body);
    const fitting = `application/yang-${isPatch ? "patch" : "data"}+${encoding ?? "json"}`;
    if (!contentType) {
      const message = `the request has a body and no Content-Type; send ${fitting}`;
      return this.diagnostics.addAt(this.request.method, "warning", "media-type", message);
    }
    if (this.substitution.isPlaceholder(contentType.text)) return;
    const cause = this.request.contentType?.isImplied
      ? `${this.request.client.name} adds the missing header, and `
      : "";
    const refuse = (message: string): void =>
      this.diagnostics.addAt(contentType, "error", "invalid-value", cause + message);
    try {
      const type = bodyType({ method, header: () => contentType.text });
      if (!encoding || (type.encoding === encoding && type.isYangPatch === isPatch)) return;
      const content = `${encoding.toUpperCase()} ${isPatch ? "YANG Patch" : "data"}`;
      refuse(`the Content-Type is ${type.name}, but the body is ${content}; send ${fitting}`);
    } catch (error) {
      if (!refusalOf(error)) throw error;
      const advice = isPatch && method !== "PATCH" ? "a YANG Patch is sent with PATCH" : `send ${fitting}`;
      refuse(`the Content-Type ${quote(contentType.text)} is not one that ${method} takes; ${advice}`);
    }
  }
}

/** A method that a variable hides may be one that does. */
function sendsBody(method: string | undefined): boolean {
  return method === undefined || WRITE_METHODS.some((write) => write === method);
}

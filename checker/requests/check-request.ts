import { statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { refusalOf } from "../../runtime/restconf/server/errors.js";
import { bodyType } from "../../runtime/restconf/server/http/media-types.js";
import { isOperation } from "../../runtime/yang/paths.js";
import { alternatives, quote } from "../../runtime/yang/text.js";
import { InputFailure, readInput, unreadable } from "../files/input.js";
import { REQUEST_LINE, rootText } from "../files/sniff.js";
import { type BodyReader, bodyReader, readBodyFile, readFilledBody } from "../payloads/body.js";
import { isYangPatch } from "../payloads/yang-patch.js";
import type { CheckContext } from "../project/project.js";
import { WRITE_METHODS } from "../project/settings.js";
import type { FileDiagnostics } from "../reports/file-diagnostics.js";
import { countOf, type FileReport } from "../reports/report.js";
import { hasVariables, Substitution } from "../templates/substitution.js";
import { SourceError, type TracedText } from "../text/traced-text.js";
import { type RequestTarget, readTarget } from "../urls/target.js";
import { isRestconf } from "../urls/url.js";
import type { SavedRequest } from "./request.js";

const METHODS = ["GET", "HEAD", "OPTIONS", "DELETE", ...WRITE_METHODS];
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
    this.substitution = new Substitution([context.overrides, request.variables, context.defaults]);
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
    if (request.method.text === "curl") {
      const message = "not checked: write a curl command as a request line, headers and a body";
      diagnostics.addAt(request.method, "warning", "not-checked", message);
      return { isRestconf: false };
    }
    const urlContext = { ...this.context, isPlaceholder: substitution.isPlaceholder };
    const url = substitution.fill(request.url);
    if (!isRestconf(url.text, `${request.contentType?.text} ${request.body?.text}`, urlContext)) {
      diagnostics.addAt(url, "info", "not-checked", `not checked: ${quote(url.text)} is no RESTCONF URL`);
      return { isRestconf: false };
    }
    const method = this.method();
    diagnostics.add(substitution.takeDiagnostics());
    const target = readTarget(url.text, method, urlContext);
    diagnostics.addWithin(url, target);
    if (target.isBeyondModel) return { isRestconf: true };
    return { isRestconf: true, bodyReport: await this.checkBody(method, target) };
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

  private async checkBody(method: string | undefined, { options }: RequestTarget): Promise<FileReport | undefined> {
    const { request, diagnostics, substitution } = this;
    const written = request.body ?? request.bodyFile;
    const isWrite = WRITE_METHODS.some((write) => write === method);
    if (!written) {
      const isCall = method === "POST" && isOperation(options.target?.path.at(-1)?.node);
      const needsInput = isCall && countOf(bodyReader(this.context, options)("{}", {})).errors > 0;
      const needsBody = isWrite && (method !== "POST" || (options.target && !isCall));
      if (needsInput) diagnostics.addAt(request.method, "error", "missing-element", "this operation needs an input");
      if (needsBody) diagnostics.addAt(request.method, "error", "malformed-message", `a ${method} needs a body`);
      return undefined;
    }
    if (method !== undefined && !isWrite) {
      const advice = REQUEST_LINE.test(written.text) ? "; if it is the next request, put ### before it" : "";
      const message = `a ${method} takes no body, so this one is not checked${advice}`;
      diagnostics.addAt(written, "warning", "ignored-body", message);
      return undefined;
    }
    const filled = substitution.fill(written);
    const contentType = request.contentType && substitution.fill(request.contentType);
    diagnostics.add(substitution.takeDiagnostics());
    const readAtTarget = bodyReader(this.context, options);
    const read: BodyReader = (body, more) => {
      if (method) this.checkMediaType(method, contentType, body);
      return readAtTarget(body, more);
    };
    if (request.bodyFile) return substitution.isPlaceholder(filled.text) ? undefined : this.checkBodyFile(filled, read);
    readFilledBody(filled, substitution, diagnostics, read);
    return undefined;
  }

  private async checkBodyFile(path: TracedText, read: BodyReader): Promise<FileReport> {
    const file = isAbsolute(path.text) ? path.text : join(dirname(this.file), path.text.replaceAll("\\", "/"));
    const source = await readRegularFile(file).catch((error: unknown) => {
      throw error instanceof InputFailure ? new SourceError(error.message, path.origin(0)) : error;
    });
    // The path may lead anywhere, so a file that is no payload is not quoted in the report.
    if (!/^[<{[]/.test(rootText(source)))
      throw new SourceError(`${quote(file)} is neither XML nor JSON`, path.origin(0));
    const { diagnostics, omitted } = readBodyFile(source, this.substitution, hasVariables, read);
    if (countOf({ diagnostics }).errors > 0) {
      this.diagnostics.addAt(
        path,
        "error",
        "invalid-value",
        `the body in ${quote(file)} is not valid for this request`,
      );
    }
    return { file, source, diagnostics, omitted };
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
    const refuse = (message: string): void => this.diagnostics.addAt(contentType, "error", "invalid-value", message);
    try {
      const type = bodyType({ method, header: () => contentType.text });
      if (!encoding || (type.encoding === encoding && type.isYangPatch === isPatch)) return;
      const content = `${encoding.toUpperCase()} ${isPatch ? "YANG Patch" : "data"}`;
      refuse(`the Content-Type is ${type.name}, but the body is ${content}; send ${fitting}`);
    } catch (error) {
      if (!refusalOf(error)) throw error;
      refuse(`the Content-Type ${quote(contentType.text)} is not one that ${method} takes; send ${fitting}`);
    }
  }
}

/** A device or a pipe could keep the run waiting. */
async function readRegularFile(file: string): Promise<Uint8Array> {
  let isFile: boolean;
  try {
    isFile = statSync(file).isFile();
  } catch (error) {
    throw unreadable(file, error);
  }
  if (!isFile) throw new InputFailure(file, "it is not a regular file", "unreadable");
  return readInput(file === "-" ? "./-" : file);
}

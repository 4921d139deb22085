// The request files of VS Code's REST Client and of JetBrains' HTTP Client.
import {
  applyEdits,
  concatenate,
  pinned,
  replaceAll,
  SourceError,
  slice,
  type TracedText,
  traced,
  trim,
} from "../../text/traced-text.js";
import type { SavedRequest } from "../request.js";
import { DEFINITION, FileVariables } from "./file-variables.js";

const SEPARATOR = /^###.*/gm;
const LINE = /([^\r\n]*)(?:\r\n?|\n|$)/g;
const COMMENT = /^\s*(#|\/\/)/;
const STATUS_LINE = /^\s*HTTP\/[\d.]+/;
const SCRIPT = /^[<>][ \t]*\{%[\s\S]*?(?:%\}|(?![\s\S]))/gm;
const SCRIPT_FILE = /^<\s/;
const METHOD = /^([A-Za-z]+)[ \t]+(?=\S)/;
const URL_START = /^(?:[a-z]+:\/\/|\/|\{\{|\$|\[|[\w.-]+(?::\d+)?\/)/i;
const URL_CONTINUATION = /^(?:\s*[?&]|\s+\/)/;
const HEADER = /^\s*([^\s:<"]+)\s*:/;
const BODY_FILE = /^<(@([\w-]*))?[ \t]+(?=.+$)/;
/** Response handlers, response references and output redirections. */
const AFTER_BODY = /^(?:>>?!?|<>)[ \t]+\S/;

/** The text between one separator and the next. */
interface Block {
  readonly lines: TracedText[];
  /** Those that run before the request, and those that handle its response. */
  readonly scripts: Record<"<" | ">", string[]>;
}

/** The requests of a file in order. A part that cannot be read gives an error and does not stop the others. */
export function* readHttpFile(text: string): Iterable<SavedRequest | SourceError> {
  const variables = new FileVariables(text);
  for (const { lines, scripts } of blocksOf(text)) {
    const preamble = takeWhile(lines, isPreamble).map((line) => line.text);
    const scope = variables.scopeAfter(preamble, scripts["<"]);
    try {
      // A response that was pasted below its request is a block of its own.
      if (lines[0] && !STATUS_LINE.test(lines[0].text))
        yield { ...readRequest(text, lines, variables.isJetBrains), ...scope };
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      yield error;
    }
    variables.run(scripts[">"]);
  }
}

function* blocksOf(text: string): Iterable<Block> {
  let start = 0;
  for (const separator of text.matchAll(SEPARATOR)) {
    yield blockOf(traced(text.slice(start, separator.index), start));
    start = separator.index + separator[0].length;
  }
  yield blockOf(traced(text.slice(start), start));
}

function blockOf(source: TracedText): Block {
  const scripts: Block["scripts"] = { "<": [], ">": [] };
  const code = replaceAll(source, SCRIPT, ([script]) => {
    scripts[script.startsWith("<") ? "<" : ">"].push(script);
    return "";
  });
  return {
    lines: Array.from(code.text.matchAll(LINE), (line) => traced(line[1] ?? "", code.origin(line.index))),
    scripts,
  };
}

function isPreamble(line: string): boolean {
  return isBlankOrComment(line) || DEFINITION.test(line) || SCRIPT_FILE.test(line);
}

function isBlankOrComment(line: string): boolean {
  return line.trim() === "" || COMMENT.test(line);
}

/** Removes the leading lines that pass a test, and gives them. */
function takeWhile(lines: TracedText[], test: (line: string) => boolean): TracedText[] {
  const count = lines.findIndex((line) => !test(line.text));
  return lines.splice(0, count < 0 ? lines.length : count);
}

function readRequest(
  text: string,
  lines: TracedText[],
  isJetBrains: boolean,
): Omit<SavedRequest, "variables" | "client"> {
  const target = [
    ...lines.splice(0, 1),
    ...takeWhile(lines, (line) => URL_CONTINUATION.test(line) || COMMENT.test(line)),
  ];
  const requestLine = readRequestLine(concatenate(target.filter((line) => !COMMENT.test(line.text)).map(trim)));
  // REST Client also runs curl commands, whose further lines are no headers.
  if (requestLine.method.text === "curl")
    return { ...requestLine, unsupported: "write a curl command as a request line, headers and a body" };
  const headers = takeWhile(lines, (line) => line.trim() !== "" && !AFTER_BODY.test(line));
  return { ...requestLine, contentType: readContentType(headers), ...readBody(text, lines, isJetBrains) };
}

function readRequestLine(line: TracedText): Pick<SavedRequest, "method" | "url"> {
  const [lead = "", method = "GET"] = METHOD.exec(line.text) ?? [];
  if (!lead && !URL_START.test(line.text)) {
    throw new SourceError('expected a request line, such as "GET http://localhost:8181/rests/data"', line.origin(0));
  }
  const version = line.text.search(/\sHTTP\/[\d.]+(?: \(.*\))?$/i);
  const url = trim(slice(line, lead.length, version < 0 ? undefined : version));
  return { method: pinned(method, line.origin(0)), url };
}

function readContentType(headers: readonly TracedText[]): TracedText | undefined {
  let contentType: TracedText | undefined;
  for (const line of headers.filter(({ text }) => !COMMENT.test(text))) {
    const [lead, name] = HEADER.exec(line.text) ?? [];
    if (!lead) throw new SourceError("expected a header; an empty line must come before the body", line.origin(0));
    if (name?.toLowerCase() === "content-type") contentType = trim(slice(line, lead.length));
  }
  return contentType;
}

function readBody(
  text: string,
  rest: TracedText[],
  isJetBrains: boolean,
): Pick<SavedRequest, "body" | "bodyFile" | "unsupported"> {
  const lines = takeWhile(rest, (line) => !AFTER_BODY.test(line));
  takeWhile(lines, isBlankOrComment);
  lines.length = lines.findLastIndex((line) => !isBlankOrComment(line.text)) + 1;
  if (lines.length === 0) return {};
  // A comment line is left out at any indentation, even inside a value.
  const whole = span(text, lines);
  const comments = lines
    .filter((line) => COMMENT.test(line.text))
    .map((line) => ({ start: line.origin(0) - whole.origin(0), end: endOf(line) - whole.origin(0), text: "" }));
  const body = trim(applyEdits(whole, comments));
  const [lead, fillsVariables, encoding] = BODY_FILE.exec(body.text) ?? [];
  if (!lead)
    return lines.some((line) => BODY_FILE.test(line.text))
      ? { unsupported: "the body is put together from a file and other lines" }
      : { body };
  const adviceIfTemplate = fillsVariables || isJetBrains ? undefined : 'write "<@" for "<"';
  return { bodyFile: { ...slice(body, lead.length), encoding, adviceIfTemplate } };
}

function span(text: string, lines: readonly TracedText[]): TracedText {
  const start = lines[0]?.origin(0) ?? 0;
  return traced(text.slice(start, endOf(lines.at(-1))), start);
}

function endOf(line: TracedText | undefined): number {
  return line?.origin(line.text.length) ?? 0;
}

// The request files of VS Code's REST Client and of JetBrains' HTTP Client.
import {
  applyEdits,
  pinned,
  replaceAll,
  SourceError,
  slice,
  type TracedText,
  traced,
  trim,
} from "../text/traced-text.js";
import type { SavedRequest } from "./request.js";

const SEPARATOR = /^###.*/gm;
const LINE = /([^\r\n]*)(?:\r\n?|\n|$)/g;
const LINE_BREAK = /(?<![ \t])[ \t]*[\r\n]\s*/g;
const COMMENT = /^\s*(#|\/\/)/;
const DEFINITION = /^\s*@([^\s=]+)\s*=(.*)$/;
const SCRIPT = /^[<>][ \t]*\{%[\s\S]*?(?:%\}|(?![\s\S]))/gm;
const SCRIPT_FILE = /^<\s/;
const METHOD = /^([A-Za-z]+)[ \t]+(?=\S)/;
const URL_START = /^(?:[a-z]+:\/\/|\/|\{\{|\$|\[|[\w.-]+(?::\d+)?\/)/i;
const URL_CONTINUATION = /^(?:\s*[?&]|\s+\/)/;
const HEADER = /^\s*([^\s:<"]+)\s*:/;
const BODY_FILE = /^<(?:@[\w-]*)?[ \t]+(?=.+$)/;
/** Response handlers, response references and output redirections. */
const AFTER_BODY = /^(?:>>?!?|<>)[ \t]+\S/;

/** The requests of a file in order. A part that cannot be read gives an error and does not stop the others. */
export function* readHttpFile(text: string): Iterable<SavedRequest | SourceError> {
  // A variable holds in the whole file; where it is set more than once, the latest setting so far counts.
  let variables = firstDefinitions(text);
  for (const lines of blocksOf(text)) {
    const defined = takeDefinitions(lines);
    if (defined.some(([name, value]) => variables.get(name) !== value)) variables = new Map([...variables, ...defined]);
    try {
      if (lines.length > 0) yield { ...readRequest(text, lines), variables };
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      yield error;
    }
  }
}

function firstDefinitions(text: string): Map<string, string> {
  const variables = new Map<string, string>();
  for (const lines of blocksOf(text)) {
    for (const [name, value] of takeDefinitions(lines)) if (!variables.has(name)) variables.set(name, value);
  }
  return variables;
}

/** The lines between one separator and the next. */
function* blocksOf(text: string): Iterable<TracedText[]> {
  let start = 0;
  for (const separator of text.matchAll(SEPARATOR)) {
    yield linesOf(traced(text.slice(start, separator.index), start));
    start = separator.index + separator[0].length;
  }
  yield linesOf(traced(text.slice(start), start));
}

function linesOf(block: TracedText): TracedText[] {
  const code = replaceAll(block, SCRIPT, () => "");
  return Array.from(code.text.matchAll(LINE), (line) => traced(line[1] ?? "", code.origin(line.index)));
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

/** Removes what comes before the request line, and gives the variables that it sets. */
function takeDefinitions(lines: TracedText[]): [string, string][] {
  return takeWhile(lines, isPreamble).flatMap(({ text }) => {
    const [, name, value = ""] = DEFINITION.exec(text) ?? [];
    return name === undefined ? [] : [[name, value.trim()] as [string, string]];
  });
}

function readRequest(text: string, lines: TracedText[]): Omit<SavedRequest, "variables"> {
  const target = [...lines.splice(0, 1), ...takeWhile(lines, (line) => URL_CONTINUATION.test(line))];
  const requestLine = readRequestLine(trim(replaceAll(span(text, target), LINE_BREAK, () => "")));
  // REST Client also runs curl commands, whose further lines are no headers.
  if (requestLine.method.text === "curl") return requestLine;
  const headers = takeWhile(lines, (line) => line.trim() !== "" && !AFTER_BODY.test(line));
  return { ...requestLine, contentType: readContentType(headers), ...readBody(text, lines) };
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

function readBody(text: string, rest: TracedText[]): Pick<SavedRequest, "body" | "bodyFile"> {
  const lines = takeWhile(rest, (line) => !AFTER_BODY.test(line));
  takeWhile(lines, isBlankOrComment);
  lines.length = lines.findLastIndex((line) => !isBlankOrComment(line.text)) + 1;
  if (lines.length === 0) return {};
  // The clients leave out comment lines that start at the margin.
  const whole = span(text, lines);
  const comments = lines
    .filter((line) => /^(#|\/\/)/.test(line.text))
    .map((line) => ({ start: line.origin(0) - whole.origin(0), end: endOf(line) - whole.origin(0), text: "" }));
  const body = trim(applyEdits(whole, comments));
  const [lead] = BODY_FILE.exec(body.text) ?? [];
  return lead ? { bodyFile: slice(body, lead.length) } : { body };
}

function span(text: string, lines: readonly TracedText[]): TracedText {
  const start = lines[0]?.origin(0) ?? 0;
  return traced(text.slice(start, endOf(lines.at(-1))), start);
}

function endOf(line: TracedText | undefined): number {
  return line?.origin(line.text.length) ?? 0;
}

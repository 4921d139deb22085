// The request files of VS Code's REST Client and of JetBrains' HTTP Client.
import { applyEdits, pinned, replaceAll, SourceFault, slice, type TracedText, traced, trim } from "../traced-text.js";
import type { SavedRequest } from "./request.js";

const SEPARATOR = /^###.*/gm;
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

/** The requests of a file in order. A part that cannot be read gives a fault and does not stop the others. */
export function readHttpFile(text: string): (SavedRequest | SourceFault)[] {
  const blocks = splitBlocks(text).map(linesOf);
  const preambles = blocks.map((lines) => takeWhile(lines, isPreamble));
  // A variable holds in the whole file; where it is set more than once, the latest setting so far counts.
  let variables = new Map(preambles.flatMap(definitions).reverse());
  return blocks.flatMap((lines, index) => {
    const defined = definitions(preambles[index] ?? []);
    if (defined.length > 0) variables = new Map([...variables, ...defined]);
    try {
      return lines.length > 0 ? { ...readRequest(text, lines), variables } : [];
    } catch (error) {
      if (error instanceof SourceFault) return error;
      throw error;
    }
  });
}

function splitBlocks(text: string): TracedText[] {
  const blocks: TracedText[] = [];
  let start = 0;
  for (const separator of text.matchAll(SEPARATOR)) {
    blocks.push(traced(text.slice(start, separator.index), start));
    start = separator.index + separator[0].length;
  }
  return [...blocks, traced(text.slice(start), start)];
}

function linesOf(block: TracedText): TracedText[] {
  const code = replaceAll(block, SCRIPT, () => "");
  return [...code.text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)].map((line) =>
    traced(line[1] ?? "", code.origin(line.index)),
  );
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

function definitions(lines: readonly TracedText[]): [string, string][] {
  return lines.flatMap(({ text }) => {
    const [, name, value = ""] = DEFINITION.exec(text) ?? [];
    return name === undefined ? [] : [[name, value.trim()] as [string, string]];
  });
}

function readRequest(text: string, lines: TracedText[]): Omit<SavedRequest, "variables"> {
  const target = [...lines.splice(0, 1), ...takeWhile(lines, (line) => URL_CONTINUATION.test(line))];
  const requestLine = readRequestLine(trim(replaceAll(span(text, target), /[ \t]*[\r\n]\s*/g, () => "")));
  const headers = takeWhile(lines, (line) => line.trim() !== "" && !AFTER_BODY.test(line));
  return { ...requestLine, contentType: readContentType(headers), ...readBody(text, lines) };
}

function readRequestLine(line: TracedText): Pick<SavedRequest, "method" | "url"> {
  const [lead = "", method = "GET"] = METHOD.exec(line.text) ?? [];
  if (!lead && !URL_START.test(line.text)) {
    throw new SourceFault('expected a request line, such as "GET http://localhost:8181/rests/data"', line.origin(0));
  }
  const version = line.text.search(/\sHTTP\/[\d.]+(?: \(.*\))?$/i);
  const url = trim(slice(line, lead.length, version < 0 ? undefined : version));
  return { method: pinned(method, line.origin(0)), url };
}

function readContentType(headers: readonly TracedText[]): TracedText | undefined {
  let contentType: TracedText | undefined;
  for (const line of headers.filter(({ text }) => !COMMENT.test(text))) {
    const [lead, name] = HEADER.exec(line.text) ?? [];
    if (!lead) throw new SourceFault("expected a header; an empty line must come before the body", line.origin(0));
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

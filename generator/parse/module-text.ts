// The YANG text in a file, which may still have a get-schema reply (RFC 6022) around it.
import { parseJson, XmlScanner } from "../../runtime/yang/syntax.js";
import { decodeText, quote, TextError, toUtf8 } from "../../runtime/yang/text.js";
import { catching, fail, ModelError, wholeOf } from "../model-error.js";

const YIN_NAMESPACE = "urn:ietf:params:xml:ns:yang:yin:1";
/** The marks of both NETCONF framings (RFC 6242), which a saved session keeps. */
const FRAMING = /\]\]>\]\]>\s*$|\r?\n##\s*$|(?:^|\r?\n)#\d+\r?\n/g;

export function moduleText(bytes: Uint8Array, file: string): string {
  return placingErrors(file, () => withoutReply(decodeText(bytes), file));
}

/** The same, but what cannot be decoded or unwrapped is read as UTF-8, with U+FFFD for bytes that are not. */
export function looseModuleText(bytes: Uint8Array, file: string): string {
  const text = catching(() => moduleText(bytes, file));
  return text instanceof ModelError ? new TextDecoder().decode(bytes) : text;
}

/** Turns an error in a file's encoding or syntax into a model error. */
export function placingErrors<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    return fail({ position: { file, line: error.line, column: error.column } }, error.message);
  }
}

export function jsonIn(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The engine's parser knows the line and column, but gives long arrays in a form of its own.
    placingErrors(file, () => parseJson(toUtf8(text)));
    return fail(wholeOf(file), `this is no valid JSON: ${(error as Error).message}`);
  }
}

export function withoutFraming(reply: string): string {
  return reply.replace(FRAMING, "").trimStart();
}

function withoutReply(text: string, file: string): string {
  if (/^\s*(?:#\d+\s+)?</.test(text)) return fromXml(withoutFraming(text), file);
  return /^\s*\{\s*"/.test(text) ? fromJson(text, file) : text;
}

function fromXml(xml: string, file: string): string {
  const bytes = toUtf8(xml);
  const scanner = new XmlScanner(bytes);
  const open: string[] = [];
  const texts = new Map<string, string>();
  scanner.run({
    open(name, namespace) {
      if (namespace === YIN_NAMESPACE || (name === "module" && open.length === 0)) {
        fail(wholeOf(file), "this is XML; modules must be in YANG syntax, not YIN");
      }
      open.push(name);
      if (name !== "data" || texts.has(name)) return;
      // Blank lines keep the module's line numbers those of the file.
      texts.set(name, "\n".repeat(bytes.subarray(0, scanner.end).filter((byte) => byte === 0x0a).length));
    },
    text(text) {
      const name = open.at(-1) ?? "";
      texts.set(name, (texts.get(name) ?? "") + text);
    },
    close: () => void open.pop(),
  });
  const refusal = texts.get("error-message") ?? texts.get("error-tag");
  if (refusal !== undefined)
    fail(wholeOf(file), `this is a server's error reply, not a module: ${quote(refusal.trim())}`);
  return texts.get("data") ?? fail(wholeOf(file), "this is XML, but no get-schema reply");
}

/** RESTCONF's form of the reply. */
function fromJson(json: string, file: string): string {
  let value: unknown = jsonIn(json, file);
  for (const wanted of ["output", "data"]) {
    const members = typeof value === "object" && value !== null ? Object.entries(value) : [];
    value = members.find(([name]) => name.split(":").at(-1) === wanted)?.[1];
  }
  return typeof value === "string" ? value : fail(wholeOf(file), "this is JSON, but no get-schema reply");
}

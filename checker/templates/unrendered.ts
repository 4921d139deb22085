import type { Diagnostic } from "../../runtime/yang/data.js";
import { findTemplateMark } from "../../runtime/yang/payloads.js";
import { decodeText, TextError } from "../../runtime/yang/text.js";
import { LineIndex } from "../text/traced-text.js";

/** A larger file is a dump and no template, and is not searched for variables. */
const LARGEST_TEMPLATE = 16 << 20;
/** Every valid payload is searched for marks, so this must cost next to nothing. */
const LARGEST_SEARCHED = 1 << 20;

/** The text of a file that may be a template. */
export function templateText(bytes: Uint8Array): string | undefined {
  try {
    return bytes.length > LARGEST_TEMPLATE ? undefined : decodeText(bytes);
  } catch (error) {
    // Reading the bytes reports it.
    if (error instanceof TextError) return undefined;
    throw error;
  }
}

/** A template whose marks are all inside strings passes for valid data, although what it renders to is not known. */
export function templateNote(bytes: Uint8Array): Diagnostic | undefined {
  const text = bytes.length > LARGEST_SEARCHED ? undefined : templateText(bytes);
  if (text === undefined || !/\{[{%]/.test(text)) return undefined;
  const mark = findTemplateMark(text);
  const position = mark && new LineIndex(text).positionOf(mark.index);
  return (
    mark && { severity: "info", tag: "not-checked", path: "", ...position, message: `not checked: ${mark.message}` }
  );
}

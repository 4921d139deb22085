// A template that was never rendered fails in many ways, all for one cause.
import type { Diagnostic } from "../data/diagnostics.js";
import type { CheckResult, ReadOptions } from "../document/check-placed.js";
import { resultWith } from "../report/report.js";
import { offsetsAt } from "../text/position.js";
import { quote } from "../text/printable.js";

/** Jinja's, which Ansible, Helm and most others share; ERB's; and a shell's or Robot Framework's variable. */
const TEMPLATE_MARK =
  /\{%[^\n]{0,200}?%\}|\{\{[^\n{}]{1,200}\}\}|\{#[^\n]{0,200}?#\}|<%[^\n]{0,200}?%>|\$\{[\w.:-]{1,100}\}/g;

export interface TemplateMark {
  /** In UTF-16 code units. */
  readonly index: number;
  readonly message: string;
}

/** The first mark of a template in a text, other than a placeholder. */
export function findTemplateMark(text: string, isPlaceholder?: (text: string) => boolean): TemplateMark | undefined {
  for (const { 0: mark, index } of text.matchAll(TEMPLATE_MARK)) {
    if (isPlaceholder?.(mark)) continue;
    const kind = mark.startsWith("{") ? "Jinja or similar template" : "template";
    return { index, message: `${quote(mark)} is part of an unrendered ${kind}; render it first, and check the result` };
  }
  return undefined;
}

/** How much of the text on either side of a syntax error is searched. */
const NEARBY_BYTES = 200;

/** Gives one error in place of all, where one of them is at a template's mark. */
export function withTemplateError(
  result: CheckResult,
  bytes: Uint8Array | undefined,
  { isPlaceholder }: ReadOptions,
): CheckResult {
  const textOf = (error: Diagnostic): string => {
    if (error.tag !== "malformed-message" || !bytes) return error.value ?? error.message;
    const [offset = 0] = offsetsAt(bytes, [error]);
    const around = [
      bytes.subarray(Math.max(0, offset - NEARBY_BYTES), offset),
      bytes.subarray(offset, offset + NEARBY_BYTES),
    ];
    const [before = "", after = ""] = around.map((part) => new TextDecoder().decode(part));
    return before.split(/[\r\n]/).at(-1)! + after.split(/[\r\n]/)[0]!;
  };
  for (const error of result.diagnostics) {
    const mark = error.severity === "error" && findTemplateMark(textOf(error), isPlaceholder);
    if (!mark) continue;
    const { severity, tag, path, line, column } = error;
    return resultWith([{ severity, tag, path, ...(line && { line, column }), message: mark.message }]);
  }
  return result;
}

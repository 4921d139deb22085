// A template that was never rendered fails in many ways, all for one cause.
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

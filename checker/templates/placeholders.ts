import { applyEdits, type Edit, replaceAll, type TracedText } from "../text/traced-text.js";

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|(?:\{\{[\w.$-]+\}\}|[^\s"{}[\],:])+|\S/g;
const XML_TEXT = /(?<=(<[^<>]*>))[^<>]+(?=<(\/?))/g;

/** A body that can be parsed although some of its variables have no value. */
export interface ParsableBody {
  readonly body: TracedText;
  /** Set when a variable stood for whole nodes, so that nothing can be called missing. */
  readonly partial: boolean;
}

/** Quotes a placeholder that stands for a JSON value, and drops one that stands for members or elements. */
export function makeParsable(body: TracedText, isPlaceholder: (text: string) => boolean): ParsableBody {
  if (!isPlaceholder(body.text)) return { body, partial: false };
  return body.text.trimStart().startsWith("<") ? parsableXml(body, isPlaceholder) : parsableJson(body, isPlaceholder);
}

function parsableXml(source: TracedText, isPlaceholder: (text: string) => boolean): ParsableBody {
  let partial = false;
  const body = replaceAll(source, XML_TEXT, ([text, tagBefore = "", closesNext]) => {
    const isWholeContent = closesNext && !/^<[/!?]|\/>$/.test(tagBefore);
    if (isWholeContent || !isPlaceholder(text) || text.replace(/\{\{.*?\}\}/g, "").trim()) return undefined;
    partial = true;
    return "";
  });
  return { body, partial };
}

function parsableJson(source: TracedText, isPlaceholder: (text: string) => boolean): ParsableBody {
  const tokens = [...source.text.matchAll(JSON_TOKEN)];
  const open: string[] = [];
  const edits: Edit[] = [];
  let partial = false;
  for (const [index, { 0: token, index: start }] of tokens.entries()) {
    if (token === "{" || token === "[") open.push(token);
    else if (token === "}" || token === "]") open.pop();
    if (token.startsWith('"') || !isPlaceholder(token)) continue;
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    const end = start + token.length;
    if (open.at(-1) !== "{" || before?.[0] === ":") {
      edits.push({ start, end, text: JSON.stringify(token) });
      continue;
    }
    partial = true;
    const commaBeforeIsFree = before?.[0] === "," && before.index >= (edits.at(-1)?.end ?? 0);
    if (commaBeforeIsFree && !after?.[0].startsWith('"')) edits.push({ start: before.index, end, text: "" });
    else edits.push({ start, end: after?.[0] === "," ? after.index + 1 : end, text: "" });
  }
  return { body: applyEdits(source, edits), partial };
}

// The value of a double-quoted string (RFC 7950 section 6.1.3).

const TAB = " ".repeat(8);
const LOW_SURROGATE = /[\udc00-\udfff]/g;
const ESCAPES = new Map([
  ["n", "\n"],
  ["t", "\t"],
  ['"', '"'],
  ["\\", "\\"],
]);

/** `raw` is what stands between the quotes, and `quoteOffset` is the place of the first in `text`. */
export function valueOfDoubleQuoted(raw: string, text: string, quoteOffset: number): string {
  const value = raw.includes("\n")
    ? removeLayout(raw, text.slice(text.lastIndexOf("\n", quoteOffset) + 1, quoteOffset + 1))
    : raw;
  return value.includes("\\") ? replaceEscapes(value) : value;
}

/** Drops the layout of a string that spans lines. `lead` is its first line up to and including the opening quote. */
function removeLayout(raw: string, lead: string): string {
  const indent = lead.replaceAll("\t", TAB).replace(LOW_SURROGATE, "").length;
  const lines = raw.split("\n");
  return lines
    .map((line, index) => (index < lines.length - 1 ? withoutTrailingBlanks(line) : line))
    .map((line, index) => (index > 0 ? withoutIndent(line, indent) : line))
    .join("\n");
}

function withoutTrailingBlanks(line: string): string {
  let end = line.length;
  while (line[end - 1] === " " || line[end - 1] === "\t") end--;
  return line.slice(0, end);
}

function withoutIndent(line: string, indent: number): string {
  let width = 0;
  let start = 0;
  for (; width < indent && (line[start] === " " || line[start] === "\t"); start++) {
    width += line[start] === " " ? 1 : TAB.length;
  }
  return " ".repeat(Math.max(0, width - indent)) + line.slice(start);
}

/** An unknown escape keeps its backslash. */
function replaceEscapes(text: string): string {
  return text.replace(/\\(.)/gs, (escape, character: string) => ESCAPES.get(character) ?? escape);
}

export function firstUnknownEscape(raw: string): { offset: number; text: string } | undefined {
  for (let offset = raw.indexOf("\\"); offset >= 0; offset = raw.indexOf("\\", offset + 2)) {
    if (!ESCAPES.has(raw.charAt(offset + 1))) return { offset, text: raw.slice(offset, offset + 2) };
  }
  return undefined;
}

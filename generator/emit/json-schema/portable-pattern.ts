// JSON Schema's patterns are ECMAScript's in name, but validators use their own language's. These rewrites keep to
// what Python, Java, PCRE and ECMAScript with the `u` flag all read alike.
import { perText } from "../collections.js";

/** A class, an escape, the start or end of a group, or the anchor at the end. */
const TOKEN = /\[(?:\\.|[^\\\]])*\]|\\u\{\w+\}|\\.|\(\?[:!]|[()$]/gs;
/** Python warns of `&&` and `~~`, which may become operators. */
const CLASS_TOKEN = /\\[pPu]\{\w+\}|\\.|[&~]/gs;
/**
 * Characters whose category is the same in every version of Unicode from 15 on: Latin (but for U+0295), Greek,
 * Cyrillic, Arabic, kana, the common Han ideographs and Hangul.
 */
const SETTLED = [
  [0, 0x294],
  [0x296, 0x52f],
  [0x600, 0x6ff],
  [0x3041, 0x3096],
  [0x30a0, 0x30ff],
  [0x4e00, 0x9fff],
  [0xac00, 0xd7a3],
] as const;
const UNSETTLED = SETTLED.map(([, last], index) => range(last + 1, (SETTLED[index + 1]?.[0] ?? 0x110000) - 1)).join("");

/**
 * The source of one of our RegExps in portable syntax. A Unicode category becomes its settled characters, and every
 * other one gets the benefit of the doubt: the whole list would change with the version of Node, and the SDK with it.
 * `isInverted` says that a match makes a value invalid.
 */
export function portablePattern(source: string, isInverted: boolean = false): string {
  /** For each open group, whether matching more in it lets more values pass. */
  const lenient = [!isInverted];
  return source.replace(TOKEN, (token) => {
    const isLenient = lenient.at(-1)!;
    if (token.startsWith("[")) return portableClass(token, isLenient !== token.startsWith("[^"));
    if (token.startsWith("(")) lenient.push(token === "(?!" ? !isLenient : isLenient);
    else if (token === ")") lenient.pop();
    // Elsewhere `$` also matches before a last line break.
    return token === "$" ? "$(?!\\n)" : portableEscape(token);
  });
}

function portableClass(source: string, isWide: boolean): string {
  return source.replace(CLASS_TOKEN, (token) => {
    if (token.length === 1) return character(token.charCodeAt(0));
    if (!/^\\p/i.test(token)) return portableEscape(token);
    // A class may not be empty, and no YANG string holds a NUL.
    return categoryMembers(token) + (isWide ? UNSETTLED : "") || character(0);
  });
}

function portableEscape(token: string): string {
  return token.startsWith("\\u{") ? character(Number.parseInt(token.slice(3, -1), 16)) : token;
}

const categoryMembers = perText((escape): string =>
  SETTLED.flatMap(([first, last]) => {
    const characters = Array.from({ length: last - first + 1 }, (_, index) => String.fromCharCode(first + index));
    const runs = characters.join("").matchAll(new RegExp(`${escape}+`, "gu"));
    return Array.from(runs, ({ 0: run, index }) => range(first + index, first + index + run.length - 1));
  }).join(""),
);

function range(first: number, last: number): string {
  return first === last ? character(first) : `${character(first)}-${character(last)}`;
}

/** Beyond U+FFFF the languages share no escape, so the character stands for itself. */
function character(code: number): string {
  const text = String.fromCodePoint(code);
  return code > 0xffff || /[0-9A-Za-z]/.test(text) ? text : `\\u${code.toString(16).padStart(4, "0")}`;
}

// JSON Schema's patterns are ECMAScript's in name, but validators use their own language's. These rewrites keep to
// what Python, Java, PCRE and ECMAScript with the `u` flag all read alike.
import { perText } from "../collections.js";

/** A class, an escape, the start or end of a group, or the anchor at the end. */
const TOKEN = /\[(?:\\.|[^\\\]])*\]|\\u\{\w+\}|\\.|\(\?[:!]|[()$]/gs;
/** Python warns of `&&` and `~~`, which may become operators. */
const CLASS_TOKEN = /\\[pPu]\{\w+\}|\\.|[&~]/gs;
const LAST_EXACT = 0xff;
const BEYOND_EXACT = `${character(LAST_EXACT + 1)}-${character(0x10ffff)}`;

/**
 * The source of one of our RegExps in portable syntax. A Unicode category becomes its characters up to U+00FF, and
 * every later one gets the benefit of the doubt: the whole list would change with the Unicode version of Node, and
 * the SDK with it. `isInverted` says that a match makes a value invalid.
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
    return categoryMembers(token) + (isWide ? BEYOND_EXACT : "") || character(0);
  });
}

function portableEscape(token: string): string {
  return token.startsWith("\\u{") ? character(Number.parseInt(token.slice(3, -1), 16)) : token;
}

const categoryMembers = perText((escape): string => {
  const firstCharacters = String.fromCharCode(...Array.from({ length: LAST_EXACT + 1 }, (_, code) => code));
  const runs = firstCharacters.matchAll(new RegExp(`${escape}+`, "gu"));
  return Array.from(runs, ({ 0: run, index }) =>
    run.length === 1 ? character(index) : `${character(index)}-${character(index + run.length - 1)}`,
  ).join("");
});

/** Beyond U+FFFF the languages share no escape, so the character stands for itself. */
function character(code: number): string {
  const text = String.fromCodePoint(code);
  return code > 0xffff || /[0-9A-Za-z]/.test(text) ? text : `\\u${code.toString(16).padStart(4, "0")}`;
}

import { unicodeEscape } from "../text/printable.js";
import { ILLEGAL_CHARACTER } from "../types/strings.js";

const NAMED: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const NEEDS_CARE = /[^\x20-\x25\x27-\x3b\x3d\x3f-\x7e]|^ /;
const ILLEGAL = new RegExp(ILLEGAL_CHARACTER.source, "gu");

function reference(character: string): string {
  return NAMED[character] ?? `&#${character.charCodeAt(0)};`;
}

/** Valid data holds no character that XML cannot carry; in any other text, such a one is spelt out. */
function legible(text: string): string {
  return text.replace(ILLEGAL, unicodeEscape);
}

export function escapeText(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  // Some readers take an element that holds only white space for an empty one.
  return legible(text).replace(text.trim() === "" ? /[ \t\r\n]/g : /[&<>\r]/g, reference);
}

export function escapeAttribute(text: string): string {
  return legible(text).replace(/[&<>"\t\r\n]/g, reference);
}

/** The prefix that stands for a module in the XML that we write. */
export function prefixOf(module: string): string {
  return /^_*xml/i.test(module) ? `_${module}` : module;
}

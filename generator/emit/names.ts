// YANG names as TypeScript names and file names. Each encoding can be read back, so two names never meet.
import { groupBy } from "./collections.js";

/** The files of an SDK that belong to no module, without their extensions. */
const OWN_FILES = ["checks", "index", "model", "paths"];

const RESERVED_WORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export exports
  extends false finally for function if implements import in instanceof interface let new null package private
  protected public require return static super switch this throw true try typeof undefined var void while with yield
  any bigint boolean infer keyof never number object readonly string symbol unique unknown
  globalThis model paths then yang`.split(/\s+/),
);

const PUNCTUATION: Readonly<Record<string, string>> = { "-": "__", _: "$_", ".": "$d" };

/**
 * `mvpn-route` is `MvpnRoute` and `as-4` is `As_4`. Whatever else a name holds is spelled out: `$` before capitals,
 * `__` for a hyphen that starts no word, `$_` for an underscore and `$d` for a dot.
 */
export function pascalCase(name: string): string {
  return name.replace(/(?:^|(?<![A-Z])-)([a-z])|-(\d)|([A-Z]+)|[-_.]/g, (match, letter, digit, capitals) => {
    if (letter) return (letter as string).toUpperCase();
    if (digit) return `_${digit}`;
    return capitals ? `$${capitals}` : PUNCTUATION[match]!;
  });
}

/** The name of a node from the JSON member names that lead to it. `$$` stands for the colon. */
export function pathName(members: readonly string[]): string {
  return members.map((member) => member.split(":").map(pascalCase).join("$$")).join("_");
}

/** The name under which a module's file is imported, and exported from the index. */
export function moduleIdentifier(module: string): string {
  const name = pascalCase(module).replace(/^[A-Z]/, (letter) => letter.toLowerCase());
  return RESERVED_WORDS.has(name) ? `${name}$` : name;
}

/**
 * Each module's file name without its extension. A dot becomes `+`, as `a.d.ts` would be a declaration file. Names that
 * are ours, or that a file system would confuse, get the positions of their capitals as a suffix.
 */
export function fileStems(modules: readonly string[]): Map<string, string> {
  const spellings = groupBy(modules, (module) => module.toLowerCase());
  const stemOf = (module: string): string => {
    const folded = module.toLowerCase();
    const hasTwin = module !== folded && spellings.get(folded)!.length > 1;
    const capitals = Array.from(module.matchAll(/[A-Z]/g), (match) => match.index);
    return module.replaceAll(".", "+") + (hasTwin || OWN_FILES.includes(folded) ? `~${capitals.join("-")}` : "");
  };
  return new Map(modules.map((module) => [module, stemOf(module)]));
}

/** A name for something private to a generated file. It is readable but not unique. */
export function localName(name: string): string {
  const words = name.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const joined = words.map((word, index) => (index === 0 ? word : word[0]!.toUpperCase() + word.slice(1))).join("");
  return /^[a-z]/.test(joined) ? joined : `node${joined}`;
}

/** The order of code units, which no locale changes. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}

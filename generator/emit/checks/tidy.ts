// Rewrites of the code that ajv prints with `lines: true`. A string there holds no line break, so a pattern that is
// anchored at the start of a line never matches text from a module.
import { printable } from "../../../runtime/yang/text.js";

const REPORTING: readonly (readonly [RegExp, string])[] = [
  [/(^|return )(function validate\d+)\(data, \{instancePath.*$/gm, "$1$2(data){"],
  [/^let vErrors = null;\n/gm, ""],
  [/^validate\d+\.errors = .*\n/gm, ""],
  [/^const err\d+ = .*\nif\(vErrors === null\)\{\n.*\n\}\nelse \{\n.*\n\}\n/gm, ""],
  [/^if\(vErrors !== null\)\{\nif\(_errs\d+\)\{\n.*\n\}\nelse \{\n.*\n\}\n\}\n/gm, ""],
];

/** The same verdicts, without the error objects that nobody reads. */
export function withoutReports(code: string): string {
  return rewrite(code, REPORTING);
}

const DECLARATIONS: readonly (readonly [RegExp, string])[] = [
  [/^"use strict";\n/, ""],
  [/^(?:export const \w+ = validate\d+|const schema\d+ = .*);\n/gm, ""],
  [/^(const func\d+ = )require\("ajv\/dist\/runtime\/ucs2length"\)\.default;/gm, "$1countCharacters;"],
  [/^(const pattern\d+ = )(?=new RegExp)/gm, "$1/* @__PURE__ */ "],
  [/^function (validate\d+)\(data\)\{/gm, "export function $1(data: any): boolean {"],
];
/** A string matches too, so that nothing inside one is taken for a name. */
const NUMBERED_NAME = /"(?:[^"\\]|\\.)*"|\b(?:validate|pattern)\d+\b/g;

/** Standalone code as a TypeScript module. `names` replaces ajv's numbered names, which shift at every change. */
export function readable(standalone: string, names: ReadonlyMap<string, string>): string {
  const code = rewrite(withoutReports(standalone), DECLARATIONS).replace(/.+/g, printable);
  const allNames = new Map([...names, ...patternNames(code, names)]);
  return code
    .replace(NUMBERED_NAME, (name) => allNames.get(name) ?? name)
    .split(/^(?=export function )/m)
    .map((part) => indented(withoutErrorCount(part)))
    .join("");
}

/** A pattern is declared just before the first function that uses it, and is named after that. */
function patternNames(code: string, names: ReadonlyMap<string, string>): [string, string][] {
  const runs = code.matchAll(/((?:^const .*\n|^\n)+)export function (\w+)/gm);
  return [...runs].flatMap(([, declarations = "", owner = ""]) =>
    (declarations.match(/(?<=^const )pattern\d+/gm) ?? []).map((pattern, index): [string, string] => [
      pattern,
      `${names.get(owner)}_pattern${index + 1}`,
    ]),
  );
}

/** Only `anyOf` and `not` count errors. A function with neither returns at the first, so its count is always 0. */
function withoutErrorCount(code: string): string {
  if (/^errors\+\+;$/m.test(code)) return code;
  return code
    .replace(
      /^(?:let errors = 0|const _errs\d+ = errors|var valid\d+ = _errs\d+ === errors|var valid\d+ = true);\n/gm,
      "",
    )
    .replace(/^if\(!valid\d+\)\{\nbreak;\n\}\n/gm, "")
    .replace(/^if\((?:errors === (?:0|_errs\d+)|valid\d+)\)\{$/gm, ALWAYS)
    .replace(/^return errors === 0;$/m, "return true;");
}

const ALWAYS = "if(true){";

/** Indents the blocks, and unwraps those that are always entered. */
function indented(code: string): string {
  const open: string[] = [];
  const lines: string[] = [];
  for (const line of code
    .replace(/^(if\(.*\))\{\n(return false;|errors\+\+;)\n\}\n(?!else)/gm, "$1 $2\n")
    .split("\n")) {
    const closed = line === "}" ? open.pop() : undefined;
    const depth = open.filter((opener) => opener !== ALWAYS).length;
    if (line.endsWith("{")) open.push(line);
    if (line !== ALWAYS && closed !== ALWAYS) lines.push(line && "  ".repeat(depth) + line);
  }
  return lines.join("\n").replaceAll("\n\n\n", "\n\n");
}

function rewrite(code: string, rules: readonly (readonly [RegExp, string])[]): string {
  return rules.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), code);
}

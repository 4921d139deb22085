// The syntax of an instance-identifier. `path/instance-path.ts` holds one against the schema.

import { splitName } from "../data/values.js";
import { quote } from "../text/printable.js";
import { Mismatch, type TypeRules, type ValueScope } from "./contract.js";

export interface WrittenName {
  readonly prefix: string | undefined;
  readonly name: string;
}

export interface WrittenStep extends WrittenName {
  /** A leaf-list entry is named by the key ".". */
  readonly keys: readonly (WrittenName & { readonly value: string })[];
  readonly position?: number;
}

const NAME = String.raw`[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?`;
const STEP = new RegExp(`/(${NAME})`, "y");
const PREDICATE = new RegExp(String.raw`\[\s*(?:([1-9]\d*)|(${NAME}|\.)\s*=\s*('[^']*'|"[^"]*"))\s*\]`, "y");

export function parseSteps(text: string): WrittenStep[] | Mismatch {
  const steps: WrittenStep[] = [];
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  for (let step = take(STEP); step; step = take(STEP)) {
    const keys: (WrittenName & { value: string })[] = [];
    let position: number | undefined;
    for (let predicate = take(PREDICATE); predicate; predicate = take(PREDICATE)) {
      const [, index, key = "", literal = ""] = predicate;
      if (position !== undefined || (index && keys.length > 0)) return new Mismatch("a position must stand alone");
      if (index) position = Number(index);
      else keys.push({ ...writtenName(key), value: literal.slice(1, -1) });
    }
    steps.push({ ...writtenName(step[1]!), keys, position });
  }
  return at === text.length && at > 0 ? steps : new Mismatch(`it cannot be read from character ${at + 1}`);
}

/** Whether a path in JSON's form names a module where it could have been left out. */
export function repeatsModule(text: string): boolean {
  const steps = parseSteps(text);
  let module: string | undefined;
  for (const { prefix, keys } of steps instanceof Mismatch ? [] : steps) {
    if (prefix === module || keys.some((key) => key.prefix !== undefined)) return true;
    module = prefix ?? module;
  }
  return false;
}

function writtenName(text: string): WrittenName {
  const [prefix, name] = splitName(text);
  return { prefix, name };
}

export function predicate(key: string, value: string): string {
  return value.includes("'") ? `[${key}="${value}"]` : `[${key}='${value}']`;
}

export const instanceIdentifierRules: TypeRules = {
  describe: () => "an absolute path to one node, such as /module:list[key='value']/leaf",
  fromText: (text, scope) => (scope.canonicalPath ? scope.canonicalPath(text) : withModuleNames(text, scope)),
};

/** For a path that there is no schema to hold against, such as a module's `default`. */
export function withModuleNames(text: string, scope: ValueScope): string | Mismatch {
  const steps = parseSteps(text);
  if (steps instanceof Mismatch) return steps;
  let path = "";
  let parentModule: string | undefined;
  for (const { prefix, name, keys, position } of steps) {
    const module = prefix === undefined ? (parentModule ?? scope.module) : scope.moduleOf(prefix);
    if (module === undefined) return new Mismatch(`${quote(name)} is in no known module`);
    path += module === parentModule ? `/${name}` : `/${module}:${name}`;
    path += position === undefined ? keys.map((key) => predicate(key.name, key.value)).join("") : `[${position}]`;
    parentModule = module;
  }
  return path;
}

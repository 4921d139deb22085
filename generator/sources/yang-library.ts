// Reads a YANG library (RFC 8525, or RFC 7895's `modules-state`), in JSON or XML and in whatever reply holds it.
import { XmlScanner } from "../../runtime/yang/syntax.js";
import { decodeText, quote, toUtf8 } from "../../runtime/yang/text.js";
import { fail, wholeOf } from "../model-error.js";
import { jsonIn, placingErrors, withoutFraming } from "../parse/module-text.js";
import { IDENTIFIER } from "../parse/statement.js";

export interface LibraryFile {
  readonly name: string;
  /** Empty when it has none. */
  readonly revision: string;
  /** URLs at which its text can be had. */
  readonly locations: readonly string[];
}

export interface LibraryModule extends LibraryFile {
  readonly namespace: string | undefined;
  readonly isImplemented: boolean;
  readonly features: readonly string[];
  readonly submodules: readonly LibraryFile[];
}

/** JSON and XML in one form: the children of an element by their local names. */
interface Element {
  text: string;
  readonly children: Map<string, Element[]>;
}

const NAME = new RegExp(`^${IDENTIFIER}$`);
const REVISION = /^(?:\d{4}-\d\d-\d\d)?$/;
/** Elements that a reply may put around the library. */
const WRAPPERS = ["rpc-reply", "data", "instance-data-set", "content-data"];

export function readYangLibrary(bytes: Uint8Array, file: string): LibraryModule[] {
  const modules = listedModules(
    placingErrors(file, () => decodeText(bytes)),
    file,
  );
  if (modules.length > 0) return modules;
  return fail(wholeOf(file), 'this is no YANG library: it has no "yang-library" or "modules-state" with modules');
}

/** Whether the name and the revision are what YANG allows, which makes them safe in a path or a URL. */
export function isWellFormed({ name, revision }: LibraryFile): boolean {
  return NAME.test(name) && REVISION.test(revision);
}

/** All are well-formed. A document that is no library has none. */
export function listedModules(text: string, file: string): LibraryModule[] {
  let top = placingErrors(file, () => parse(text, file));
  for (const wrapper of WRAPPERS) top = childrenOf(top, wrapper)[0] ?? top;
  const sets = childrenOf(top, "yang-library").flatMap((library) => childrenOf(library, "module-set"));
  // OpenDaylight's draft API lists its modules under "modules".
  const holders = sets.length > 0 ? sets : [...childrenOf(top, "modules-state"), ...childrenOf(top, "modules")];
  const implemented = holders.flatMap((holder) => childrenOf(holder, "module"));
  const deviations = new Set(
    implemented
      .flatMap((module) => childrenOf(module, "deviation"))
      .map((item) => textOf(item, "name") ?? item.text.trim()),
  );
  const readModule = (module: Element, isListedAsImplemented: boolean): LibraryModule => {
    const entry = readFile(module, file);
    return {
      ...entry,
      namespace: textOf(module, "namespace"),
      isImplemented: isListedAsImplemented || deviations.has(entry.name),
      features: textsOf(module, "feature"),
      submodules: childrenOf(module, "submodule").map((submodule) => readFile(submodule, file)),
    };
  };
  return [
    ...implemented.map((module) => readModule(module, textOf(module, "conformance-type") !== "import")),
    ...holders.flatMap((holder) => childrenOf(holder, "import-only-module")).map((module) => readModule(module, false)),
  ];
}

function readFile(entry: Element, file: string): LibraryFile {
  const [name = "", revision = ""] = [textOf(entry, "name"), textOf(entry, "revision")];
  const listed = { name, revision, locations: [...textsOf(entry, "location"), ...textsOf(entry, "schema")] };
  if (isWellFormed(listed)) return listed;
  const written = quote(revision ? `${name}@${revision}` : name);
  return fail(wholeOf(file), `the YANG library lists ${written}, which is no module's name and revision`);
}

function childrenOf(element: Element, name: string): Element[] {
  return element.children.get(name) ?? [];
}

function textsOf(element: Element, name: string): string[] {
  return childrenOf(element, name).map(({ text }) => text.trim());
}

function textOf(element: Element, name: string): string | undefined {
  return textsOf(element, name)[0];
}

function addChild(parent: Element, name: string): Element {
  const child: Element = { text: "", children: new Map() };
  const siblings = childrenOf(parent, name);
  siblings.push(child);
  parent.children.set(name, siblings);
  return child;
}

function parse(text: string, file: string): Element {
  const top: Element = { text: "", children: new Map() };
  if (/^\s*[<#]/.test(text)) {
    const open = [top];
    new XmlScanner(toUtf8(withoutFraming(text))).run({
      open: (name) => void open.push(addChild(open.at(-1)!, name)),
      text: (part) => void (open.at(-1)!.text += part),
      close: () => void open.pop(),
    });
  } else fill(top, jsonIn(text, file));
  return top;
}

function fill(top: Element, json: unknown): void {
  const pending: [Element, unknown][] = [[top, json]];
  for (const [element, value] of pending) {
    if (typeof value === "string") element.text = value;
    if (typeof value !== "object" || value === null) continue;
    for (const [member, content] of Object.entries(value)) {
      for (const item of [content].flat())
        pending.push([addChild(element, member.slice(member.indexOf(":") + 1)), item]);
    }
  }
}

// One view of a payload, whichever its encoding: its root's name, its members once their place is known, its positions.
import type { Context } from "../check/context.js";
import type { KnownRoot } from "../check/members.js";
import type { StructureCheck } from "../check/structure.js";
import { isList } from "../data/chunks.js";
import { isObject, type JsonObject } from "../data/values.js";
import type { Tolerance } from "../dialect/tolerance.js";
import { jsonLocator } from "../json/locator.js";
import { type WrittenNode, writtenMember } from "../path/unknown-node.js";
import type { PayloadRoot } from "../place/candidates.js";
import { EVENT_TIME, isWrapper } from "../place/wrappers.js";
import type { Locator } from "../report/wanted.js";
import type { Model } from "../schema/model.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { TextError } from "../text/position.js";
import { xmlLocator } from "../xml/locator.js";
import { readXml } from "../xml/read.js";
import { XmlScanner } from "../xml/scanner.js";

export interface Payload extends PayloadRoot {
  /** The envelopes that were taken off, outermost first. */
  readonly wrappers: readonly WrittenNode[];
  /** Whether a notification's envelope, with its time, was taken off. */
  readonly hadEventTime: boolean;
  readonly locator: Locator | undefined;
  /** Where the first root's name still has to be checked, it comes back with the members. */
  members(
    context: Context,
    structure: StructureCheck,
    parent: SchemaNode,
    root: KnownRoot | undefined,
  ): { members: JsonObject; root?: KnownRoot | undefined };
}

const START = { line: 1, column: 1 };

export function valuePayload(model: Model, tolerance: Tolerance, value: unknown, bytes?: Uint8Array): Payload {
  if (!isObject(value)) throw new TextError('a JSON payload is an object, such as { "module:node": { } }', START);
  const wrappers: string[] = [];
  let members = value;
  for (let names = Object.keys(members); names.length === 1; names = Object.keys(members)) {
    const name = names[0]!;
    const inner = members[name];
    if (!isObject(inner) || !isWrapper(model, tolerance, writtenMember(name), firstOf(inner)?.written)) break;
    wrappers.push(name);
    members = inner;
  }
  const hadEventTime = wrappers.at(-1)?.endsWith("notification") === true && Object.hasOwn(members, EVENT_TIME);
  if (hadEventTime) members = Object.fromEntries(Object.entries(members).filter(([name]) => name !== EVENT_TIME));
  const first = firstOf(members);
  const [content] = isList(first?.value) ? first.value : [first?.value];
  return {
    root: first?.written,
    rootHoldsNodes: isObject(content),
    wrappers: wrappers.map(writtenMember),
    hadEventTime,
    locator: bytes && jsonLocator(bytes, wrappers),
    members: (_, __, ___, root) => ({ members, root }),
  };
}

function firstOf(object: JsonObject): { written: WrittenNode; value: unknown } | undefined {
  const member = Object.keys(object).find((name) => !name.startsWith("@"));
  return member === undefined ? undefined : { written: writtenMember(member), value: object[member] };
}

export function xmlPayload(model: Model, tolerance: Tolerance, bytes: Uint8Array): Payload {
  const { opened, hadEventTime } = firstElements(model, tolerance, bytes);
  if (opened.length === 0) throw new TextError("the XML has no element", START);
  let wrapperDepth = 0;
  while (opened[wrapperDepth] && isWrapper(model, tolerance, opened[wrapperDepth]!, opened[wrapperDepth + 1]))
    wrapperDepth++;
  const ignored = hadEventTime ? EVENT_TIME : undefined;
  return {
    root: opened[wrapperDepth],
    rootHoldsNodes: opened.length > wrapperDepth + 1,
    wrappers: opened.slice(0, wrapperDepth),
    hadEventTime,
    locator: xmlLocator(bytes, wrapperDepth),
    members: (context, structure, parent, root) => ({
      members: readXml(context, structure, new XmlScanner(bytes), { parent, root, wrapperDepth, ignored }),
    }),
  };
}

/** Two wrappers, the root and its child. */
const MOST_FIRST_ELEMENTS = 4;

/** The first element, its first child, and so on. */
function firstElements(
  model: Model,
  tolerance: Tolerance,
  bytes: Uint8Array,
): { opened: WrittenNode[]; hadEventTime: boolean } {
  const scanner = new XmlScanner(bytes);
  const opened: WrittenNode[] = [];
  let hadEventTime = false;
  let inEventTime = false;
  scanner.run({
    open: (name, namespace) => {
      inEventTime = name === EVENT_TIME && opened.length === 1 && isWrapper(model, tolerance, opened[0]!, undefined);
      hadEventTime ||= inEventTime;
      if (inEventTime) return;
      opened.push({ name, namespace, module: model.moduleOfNamespace(namespace) });
      if (opened.length === MOST_FIRST_ELEMENTS) scanner.stop();
    },
    text: () => {},
    close: () => {
      if (!inEventTime) scanner.stop();
      inEventTime = false;
    },
  });
  return { opened, hadEventTime };
}

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail, wholeOf } from "../model-error.js";
import { childrenOf } from "../nodes.js";
import type { CompiledNode, CompiledSchema } from "../schema.js";
import { didYouMean } from "../wording.js";

const OPTION = wholeOf("--path");
const KEYS = /\[(?:"[^"]*"|'[^']*'|[^\]"'])*\]|=[^/]*/g;

/** A node after the choices and cases that lead to it. */
type Way = readonly CompiledNode[];

/**
 * The nodes along a path, outermost first. A step may have a module's name or prefix, and needs one only where its
 * name alone is in doubt. Choices and cases may be left out, and keys are ignored.
 */
export function selectPath(schema: CompiledSchema, path: string): CompiledNode[] {
  const steps = path.replace(KEYS, "").match(/[^/\s]+/g) ?? fail(OPTION, "expected a path such as /module:top/child");
  const line: CompiledNode[] = [];
  for (const [index, step] of steps.entries()) {
    const parent = line.at(-1);
    const ways = waysInto(parent ? childrenOf(parent) : schema.children);
    // A schema path names a case in short form and then its node; the first of the two has already led to the node.
    const isRepeat = step === steps[index - 1] && line.at(-2)?.name === parent?.name;
    if (isRepeat && !ways.some((way) => way.at(-1)?.name === parent?.name)) continue;
    line.push(...choose(step, ways, parent, schema));
  }
  return line;
}

function waysInto(nodes: readonly CompiledNode[]): Way[] {
  return nodes.flatMap((node) => {
    const inner = node.kind === "choice" || node.kind === "case" ? waysInto(node.children) : [];
    return [[node], ...inner.map((way) => [node, ...way])];
  });
}

function choose(step: string, ways: readonly Way[], parent: CompiledNode | undefined, schema: CompiledSchema): Way {
  const [prefix, name] = splitName(step);
  const end = (way: Way): CompiledNode => way.at(-1) as CompiledNode;
  const isMeant = (module: string): boolean =>
    prefix === undefined ||
    prefix === module ||
    schema.modules.some((known) => known.name === module && known.prefix === prefix);
  const named = ways.filter((way) => end(way).name === name && isMeant(end(way).module));
  const local = named.filter((way) => end(way).module === (prefix ?? parent?.module));
  const matches = local.length > 0 ? local : named;
  const names = [...new Set(matches.map((way) => `${end(way).module}:${name}`))];
  if (names.length > 1) fail(OPTION, `${quote(step)} could be ${names.join(" or ")}`);
  // A choice or case often has the name of a node inside it, and the longer way leads to that node.
  const [found] = matches.toSorted((a, b) => b.length - a.length);
  if (found) return found;
  const known = ways.map(end).map((node) => (prefix === undefined ? node.name : `${node.module}:${node.name}`));
  return fail(
    OPTION,
    `${parent ? quote(parent.name) : "the top level"} has no node ${quote(step)}${didYouMean(step, known)}`,
  );
}

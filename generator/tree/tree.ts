// Tree diagrams (RFC 8340), with groupings expanded.
import { printable } from "../../runtime/yang/text.js";
import { type CompileOptions, compile } from "../compile.js";
import { childrenOf } from "../nodes.js";
import type { CompiledNode, CompiledSchema, ModelWarning } from "../schema.js";
import { drawNodes, type Setting, settingInside, topSetting } from "./draw.js";
import { selectPath } from "./select.js";

export interface TreeOptions extends CompileOptions {
  /** Only the node at this path, such as `/module:top/child`, under its ancestors. */
  readonly path?: string;
}

export interface Tree {
  /** Empty if the modules have no nodes. */
  readonly text: string;
  /** The names of the modules among the sources. */
  readonly modules: readonly string[];
  readonly warnings: readonly ModelWarning[];
}

interface Augment {
  /** The target and its ancestors, outermost first. */
  readonly line: readonly CompiledNode[];
  readonly nodes: readonly CompiledNode[];
}

export function tree({ path, ...options }: TreeOptions): Tree {
  const schema = compile({ leaveOut: true, ...options });
  const text = path === undefined ? formatTree(schema) : formatSubtree(schema, selectPath(schema, path));
  return { text, modules: schema.sources, warnings: schema.warnings };
}

/**
 * One diagram for each of `modules` that has nodes. What a module adds to another is drawn in place if that one is
 * among `modules` too, and otherwise in an `augment` section.
 */
export function formatTree(schema: CompiledSchema, modules: readonly string[] = schema.sources): string {
  const unprinted = schema.children.filter((node) => !modules.includes(node.module));
  return modules
    .map((module) => {
      const augments = unprinted.flatMap((node) => augmentsUnder([node], module, modules));
      return moduleLines(schema, module, augments);
    })
    .filter((lines) => lines.length > 1)
    .map(joinLines)
    .join("\n");
}

/** The last node of `line` in full, under the ancestors before it. */
export function formatSubtree(schema: CompiledSchema, line: readonly CompiledNode[]): string {
  const top = line.reduceRight((child, parent) => ({ ...parent, children: [child] }));
  return joinLines(moduleLines({ ...schema, children: [top] }, top.module, []));
}

function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join("");
}

function augmentsUnder(line: readonly CompiledNode[], module: string, printed: readonly string[]): Augment[] {
  const children = childrenOf(line.at(-1) as CompiledNode);
  const nodes = children.filter((child) => child.module === module);
  const deeper = children
    .filter((child) => !printed.includes(child.module))
    .flatMap((child) => augmentsUnder([...line, child], module, printed));
  return nodes.length > 0 ? [{ line, nodes }, ...deeper] : deeper;
}

function moduleLines(schema: CompiledSchema, module: string, augments: readonly Augment[]): string[] {
  const setting = topSetting(schema, module);
  const own = schema.children.filter((node) => node.module === module);
  const ofKind = (kind: string): CompiledNode[] => own.filter((node) => node.kind === kind);
  const data = own.filter(({ kind }) => kind !== "rpc" && kind !== "notification" && kind !== "structure");
  return [
    `module: ${module}`,
    ...drawNodes(data, "  ", setting),
    ...augments.flatMap(({ line, nodes }) =>
      section(augmentTitle(line, setting), nodes, line.reduce(settingInside, setting)),
    ),
    ...section("rpcs", ofKind("rpc"), setting),
    ...section("notifications", ofKind("notification"), setting),
    ...ofKind("structure").flatMap((node) => [
      "",
      `  structure ${node.name}:`,
      ...drawNodes(childrenOf(node), "    ", settingInside(setting, node)),
    ]),
  ];
}

function section(title: string, nodes: readonly CompiledNode[], setting: Setting): string[] {
  return nodes.length > 0 ? ["", `  ${title}:`, ...drawNodes(nodes, "    ", setting)] : [];
}

function augmentTitle(line: readonly CompiledNode[], { prefixes }: Setting): string {
  const keyword = line[0]?.kind === "structure" ? "augment-structure" : "augment";
  return `${keyword} ${line.map(({ module, name }) => `/${prefixes.get(module)}:${name}`).join("")}`;
}

// The lines of nodes: <status>--<flags> <name><opts> <type> <if-features> (RFC 8340 section 2.6).

import { splitName } from "../../runtime/yang/data.js";
import type { TypeSpec } from "../../runtime/yang/schema.js";
import { words } from "../parse/statement.js";
import type { CompiledNode, CompiledSchema } from "../schema.js";

/** What the drawing of a node needs to know of its place. */
export interface Setting {
  /** The module being printed; names from any other get a prefix. */
  readonly module: string;
  readonly prefixes: ReadonlyMap<string, string>;
  /** Inside an operation, a notification or a structure, the flags that all data nodes have. */
  readonly flags?: string;
  readonly keys?: readonly string[];
}

const OWN_FLAGS = new Map([
  ["rpc", "-x"],
  ["action", "-x"],
  ["notification", "-n"],
  ["input", "-w"],
  ["output", "ro"],
]);
const FLAGS_INSIDE = new Map([
  ["notification", "ro"],
  ["input", "-w"],
  ["output", "ro"],
  ["structure", ""],
]);
const STATUS_MARKS = { current: "+", deprecated: "x", obsolete: "o" };
const STEP = 3;

export function topSetting(schema: CompiledSchema, module: string): Setting {
  return { module, prefixes: new Map(schema.modules.map(({ name, prefix }) => [name, prefix])) };
}

export function settingInside(setting: Setting, parent: CompiledNode): Setting {
  const keys = parent.kind === "list" ? parent.keys?.map((key) => `${parent.module}:${key}`) : undefined;
  return { ...setting, flags: FLAGS_INSIDE.get(parent.kind) ?? setting.flags, keys };
}

export function drawNodes(nodes: readonly CompiledNode[], indent: string, setting: Setting): string[] {
  const lines: string[] = [];
  drawInto(lines, nodes, indent, setting, widthOf(nodes, setting));
  return lines;
}

/** `width` is the room for names; it is handed down through choices so that their types line up too. */
function drawInto(
  lines: string[],
  nodes: readonly CompiledNode[],
  indent: string,
  setting: Setting,
  width: number,
): void {
  const shown = nodes.filter((node) => (node.kind !== "input" && node.kind !== "output") || node.children.length > 0);
  for (const [index, node] of shown.entries()) {
    lines.push(indent + drawNode(node, setting, width));
    if (!("children" in node)) continue;
    const deeper = indent + (index < shown.length - 1 ? "|" : "").padEnd(STEP);
    const inside = settingInside(setting, node);
    const isBranch = node.kind === "choice" || node.kind === "case";
    drawInto(lines, node.children, deeper, inside, isBranch ? width - STEP : widthOf(node.children, inside));
  }
}

function widthOf(nodes: readonly CompiledNode[], setting: Setting): number {
  return nodes.reduce((widest, node) => {
    const isBranch = node.kind === "choice" || node.kind === "case";
    return Math.max(widest, isBranch ? STEP + widthOf(node.children, setting) : nameOf(node, setting).length);
  }, 0);
}

function drawNode(node: CompiledNode, setting: Setting, width: number): string {
  const start = `${STATUS_MARKS[node.status ?? "current"]}--`;
  const features = node.ifFeatures ? ` {${node.ifFeatures.map((text) => words(text).join(" ")).join(",")}}?` : "";
  if (node.kind === "case") return `${start}:(${nameOf(node, setting)})${features}`;
  const flags = OWN_FLAGS.get(node.kind) ?? setting.flags ?? (node.config ? "rw" : "ro");
  return `${start}${flags} ${label(node, setting, width)}${features}`;
}

function label(node: CompiledNode, setting: Setting, width: number): string {
  const name = nameOf(node, setting);
  const typed = (mark: string, type: string): string => `${(name + mark).padEnd(width + 1)}   ${type}`;
  switch (node.kind) {
    case "leaf": {
      const isRequired = node.mandatory || setting.keys?.includes(`${node.module}:${node.name}`);
      return typed(isRequired ? "" : "?", typeName(node.type, node.module, setting));
    }
    case "leaf-list":
      return typed("*", typeName(node.type, node.module, setting));
    case "anydata":
    case "anyxml":
      return typed(node.mandatory ? "" : "?", `<${node.kind}>`);
    case "list":
      return `${name}* [${node.keys?.join(" ") ?? ""}]`;
    case "choice":
      return `(${name})${node.mandatory ? "" : "?"}`;
    case "container":
      return node.presence ? `${name}!` : name;
    default:
      return name;
  }
}

function nameOf({ module, name }: CompiledNode, setting: Setting): string {
  return module === setting.module ? name : `${setting.prefixes.get(module)}:${name}`;
}

function typeName(type: TypeSpec, module: string, { prefixes }: Setting): string {
  const [typedef] = type.typedefs ?? [];
  if (typedef === undefined) return type.kind === "leafref" ? `-> ${words(type.path.xpath).join(" ")}` : type.kind;
  const [owner = module, name] = splitName(typedef);
  return owner === module ? name : `${prefixes.get(owner)}:${name}`;
}

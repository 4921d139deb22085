// `model.ts`: the engine's tables. Equal types and equal lists of children are written once.
import { perNode, type TypeSpec } from "../../runtime/yang/schema.js";
import type { CompiledNode, CompiledSchema } from "../schema.js";
import { Definitions } from "./definitions.js";
import type { CheckSchemas } from "./json-schema/check-schemas.js";
import { typeHint } from "./json-schema/values.js";
import { isObjectNode, NODE_FIELDS, type ParentNode, rootNode } from "./layout.js";
import { compareText } from "./names.js";
import { block, literal, literalMembers, objectLiteral, stringLiteral } from "./source-text.js";
import { templates } from "./templates.js";

const ROW_FIELDS = [...NODE_FIELDS, "when", "mountPoint", "removed"];
const MODULE_FIELDS = ["name", "namespace", "prefix", "revision", "otherRevisions", "features", "importOnly"];

export class Tables {
  readonly #checks: CheckSchemas;
  readonly #types = new Definitions<string>();
  readonly #children = new Definitions<string>();
  readonly #typeNames = new Map<TypeSpec, string>();

  constructor(checks: CheckSchemas) {
    this.#checks = checks;
  }

  /** The constant that holds a node's children. Two nodes with the same one hold the same things. */
  readonly childrenOf: (node: ParentNode) => string = perNode((node) =>
    this.#children.add(this.#childList(node), node.name, node.kind === "choice" ? "Cases" : "Children"),
  );

  file(schema: CompiledSchema): string {
    const children = this.childrenOf(rootNode(schema));
    const annotations = (schema.annotations ?? []).map(({ module, name, type }) =>
      objectLiteral([...literalMembers({ module, name }), `type: ${this.#typeName(type, name)}`]),
    );
    const identities = Object.entries(schema.identities)
      .sort(([left], [right]) => compareText(left, right))
      .map(([name, bases]) => `${stringLiteral(name)}: ${literal(bases)}`);
    const modules = schema.modules.map((module) => objectLiteral(fields(module, MODULE_FIELDS)));
    const spec = [
      `modules: ${block("[", modules, "]")}`,
      `identities: ${block("{", identities, "}")}`,
      ...(annotations.length > 0 ? [`annotations: ${block("[", annotations, "]")}`] : []),
      `children: ${children}`,
      ...fields(schema, ["removed", "isSubset"]),
    ];
    return templates.model({
      hasChecks: [...this.#checks.definitions.values.values()].some(({ type }) => type === "object"),
      types: Array.from(this.#types.values, ([name, value]) => ({ name, value })),
      children: Array.from(this.#children.values, ([name, value]) => ({ name, value })),
      spec: block("{", spec, "}"),
    });
  }

  #childList(parent: ParentNode): string {
    const rows = parent.children.map((child) => this.#row(child, parent));
    return parent.kind === "case" && rows.length === 1 ? `[${rows[0]}]` : block("[", rows, "]");
  }

  #row(node: CompiledNode, parent: ParentNode): string {
    const members = [`kind: "${node.kind}"`, `name: ${stringLiteral(node.name)}`];
    if (node.module !== parent.module) members.push(`module: ${stringLiteral(node.module)}`);
    if (node.config !== parent.config) members.push(`config: ${node.config}`);
    if ("type" in node) members.push(`type: ${this.#typeName(node.type, node.name)}`);
    members.push(...fields(node, ROW_FIELDS));
    if ("children" in node) {
      members.push(`children: ${node.kind === "case" ? this.#childList(node) : this.childrenOf(node)}`);
    }
    const check = isObjectNode(node) ? this.#checks.nameOf(node) : undefined;
    return objectLiteral(check === undefined ? members : [...members, `check: checks.${check}`]);
  }

  #typeName(type: TypeSpec, leafName: string): string {
    const name =
      this.#typeNames.get(type) ?? this.#types.add(this.#typeText(type, leafName), typeHint(type, leafName), "Type");
    this.#typeNames.set(type, name);
    return name;
  }

  #typeText(type: TypeSpec, leafName: string): string {
    const nameOf = (inner: TypeSpec): string => this.#typeName(inner, leafName);
    const members = literalMembers({ ...type, members: undefined, target: undefined });
    if (type.kind === "union") members.push(`members: [${type.members.map(nameOf).join(", ")}]`);
    if (type.kind === "leafref") members.push(`target: ${nameOf(type.target)}`);
    return objectLiteral(members);
  }
}

/** The named fields as parts of a literal, without those that hold what leaving them out would mean. */
function fields(source: object, names: readonly string[]): string[] {
  const valueOf = (name: string): unknown => (source as Record<string, unknown>)[name];
  const isSet = (name: string): boolean => {
    const value = valueOf(name);
    return Array.isArray(value) ? value.length > 0 : value !== undefined && (value !== false || name === "default");
  };
  return names.filter(isSet).map((name) => `${name}: ${literal(valueOf(name))}`);
}

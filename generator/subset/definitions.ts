import { splitName } from "../../runtime/yang/data.js";
import type { TypeSpec, XPathSpec } from "../../runtime/yang/schema.js";
import { childrenOf } from "../nodes.js";
import type { CompiledNode, CompiledSchema } from "../schema.js";

/** The modules, typedefs and identities that some nodes, and the schema's annotations, cannot do without. */
export function usedDefinitions(
  schema: CompiledSchema,
  nodes: readonly CompiledNode[],
): Pick<CompiledSchema, "modules" | "identities"> {
  const modules = new Set<string>();
  const typedefs = new Set<string>();
  const identities = new Set<string>();
  const useRule = ({ prefixes, unchecked }: XPathSpec): void => {
    if (unchecked === undefined) for (const module of Object.values(prefixes)) modules.add(module);
  };
  const useType = (type: TypeSpec): void => {
    for (const typedef of type.typedefs ?? []) typedefs.add(typedef);
    if (type.kind === "union") type.members.forEach(useType);
    if (type.kind === "identityref") for (const name of [...type.bases, ...type.identities]) identities.add(name);
    if (type.kind !== "leafref") return;
    useRule(type.path);
    useType(type.target);
  };
  const use = (node: CompiledNode): void => {
    modules.add(node.module);
    [...(node.when ?? []), ...(node.must ?? [])].forEach(useRule);
    if ("type" in node) useType(node.type);
    childrenOf(node).forEach(use);
  };
  nodes.forEach(use);
  for (const { module, type } of schema.annotations ?? []) {
    modules.add(module);
    useType(type);
  }
  // A typedef may have more values than the type that restricts it.
  const declared = new Map(
    schema.modules.flatMap(({ name, typedefs: own }) =>
      own.map((typedef) => [`${name}:${typedef.name}`, typedef.type]),
    ),
  );
  for (const name of typedefs) if (declared.has(name)) useType(declared.get(name)!);
  for (const name of identities) for (const base of schema.identities[name] ?? []) identities.add(base);
  for (const name of [...typedefs, ...identities]) modules.add(splitName(name)[0]!);
  return {
    modules: schema.modules
      .filter(({ name }) => modules.has(name))
      .map((module) => ({
        ...module,
        typedefs: module.typedefs.filter(({ name }) => typedefs.has(`${module.name}:${name}`)),
      })),
    identities: Object.fromEntries(Object.entries(schema.identities).filter(([name]) => identities.has(name))),
  };
}

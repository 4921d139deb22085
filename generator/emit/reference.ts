// The Markdown reference: for each module its trees, URLs and types.
import { leafType } from "../../runtime/yang/types.js";
import type { CompiledModule, CompiledNode, CompiledSchema } from "../schema.js";
import { drawNodes, settingInside, topSetting } from "../tree/draw.js";
import { groupBy } from "./collections.js";
import { allMembers, isObjectNode, keysOf, layoutOf, memberName } from "./layout.js";
import type { Place, Places, Root } from "./places.js";
import { memberNames } from "./roots.js";
import { templates } from "./templates.js";
import { typedefName } from "./types/leaf-types.js";

export interface NamedModule extends CompiledModule {
  readonly stem: string;
  readonly identifier: string;
}

/** A leaf, leaf-list or anydata at the top level or in an object of another module. */
interface Addition {
  readonly lineage: readonly CompiledNode[];
  readonly urls: string[];
}

export function referenceFiles(
  schema: CompiledSchema,
  modules: readonly NamedModule[],
  places: Places,
): [name: string, text: string][] {
  const rootsByModule = groupBy(places.roots, ({ place }) => place.node.module);
  const additionsByModule = groupBy(additionsOf(places), ({ lineage }) => lineage.at(-1)!.module);
  const { prefixes } = topSetting(schema, "");
  const pages = modules.map((module) => {
    const top = { module: module.name, prefixes };
    const tree = (lineage: readonly CompiledNode[]): string[] =>
      drawNodes(lineage.slice(-1).map(ownPart), "", lineage.slice(0, -1).reduce(settingInside, top));
    const roots = (rootsByModule.get(module.name) ?? []).map((root) => ({
      ...rootSection(root, places),
      tree: tree(root.place.lineage),
    }));
    const additions = (additionsByModule.get(module.name) ?? []).map(({ lineage, urls }) => ({
      urls,
      tree: tree(lineage),
    }));
    const typedefs = module.typedefs.map(({ name, type, description }) => ({
      name,
      type: typedefName(name),
      values: leafType(type).expected,
      description,
    }));
    return { ...module, roots, additions, typedefs, hasPage: roots.length + additions.length + typedefs.length > 0 };
  });
  return [
    ["index.md", templates.referenceIndex({ modules: pages })],
    ...pages
      .filter(({ hasPage }) => hasPage)
      .map((page): [string, string] => [`${page.stem}.md`, templates.referencePage(page)]),
  ];
}

function rootSection({ place, sites }: Root, places: Places): object {
  const depth = place.lineage.length;
  const objects = places.under(place).filter(({ node }) => isObjectNode(node));
  return {
    name: place.node.name,
    urls: sites.map(({ lineage }) => urlOf(lineage)),
    objects: objects.map(({ name, node, lineage }) => ({
      name,
      path: urlSteps(lineage, depth).join("/"),
      description: node.description?.trim().split(/\n\s*\n/, 1)[0],
    })),
  };
}

function additionsOf(places: Places): Addition[] {
  const additions = new Map<string, Addition>();
  const leavesOf = ({ node: parent }: Place): CompiledNode[] =>
    allMembers(layoutOf(parent)).flatMap(({ node }) =>
      node.module === parent.module || "children" in node ? [] : node,
    );
  for (const place of [places.root, ...places.all]) {
    for (const node of leavesOf(place)) {
      const key = JSON.stringify([node.module, node.position]);
      const lineage = [...place.lineage, node];
      if (!additions.has(key)) additions.set(key, { lineage, urls: [] });
      additions.get(key)!.urls.push(urlOf(lineage));
    }
  }
  return [...additions.values()];
}

/** The node without what other modules add to it, which would repeat on every page. */
function ownPart(node: CompiledNode): CompiledNode {
  if (!("children" in node)) return node;
  return { ...node, children: node.children.filter(({ module }) => module === node.module).map(ownPart) };
}

/** An RFC 8040 URL. What has none, a notification or a structure, gets its schema path. */
function urlOf(lineage: readonly CompiledNode[]): string {
  const outside = lineage.find(({ kind }) => kind === "notification" || kind === "structure");
  if (outside) return `${outside.kind} /${memberNames(lineage).join("/")}`;
  return `/restconf/${lineage[0]?.kind === "rpc" ? "operations" : "data"}/${urlSteps(lineage).join("/")}`;
}

function urlSteps(lineage: readonly CompiledNode[], from: number = 0): string[] {
  return lineage.slice(from).map((node, index) => {
    const member = memberName(node, lineage[from + index - 1]?.module ?? "");
    const keys = keysOf(node);
    return keys.length > 0 ? `${member}={${keys.join("},{")}}` : member;
  });
}

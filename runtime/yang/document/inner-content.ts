// One view of the nodes inside anydata or under a mount point, whichever their encoding.
import type { Context } from "../check/context.js";
import type { KnownRoot } from "../check/members.js";
import type { StructureCheck } from "../check/structure.js";
import type { JsonObject } from "../data/values.js";
import { type WrittenNode, writtenMember } from "../path/unknown-node.js";
import type { Pinpoint } from "../report/report.js";
import { expandedName } from "../report/wanted.js";
import type { Model } from "../schema/model.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { type AnyElement, anyToJson } from "../xml/any.js";
import { readXml } from "../xml/read.js";
import { Replay } from "../xml/replay.js";

export interface InnerRoot {
  readonly written: WrittenNode;
  readonly pinpoint: Pinpoint;
}

export interface InnerContent {
  /** Each name once. */
  readonly roots: readonly InnerRoot[];
  /** Some of the roots as members of `parent`, in the way of `Payload.members`. */
  members(
    roots: readonly InnerRoot[],
    context: Context,
    structure: StructureCheck,
    parent: SchemaNode,
    root: KnownRoot | undefined,
  ): { members: JsonObject; root?: KnownRoot | undefined };
  /** Some of the roots, converted without a schema. */
  plain(roots: readonly InnerRoot[]): JsonObject;
}

/** `holder` is the element around them. */
export function xmlContent(model: Model, holder: SchemaNode, elements: readonly AnyElement[]): InnerContent {
  const roots = new Map<string, InnerRoot>();
  const rootOf = ({ name, namespace, offset }: AnyElement): InnerRoot => {
    const key = expandedName(namespace, name);
    const written = { name, namespace, module: model.moduleOfNamespace(namespace) };
    if (!roots.has(key)) roots.set(key, { written, pinpoint: { offset } });
    return roots.get(key)!;
  };
  const owners = elements.map(rootOf);
  const elementsOf = (chosen: readonly InnerRoot[]): AnyElement[] => {
    const wanted = new Set(chosen);
    return elements.filter((_, index) => wanted.has(owners[index]!));
  };
  const namespace = holder.modules.get(holder.module)!.namespace;
  return {
    roots: [...roots.values()],
    members: (chosen, context, structure, parent, root) => ({
      members: readXml(context, structure, new Replay(elementsOf(chosen)), {
        parent,
        root,
        wrapperDepth: 0,
        ignored: undefined,
      }),
    }),
    plain: (chosen) => {
      const around = { name: holder.name, namespace, namespaces: new Map(), attributes: [], offset: 0 };
      return anyToJson(holder.modules, { ...around, content: elementsOf(chosen) }, true) as JsonObject;
    },
  };
}

/** A member with no module name is in the holder's module. */
export function jsonContent(holder: SchemaNode, object: JsonObject): InnerContent {
  const members = Object.keys(object).filter((member) => !member.startsWith("@"));
  const pick = (chosen: readonly InnerRoot[], nameOf: (root: InnerRoot) => string): JsonObject =>
    Object.fromEntries(
      chosen.flatMap((root) =>
        ["", "@"]
          .filter((mark) => Object.hasOwn(object, mark + root.pinpoint.name!))
          .map((mark) => [mark + nameOf(root), object[mark + root.pinpoint.name!]]),
      ),
    );
  return {
    roots: members.map((member) => {
      const { module = holder.module, name } = writtenMember(member);
      return { written: { module, name }, pinpoint: { name: member } };
    }),
    members: (chosen, _context, _structure, _parent, root) => ({
      members: pick(chosen, ({ written }) => `${written.module}:${written.name}`),
      root,
    }),
    plain: (chosen) => pick(chosen, ({ pinpoint }) => pinpoint.name!),
  };
}

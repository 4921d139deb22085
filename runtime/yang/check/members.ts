// Matches the names that a payload wrote to schema nodes.

import { type BareDiagnostic, fault } from "../data/diagnostics.js";
import { advise } from "../dialect/tolerance.js";
import { unknownNode, type WrittenNode, writtenMember, wrongModule } from "../path/unknown-node.js";
import { type Location, locate } from "../report/location.js";
import type { Pinpoint } from "../report/report.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { quote } from "../text/printable.js";
import type { Context } from "./context.js";

/** The payload's first root, which was matched when its place was found. */
export interface KnownRoot {
  readonly written: WrittenNode;
  readonly node: SchemaNode;
}

/** The node that a JSON member names. A payload's roots carry their module even where their parent has the same. */
export function resolveMember(
  context: Context,
  at: Location,
  member: string,
  root?: KnownRoot,
): SchemaNode | undefined {
  const exact = root ? undefined : at.node.child(member);
  // An operation or notification is a child only where a reader has put it, at the top of a payload.
  if (exact && (exact.isData || !at.parent)) return exact;
  const written = writtenMember(member);
  const node = resolveNode(context, at, written, { name: member }, root);
  if (!node) return undefined;
  const proper = root ? node.qualifiedName : node.member;
  if (written.name !== node.name || member === proper) return node;
  const words = `RFC 7951 writes ${quote(member)} as "${proper}" here`;
  const details = { value: member, expected: proper };
  context.report.add(
    locate(at, node),
    context.tolerance.strict ? fault("unknown-element", words, details) : advise(words),
  );
  return node;
}

/** The one child that a name can mean; anything else is reported. */
export function resolveNode(
  { model, tolerance, report, options }: Context,
  at: Location,
  written: WrittenNode,
  pinpoint: Pinpoint,
  root?: KnownRoot,
): SchemaNode | undefined {
  const { module, name, namespace } = written;
  const isRoot = root?.written.name === name && root.written.module === module;
  const isUnplaced = module === undefined && namespace !== undefined && (namespace !== "" || tolerance.strict);
  const named = isUnplaced ? [] : isRoot ? [root.node] : tolerance.childrenNamed(at.node, module, name);
  const [node, other] = named.filter((candidate) => isRoot || candidate.isData);
  if (!node || other) {
    const explain = (): BareDiagnostic =>
      other ? wrongModule(model, named, written) : unknownNode(model, at.node, written);
    report.add(at, options.unknown === "skip" ? { ...explain(), severity: "warning" } : explain, pinpoint);
    return undefined;
  }
  if (node.name !== name && node.kind !== "input") {
    report.add(
      locate(at, node),
      advise(`${quote(name)} is an old name that the model does not have; write "${node.name}"`),
    );
  }
  return node;
}

export function duplicate(name: string): BareDiagnostic {
  return fault("bad-element", `duplicate: ${quote(name)} is given more than once`, { value: name });
}

// The schema tree while `uses`, `augment` and `deviation` still shape it.
import type { NodeSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { MAX_NESTING } from "../limits.js";
import { fail } from "../model-error.js";
import type { Statement } from "../parse/statement.js";

export type DraftKind = NodeSpec["kind"] | "root";

export interface Draft {
  kind: DraftKind;
  readonly name: string;
  readonly module: string;
  readonly statement: Statement;
  /** The substatements in force, after refines and deviations and with what a `uses` or `augment` hands down. */
  properties: readonly Statement[];
  parent: Draft | undefined;
  children: Draft[];
  readonly depth: number;
  /** The outermost `uses` that put it among its siblings. */
  uses?: Statement;
  augment?: Statement;
  /** The names of children that a feature or a deviation has taken away. */
  removed?: string[];
}

export function createRoot(): Draft {
  const position = { file: "", line: 0, column: 0 };
  const statement = { keyword: "", argument: "", hasArgument: false, parent: undefined, children: [], position };
  return { kind: "root", name: "", module: "", statement, properties: [], parent: undefined, children: [], depth: 0 };
}

export function addChild(
  parent: Draft,
  child: Pick<Draft, "kind" | "name" | "module" | "statement" | "properties">,
): Draft {
  const { kind, name, module, statement, properties } = child;
  if (parent.depth >= MAX_NESTING) fail(statement, `nodes are nested deeper than the limit of ${MAX_NESTING}`);
  const draft = { kind, name, module, statement, properties, parent, children: [], depth: parent.depth + 1 };
  parent.children.push(draft);
  return draft;
}

export function describe(draft: Draft): string {
  return draft.kind === "root" ? "the top level" : `${draft.kind} ${quote(draft.name)}`;
}

export function isBranch({ kind }: { readonly kind: DraftKind }): boolean {
  return kind === "choice" || kind === "case";
}

export function holdsValues({ kind }: Draft): boolean {
  return kind === "leaf" || kind === "leaf-list";
}

/** Its ancestors, nearest first. */
export function ancestors(draft: Draft): Draft[] {
  const found: Draft[] = [];
  for (let next = draft.parent; next; next = next.parent) found.push(next);
  return found;
}

export function* descendants(draft: Draft): Generator<Draft> {
  const pending = [...draft.children];
  for (const next of pending) {
    yield next;
    for (const child of next.children) pending.push(child);
  }
}

/** Its children, with choices and cases opened up. */
export function dataChildren(draft: Draft): Draft[] {
  return draft.children.flatMap((child) => (isBranch(child) ? dataChildren(child) : [child]));
}

const NOT_DATASTORE = new Set<DraftKind>(["rpc", "action", "notification", "structure"]);

/** The operation, notification or structure that it is or is in. */
export function enclosingMessage(draft: Draft): Draft | undefined {
  return NOT_DATASTORE.has(draft.kind) ? draft : draft.parent && enclosingMessage(draft.parent);
}

/** The effective `config`; true outside the datastore, where it has no meaning. */
export function isConfig(draft: Draft): boolean {
  const saysFalse = ({ properties }: Draft): boolean =>
    properties.some(({ keyword, argument }) => keyword === "config" && argument === "false");
  return enclosingMessage(draft) !== undefined || !(saysFalse(draft) || ancestors(draft).some(saysFalse));
}

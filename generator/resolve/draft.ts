// The schema tree while `uses`, `augment` and `deviation` still shape it.
import type { NodeSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { MAX_NESTING } from "../limits.js";
import { fail } from "../model-error.js";
import { SourceText, Statement } from "../parse/statement.js";

export type DraftKind = NodeSpec["kind"] | "root";

export class Draft {
  children: Draft[] = [];
  readonly depth: number;
  /** The outermost `uses` that put it among its siblings. */
  uses: Statement | undefined = undefined;
  augment: Statement | undefined = undefined;
  /** The last deviation that changed it. */
  deviation: Statement | undefined = undefined;
  /** Why a feature or a deviation takes it away. */
  removal: string | undefined = undefined;
  /** The children that were taken away. A leafref may still need the type of one. */
  removed: Draft[] | undefined = undefined;
  /** Leaves of the same name from other cases, whose values it takes too. */
  namesakes: Draft[] | undefined = undefined;
  /** Set when an error has cost it children, so that their absence is not reported again. */
  isIncomplete = false;
  /** The effective `config`; true outside the datastore, where it has no meaning. Known once the tree is settled. */
  config = true;
  /** The operation, notification or structure that it is or is in. Known once the tree is settled. */
  message: Draft | undefined = undefined;

  constructor(
    public kind: DraftKind,
    public name: string,
    readonly module: string,
    readonly statement: Statement,
    /** The substatements in force, after refines and deviations and with what a `uses` or `augment` hands down. */
    public properties: readonly Statement[],
    public parent: Draft | undefined,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    if (this.depth > MAX_NESTING) fail(statement, `nodes are nested deeper than the limit of ${MAX_NESTING}`);
    parent?.children.push(this);
  }
}

export function createRoot(): Draft {
  return new Draft("root", "", "", new Statement("", undefined, undefined, new SourceText("")), [], undefined);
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

/** Level by level. */
export function descendants(draft: Draft): Draft[] {
  const found = [...draft.children];
  for (const next of found) for (const child of next.children) found.push(child);
  return found;
}

/** Its children, with choices and cases opened up. */
export function dataChildren(draft: Draft): Draft[] {
  return draft.children.flatMap((child) => (isBranch(child) ? dataChildren(child) : [child]));
}

/** The same, for those that were taken away. */
export function removedDataChildren(draft: Draft): Draft[] {
  const gone = (draft.removed ?? []).flatMap((child) =>
    isBranch(child) ? [...dataChildren(child), ...removedDataChildren(child)] : [child],
  );
  return [...gone, ...draft.children.filter(isBranch).flatMap(removedDataChildren)];
}

/** Why it or an ancestor was taken away. */
export function removalOf(draft: Draft): string | undefined {
  return draft.removal ?? (draft.parent && removalOf(draft.parent));
}

/** The parent in the data tree, where an operation stands for its input or output. */
export function dataParent({ parent }: Draft): Draft | undefined {
  return parent && (isBranch(parent) || parent.kind === "input" || parent.kind === "output")
    ? dataParent(parent)
    : parent;
}

export function withoutProperties(draft: Draft, ...keywords: string[]): void {
  draft.properties = draft.properties.filter(({ keyword }) => !keywords.includes(keyword));
}

const WIDE = 32;
/** Keyed by the array, which only grows: a list that loses members is a new one. */
const indexes = new WeakMap<readonly Draft[], { size: number; byName: Map<string, Draft> }>();

/** The first of that name. A structure and a data node may share one, so `isStructure` says which is preferred. */
export function findAmong(
  drafts: readonly Draft[],
  module: string | undefined,
  name: string,
  isStructure = false,
): Draft | undefined {
  if (drafts.length < WIDE) {
    const isIt = (draft: Draft): boolean => draft.name === name && draft.module === module;
    return drafts.find((draft) => isIt(draft) && (draft.kind === "structure") === isStructure) ?? drafts.find(isIt);
  }
  const index = indexes.get(drafts) ?? { size: 0, byName: new Map<string, Draft>() };
  indexes.set(drafts, index);
  for (const draft of drafts.slice(index.size)) {
    const key = `${draft.kind === "structure"} ${draft.module}:${draft.name}`;
    if (!index.byName.has(key)) index.byName.set(key, draft);
  }
  index.size = drafts.length;
  return index.byName.get(`${isStructure} ${module}:${name}`) ?? index.byName.get(`${!isStructure} ${module}:${name}`);
}

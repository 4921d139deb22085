// Turns statements into draft nodes, writing out groupings and applying augments.
import { fail, ModelError } from "../model-error.js";
import { all, first, type Statement } from "../parse/statement.js";
import { refine } from "./amend.js";
import type { Context } from "./context.js";
import { Draft, type DraftKind, describe } from "./draft.js";
import { NODE_KEYWORDS } from "./expansion-size.js";
import { checkChain } from "./memo.js";
import { type Aim, readTarget, type Search, searchTarget, searchTolerantly, targetOf } from "./targets.js";

export type PendingAugment = Aim & { readonly ownModule: string };

const AUGMENTABLE = new Set<DraftKind>([
  "container",
  "list",
  "choice",
  "case",
  "input",
  "output",
  "notification",
  "structure",
]);
const HANDED_DOWN = new Set(["when", "if-feature", "status"]);

function isProperty({ keyword }: Statement): boolean {
  return keyword !== "uses" && !NODE_KEYWORDS.has(keyword);
}

/** A node's own `status` comes first, and so wins. */
function handDown(from: Statement, drafts: readonly Draft[]): void {
  const inherited = from.children.filter(({ keyword }) => HANDED_DOWN.has(keyword));
  if (inherited.length > 0) for (const draft of drafts) draft.properties = [...draft.properties, ...inherited];
}

export class Expander {
  readonly usedGroupings = new Set<Statement>();
  private openUses = 0;

  constructor(private readonly context: Context) {}

  /** Adds the nodes among `statements` to `parent`, in the namespace of `module`, and returns them. */
  expand(statements: readonly Statement[], parent: Draft, module: string): Draft[] {
    const before = parent.children.length;
    for (const statement of statements) {
      const { openUses } = this;
      try {
        if (statement.keyword === "uses") this.use(statement, parent, module);
        else if (NODE_KEYWORDS.has(statement.keyword)) this.addNode(statement, parent, module);
      } catch (error) {
        this.blame(module, error);
        this.openUses = openUses;
        parent.isIncomplete = true;
      }
    }
    return parent.children.slice(before);
  }

  /** One augment may target what another adds, so each waits until its target is there. */
  augmentAll(augments: readonly PendingAugment[]): void {
    for (let waiting = augments; waiting.length > 0; ) {
      let left = waiting.filter((augment) => !this.tryAugment(augment, searchTarget(augment)));
      // Only when nothing is left to wait for is a path read loosely.
      if (left.length === waiting.length)
        left = left.filter((augment) => !this.tryAugment(augment, searchTolerantly(augment, this.context.warnings)));
      if (left.length === waiting.length) return this.refuse(left);
      waiting = left;
    }
  }

  /** Of those that miss the same node, the longer may only be waiting for the shortest. */
  private refuse(augments: readonly PendingAugment[]): void {
    const length = ({ statement }: PendingAugment): number => statement.argument.split("/").length;
    const reported = new Set<string>();
    for (const augment of augments.toSorted((a, b) => length(a) - length(b))) {
      const { statement, ownModule: module } = augment;
      this.context.failures.attempt(this.context.library.culpritFor(module), () => {
        const result = searchTarget(augment);
        const miss = result.found ? "" : `${module} ${result.miss()}`;
        if (reported.size < reported.add(miss).size) targetOf(statement, result);
      });
    }
  }

  private blame(module: string, error: unknown): void {
    this.context.failures.blame(this.context.library.culpritFor(module), error);
  }

  private tryAugment({ statement, ownModule: module }: PendingAugment, { found: target }: Search): boolean {
    if (!target) return false;
    if (!AUGMENTABLE.has(target.kind)) {
      this.blame(
        module,
        new ModelError([{ position: statement.position, message: `${describe(target)} cannot be augmented` }]),
      );
      return true;
    }
    const added = this.expand(statement.children, target, module);
    handDown(statement, added);
    for (const draft of added) draft.augment = statement;
    return true;
  }

  private addNode(statement: Statement, place: Draft, module: string): void {
    const kind = statement.keyword as DraftKind;
    const name = statement.hasArgument ? statement.argument : kind;
    if (kind === "case" && place.kind !== "choice") fail(statement, `a case cannot be added to ${describe(place)}`);
    const isShorthand = place.kind === "choice" && kind !== "case";
    const properties = kind === "leaf" ? statement.children : statement.children.filter(isProperty);
    const parent = isShorthand ? new Draft("case", name, module, statement, all(properties, "status"), place) : place;
    const draft = new Draft(kind, name, module, statement, properties, parent);
    if (kind === "leaf") return;
    if (kind !== "rpc" && kind !== "action") return void this.expand(statement.children, draft, module);
    for (const side of ["input", "output"] as const) {
      const written = first(statement.children, side);
      if (written) this.addNode(written, draft, module);
      else new Draft(side, side, module, statement, [], draft);
    }
  }

  private use(uses: Statement, parent: Draft, module: string): void {
    const { definitions, library, failures, warnings } = this.context;
    checkChain(++this.openUses, "grouping", uses);
    const grouping = definitions.resolve("grouping", uses);
    this.usedGroupings.add(grouping);
    const added = this.expand(grouping.children, parent, module);
    const aim = (statement: Statement): PendingAugment => ({
      statement,
      parent,
      steps: readTarget(statement, "descendant", library),
      ownModule: module,
      start: added,
    });
    this.augmentAll(all(uses.children, "augment").map(aim));
    for (const statement of all(uses.children, "refine")) {
      failures.attempt(library.culpritFor(module), () =>
        refine(targetOf(statement, searchTolerantly(aim(statement), warnings)), statement, warnings),
      );
    }
    handDown(uses, added);
    for (const draft of added) draft.uses = uses;
    this.openUses--;
  }
}

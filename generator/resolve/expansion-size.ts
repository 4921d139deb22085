import { MAX_NESTING, MAX_NODES } from "../limits.js";
import { fail } from "../model-error.js";
import { isExtension, type Statement } from "../parse/statement.js";
import type { Definitions } from "./definitions.js";
import { Memo } from "./memo.js";

export const NODE_KEYWORDS: ReadonlySet<string> = new Set(
  "action anydata anyxml case choice container input leaf leaf-list list notification output rpc".split(" "),
);

/** Counts what groupings would expand to without expanding them, so that circles and explosions are found at once. */
export class ExpansionSize {
  private total = 0;
  private depth = 0;
  private readonly groupings = new Memo<Statement, number>(
    "grouping",
    (grouping) => grouping.argument,
    (grouping) => this.inside(grouping),
  );

  constructor(private readonly definitions: Definitions) {}

  /** Adds a top-level statement to the count of the whole schema. A grouping counts only where it is used. */
  admit(statement: Statement): void {
    this.total += isExtension(statement) ? this.inside(statement) : this.of(statement);
    checkCount(this.total, statement);
  }

  /** Adds a grouping that is expanded for its own sake. */
  admitUnused(grouping: Statement): void {
    this.total += this.groupings.get(grouping, grouping);
    checkCount(this.total, grouping);
  }

  private of(statement: Statement): number {
    const { keyword } = statement;
    if (keyword === "grouping") {
      if (!this.groupings.isOpen(statement)) this.groupings.get(statement, statement);
      return 0;
    }
    if (keyword !== "uses" && keyword !== "augment" && !NODE_KEYWORDS.has(keyword)) return 0;
    const used =
      keyword === "uses" ? this.groupings.get(this.definitions.resolve("grouping", statement), statement) : 0;
    return checkCount(1 + used + this.inside(statement), statement);
  }

  private inside(statement: Statement): number {
    if (++this.depth > 2 * MAX_NESTING) fail(statement, `nodes are nested deeper than the limit of ${MAX_NESTING}`);
    const count = statement.children.reduce((sum, child) => sum + this.of(child), 0);
    this.depth--;
    return count;
  }
}

function checkCount(count: number, statement: Statement): number {
  if (count > MAX_NODES) fail(statement, `with groupings expanded, the model passes the limit of ${MAX_NODES} nodes`);
  return count;
}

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
    this.depth = 0;
    this.total = checkCount(
      this.total + (isExtension(statement) ? this.inside(statement) : this.of(statement)),
      statement,
    );
  }

  /** Adds a grouping that is expanded for its own sake. */
  admitUnused(grouping: Statement): void {
    this.depth = 0;
    this.total = checkCount(this.total + this.groupings.get(grouping, grouping), grouping);
  }

  private of(statement: Statement): number {
    const { keyword } = statement;
    if (keyword === "grouping") {
      if (!this.groupings.isOpen(statement)) this.groupings.get(statement, statement);
      return 0;
    }
    if (keyword !== "uses" && keyword !== "augment" && !NODE_KEYWORDS.has(keyword)) return 0;
    if (keyword === "leaf") return 1;
    const grouping = keyword === "uses" ? this.definitions.find("grouping", statement) : undefined;
    const used = grouping ? this.groupings.get(grouping, statement) : 0;
    return checkCount(1 + used + this.inside(statement), statement);
  }

  private inside(statement: Statement): number {
    if (++this.depth > 2 * MAX_NESTING) fail(statement, `nodes are nested deeper than the limit of ${MAX_NESTING}`);
    let count = 0;
    for (const child of statement.children) count += this.of(child);
    this.depth--;
    return count;
  }
}

function checkCount(count: number, statement: Statement): number {
  if (count > MAX_NODES) fail(statement, `with groupings expanded, the model passes the limit of ${MAX_NODES} nodes`);
  return count;
}

import type { SourcePosition } from "../schema.js";
import { valueOfDoubleQuoted } from "./strings.js";

export const IDENTIFIER = "[A-Za-z_][A-Za-z0-9_.-]*";

/** The text of one file, which its statements point into. */
export class SourceText {
  /** The `module` or `submodule` statement. */
  root: Statement | undefined;
  isYang11 = false;
  private lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string = "",
  ) {}

  /** A negative offset stands for the file as a whole. */
  positionAt(offset: number): SourcePosition {
    if (offset < 0) return { file: this.file, line: 0, column: 0 };
    const starts = (this.lineStarts ??= lineStartsOf(this.text));
    let low = 0;
    for (let high = starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - starts[low]! + 1 };
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) starts.push(end + 1);
  return starts;
}

const NONE: readonly Statement[] = [];

/** A router's model has millions of these, so the position and the value of a string are worked out on demand. */
export class Statement {
  children: readonly Statement[] = NONE;
  private knownPosition: SourcePosition | undefined = undefined;

  constructor(
    /** An extension's keyword keeps its prefix. */
    readonly keyword: string,
    private written: string | undefined,
    readonly parent: Statement | undefined,
    readonly source: SourceText,
    private readonly offset: number = -1,
    /** The offset of the double quote before `written`, until its layout and escapes have been read. */
    private quoteOffset: number = -1,
  ) {}

  get hasArgument(): boolean {
    return this.written !== undefined;
  }

  /** Empty when there is none. */
  get argument(): string {
    if (this.quoteOffset >= 0)
      this.correctArgument(valueOfDoubleQuoted(this.written!, this.source.text, this.quoteOffset));
    return this.written ?? "";
  }

  get position(): SourcePosition {
    return (this.knownPosition ??= this.source.positionAt(this.offset));
  }

  correctArgument(argument: string): void {
    this.written = argument;
    this.quoteOffset = -1;
  }

  /** Another statement at the same place. */
  rewritten(argument: string, keyword: string = this.keyword): Statement {
    const copy = new Statement(keyword, argument, this.parent, this.source, this.offset);
    if (keyword === this.keyword) copy.children = this.children;
    return copy;
  }
}

export function first(statements: readonly Statement[], keyword: string): Statement | undefined {
  for (const statement of statements) if (statement.keyword === keyword) return statement;
  return undefined;
}

export function all(statements: readonly Statement[], keyword: string): readonly Statement[] {
  let found: Statement[] | undefined;
  for (const statement of statements) if (statement.keyword === keyword) (found ??= []).push(statement);
  return found ?? NONE;
}

export function argumentOf(statements: readonly Statement[], keyword: string): string | undefined {
  return first(statements, keyword)?.argument;
}

/** A substatement that the grammar check has already demanded. */
export function required(statements: readonly Statement[], keyword: string): Statement {
  const found = first(statements, keyword);
  if (!found) throw new Error(`The grammar check let a missing "${keyword}" through.`);
  return found;
}

/** The `module` or `submodule` statement in which it is written. */
export function rootOf(statement: Statement): Statement {
  return statement.source.root ?? statement;
}

export function isExtension(statement: Statement): boolean {
  return statement.keyword.includes(":");
}

export function isYang11(statement: Statement): boolean {
  return statement.source.isYang11;
}

/** Text for people, on which no result depends. */
export function isDocumentation({ keyword }: Statement): boolean {
  return keyword === "description" || keyword === "reference" || keyword === "contact" || keyword === "organization";
}

export function words(text: string): string[] {
  return text.split(/\s+/).filter((word) => word !== "");
}

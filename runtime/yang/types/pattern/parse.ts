// XML Schema patterns look like JavaScript's and mean something else: they are anchored, `^` and `$` are plain
// characters, `\d` and `\w` cover all of Unicode, and classes subtract.
import type { Term } from "./term.js";
import { type CodeRange, unicodeBlock } from "./unicode-blocks.js";

export class PatternError extends Error {}

const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const COUNT = /^\{(\d+)(?:,(\d*))?\}/;
const DEEPEST_GROUP = 200;
const CONTROL_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
const CATEGORY_ESCAPES: Readonly<Record<string, string>> = {
  d: "\\p{Nd}",
  D: "\\P{Nd}",
  w: "\\p{L}\\p{M}\\p{N}\\p{S}",
  W: "\\p{P}\\p{Z}\\p{C}",
};
const NAME_START = "3a 41-5a 5f 61-7a c0-d6 d8-f6 f8-2ff 370-37d 37f-1fff 200c-200d 2070-218f 2c00-2fef 3001-d7ff";
const NAME_START_HIGH = "f900-fdcf fdf0-fffd 10000-effff";
const RANGE_ESCAPES: Readonly<Record<string, string>> = {
  s: "9-a d 20",
  i: `${NAME_START} ${NAME_START_HIGH}`,
  c: `${NAME_START} ${NAME_START_HIGH} 2d-2e 30-39 b7 300-36f 203f-2040`,
};

/** One character, or the inside of a JavaScript class. */
type ClassPart = { readonly character: string } | { readonly members: string };

export function parsePattern(xsd: string): Term {
  return new Parser(xsd).whole();
}

class Parser {
  private readonly characters: string[];
  private at = 0;

  constructor(xsd: string) {
    this.characters = Array.from(xsd);
  }

  whole(): Term {
    const term = this.group(0);
    if (this.peek() !== undefined) this.fail('")" closes no group');
    return term;
  }

  private group(depth: number): Term {
    if (depth > DEEPEST_GROUP) this.fail("groups are nested too deeply");
    const branches: Term[][] = [[]];
    while (this.peek() !== undefined && this.peek() !== ")") {
      if (this.take("|")) branches.push([]);
      else branches.at(-1)!.push(this.quantified(this.take("(") ? this.innerGroup(depth) : this.atom(depth)));
    }
    return { kind: "group", branches };
  }

  private innerGroup(depth: number): Term {
    const inner = this.group(depth + 1);
    return this.take(")") ? inner : this.fail('a "(" is never closed');
  }

  private atom(depth: number): Term {
    const character = this.peek()!;
    if ("?*+".includes(character) || this.count()) this.fail(`"${character}" has nothing to repeat`);
    this.at++;
    if (character === ".") return { kind: "atom", source: "[^\\n\\r]" };
    if (character === "[") return { kind: "atom", source: this.characterClass(depth) };
    const part = character === "\\" ? this.escape() : { character };
    return { kind: "atom", source: "members" in part ? `[${part.members}]` : literal(part.character) };
  }

  private quantified(body: Term): Term {
    const symbol = this.peek();
    if (symbol === "?" || symbol === "*" || symbol === "+") {
      this.at++;
      return { kind: "repeat", body, min: symbol === "+" ? 1 : 0, max: symbol === "?" ? 1 : Infinity, source: symbol };
    }
    const [source, least, most = least] = this.count() ?? [];
    if (source === undefined) return body;
    const [min, max] = [Number(least), most ? Number(most) : Infinity];
    if (max < min) this.fail(`${source} counts backwards`);
    this.at += source.length;
    return { kind: "repeat", body, min, max, source };
  }

  private count(): RegExpExecArray | null {
    return this.peek() === "{" ? COUNT.exec(this.characters.slice(this.at, this.at + 48).join("")) : null;
  }

  private characterClass(depth: number): string {
    if (depth > DEEPEST_GROUP) this.fail("classes are nested too deeply");
    const negation = this.take("^") ? "^" : "";
    let members = "";
    while (!this.take("]")) {
      if (members !== "" && this.peek() === "-" && this.peek(1) === "[") {
        this.at += 2;
        const subtracted = this.characterClass(depth + 1);
        if (!this.take("]")) this.fail("a subtraction must end its class");
        return `(?:(?!${subtracted})[${negation}${members}])`;
      }
      members += this.classRange();
    }
    return members === "" ? this.fail("a class is empty") : `[${negation}${members}]`;
  }

  private classRange(): string {
    const first = this.classPart();
    if ("members" in first) return first.members;
    if (this.peek() !== "-" || this.peek(1) === "]" || this.peek(1) === "[") return classLiteral(first.character);
    this.at++;
    const last = this.classPart();
    if ("members" in last || last.character.codePointAt(0)! < first.character.codePointAt(0)!) {
      this.fail("a range must run from one character up to another");
    }
    return `${classLiteral(first.character)}-${classLiteral(last.character)}`;
  }

  private classPart(): ClassPart {
    const character = this.characters[this.at++] ?? this.fail('a "[" is never closed');
    return character === "\\" ? this.escape() : { character };
  }

  private escape(): ClassPart {
    const letter = this.characters[this.at++] ?? this.fail("the pattern ends in a backslash");
    if (!/[a-zA-Z0-9]/.test(letter)) return { character: letter };
    if (letter === "p" || letter === "P") return { members: this.property(letter) };
    const character = CONTROL_ESCAPES[letter];
    if (character) return { character };
    const ranges = RANGE_ESCAPES[letter.toLowerCase()];
    if (ranges) return { members: rangeMembers(parseRanges(ranges), letter !== letter.toLowerCase()) };
    return { members: CATEGORY_ESCAPES[letter] ?? this.fail(`XML Schema has no escape \\${letter}`) };
  }

  private property(letter: "p" | "P"): string {
    const end = this.characters.indexOf("}", this.at);
    if (!this.take("{") || end < 0) this.fail(`\\${letter} needs a name in braces`);
    const name = this.characters.slice(this.at, end).join("");
    const block = name.startsWith("Is") ? unicodeBlock(name.slice(2)) : undefined;
    if (!block && !CATEGORY.test(name)) this.fail(`"${name}" is no Unicode category or block`);
    this.at = end + 1;
    return block ? rangeMembers([block], letter === "P") : `\\${letter}{${name}}`;
  }

  private peek(ahead: number = 0): string | undefined {
    return this.characters[this.at + ahead];
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private fail(reason: string): never {
    throw new PatternError(`${reason}, at character ${Math.min(this.at + 1, this.characters.length)} of the pattern`);
  }
}

function literal(character: string): string {
  if ("^$\\.*+?()[]{}|/".includes(character)) return `\\${character}`;
  return character >= " " && character <= "~" ? character : codeEscape(character.codePointAt(0)!);
}

function classLiteral(character: string): string {
  return character === "-" ? "\\-" : literal(character);
}

function codeEscape(code: number): string {
  return `\\u{${code.toString(16)}}`;
}

function parseRanges(text: string): CodeRange[] {
  const ranges = text.split(" ").map((range): CodeRange => {
    const [first = 0, last = first] = range.split("-").map((hex) => Number.parseInt(hex, 16));
    return [first, last];
  });
  return ranges.sort(([a], [b]) => a - b);
}

function rangeMembers(ranges: readonly CodeRange[], complement: boolean): string {
  const gaps = [...ranges, [0x110000, 0]].map(
    ([first], index): CodeRange => [index === 0 ? 0 : ranges[index - 1]![1] + 1, first - 1],
  );
  return (complement ? gaps : ranges)
    .filter(([first, last]) => first <= last)
    .map(([first, last]) => `${codeEscape(first)}-${codeEscape(last)}`)
    .join("");
}

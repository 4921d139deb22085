// Matches without backtracking: it follows every way at once, as the set of places in the text that they reach.
import { regExpOf, type Term } from "./term.js";

type Places = ReadonlySet<number>;

export function matchesEveryWay(pattern: Term, text: string): boolean {
  const characters = Array.from(text);

  /** `seen` holds, for each endless loop, the places it has been left at, from which the rest was already tried. */
  const after = (term: Term, starts: Places, seen: Map<Term, Set<number>>): Places => {
    if (starts.size === 0) return starts;
    if (term.kind === "atom") {
      const fitting = [...starts].filter((at) => at < characters.length && regExpOf(term).test(characters[at]!));
      return new Set(fitting.map((at) => at + 1));
    }
    if (term.kind === "group") {
      const ends = term.branches.map((branch) => branch.reduce((places, each) => after(each, places, seen), starts));
      return ends.length === 1 ? ends[0]! : new Set(ends.flatMap((places) => [...places]));
    }
    const { body, min, max } = term;
    let front = starts;
    // Each round has another rest. More rounds than characters can only be empty ones, which change nothing.
    for (let round = 0; round < Math.min(min, characters.length + 1); round++) front = after(body, front, new Map());
    const left = (max === Infinity && seen.get(term)) || new Set<number>();
    if (max === Infinity) seen.set(term, left);
    const ends = new Set<number>();
    for (let round = min; front.size > 0; round++) {
      const fresh = new Set([...front].filter((at) => !left.has(at)));
      for (const at of fresh) {
        left.add(at);
        ends.add(at);
      }
      front = round < max ? after(body, fresh, max === Infinity || max === 1 ? seen : new Map()) : new Set();
    }
    return ends;
  };
  return after(pattern, new Set([0]), new Map()).has(characters.length);
}

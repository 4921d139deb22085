// A RegExp tries every way through a loop before it fails. For `([a-z]+-?)+` their number doubles with each character.
import { perNode } from "../../schema/per-node.js";
import { type Atom, regExpOf, sourceOf, type Term } from "./term.js";

/** So few rounds cannot multiply to much. */
const MOST_HARMLESS_ROUNDS = 4;
/** Two ranges that overlap share an end, which the pattern names. These stand for the categories and blocks. */
const SAMPLES = [
  ...Array.from({ length: 256 }, (_, code) => String.fromCharCode(code)),
  ...Array.from("\u0301Ωω٣中\u2028€😀"),
];

/** Whether a loop in it has a point where the next character leaves more than one way on. It may say so wrongly. */
export function hasAmbiguousLoop(pattern: Term): boolean {
  const named = Array.from(sourceOf(pattern).matchAll(/\\u\{(\w+)\}/g), ([, hex]) =>
    String.fromCodePoint(Number.parseInt(hex!, 16)),
  );
  const membersOf = perNode(
    (atom: Atom) => new Set([...SAMPLES, ...named].filter((each) => regExpOf(atom).test(each))),
  );
  const overlap = (some: readonly Atom[], others: readonly Atom[]): boolean =>
    some.some((one) => others.some((other) => [...membersOf(one)].some((member) => membersOf(other).has(member))));

  /** `next` are the atoms that can follow the term. */
  const isAmbiguous = (term: Term, next: readonly Atom[]): boolean => {
    if (term.kind === "atom") return false;
    if (term.kind === "repeat") {
      const again = firstAtoms([term.body], []);
      if (term.min < term.max && (mayBeEmpty(term.body) || overlap(again, next))) return true;
      return isAmbiguous(term.body, term.max > 1 ? [...again, ...next] : next);
    }
    const { branches } = term;
    const starts = branches.map((branch) => firstAtoms(branch, next));
    return (
      starts.some((start, index) => overlap(start, starts.slice(0, index).flat())) ||
      branches.some((branch) => branch.some((each, at) => isAmbiguous(each, firstAtoms(branch.slice(at + 1), next))))
    );
  };
  return loopsIn(pattern).some((loop) => isAmbiguous(loop, []));
}

/** The outermost repeats that can run many rounds. `rounds` is how often the term itself can be entered. */
function loopsIn(term: Term, rounds: number = 1): Term[] {
  if (term.kind === "atom") return [];
  if (term.kind === "group") return term.branches.flat().flatMap((each) => loopsIn(each, rounds));
  return rounds * term.max > MOST_HARMLESS_ROUNDS ? [term] : loopsIn(term.body, rounds * term.max);
}

function mayBeEmpty(term: Term): boolean {
  if (term.kind === "atom") return false;
  if (term.kind === "repeat") return term.min === 0 || mayBeEmpty(term.body);
  return term.branches.some((branch) => branch.every(mayBeEmpty));
}

/** The atoms that can take the first character, of a sequence that `next` follows. */
function firstAtoms(sequence: readonly Term[], next: readonly Atom[]): Atom[] {
  const atoms: Atom[] = [];
  for (const term of sequence) {
    if (term.kind === "atom") atoms.push(term);
    else if (term.kind === "repeat") atoms.push(...firstAtoms([term.body], []));
    else atoms.push(...term.branches.flatMap((branch) => firstAtoms(branch, [])));
    if (!mayBeEmpty(term)) return atoms;
  }
  return [...atoms, ...next];
}

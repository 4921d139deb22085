import { hasAmbiguousLoop } from "./pattern/ambiguity.js";
import { parsePattern } from "./pattern/parse.js";
import { matchesEveryWay } from "./pattern/reach.js";
import { regExpOf, sourceOf } from "./pattern/term.js";

export { PatternError } from "./pattern/parse.js";

export interface Pattern {
  test(text: string): boolean;
}

/** No text of this length has enough ways to matter. */
const SHORT_TEXT = 8;

/** The source of an equivalent anchored RegExp, to be used with the `u` flag. */
export function translatePattern(xsd: string): string {
  return `^${sourceOf(parsePattern(xsd))}$`;
}

/** Whether that RegExp could take exponential time. */
export function mayRunAway(xsd: string): boolean {
  return hasAmbiguousLoop(parsePattern(xsd));
}

export function compilePattern(xsd: string): Pattern {
  const term = parsePattern(xsd);
  const regExp = regExpOf(term);
  let isRisky: boolean | undefined;
  return {
    test: (text) =>
      text.length > SHORT_TEXT && (isRisky ??= hasAmbiguousLoop(term))
        ? matchesEveryWay(term, text)
        : regExp.test(text),
  };
}

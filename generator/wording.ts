import { nearest, quote } from "../runtime/yang/text.js";

/** The end of a message about an unknown name: a suggestion, if one is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const suggestion = nearest(name, candidates);
  return suggestion === undefined ? "" : `; did you mean ${quote(suggestion)}?`;
}

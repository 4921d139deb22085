import type { Diagnostic } from "../../runtime/yang/data.js";
import { nearest, quote } from "../../runtime/yang/text.js";
import type { PlacedDiagnostic } from "../reports/file-diagnostics.js";
import { replaceAll, SourceError, type TracedText } from "../text/traced-text.js";

export type Variables = ReadonlyMap<string, string>;

const REFERENCE = /\{\{([^{}"\r\n]+)\}\}|\$\{([\w.-]+)\}|\$([A-Za-z_]\w*)/g;
/** `{{$guid}}` and `{{login.response.body.id}}` get their values as the request is sent. */
const DYNAMIC = /^\$|\.(?:response|request)\./;
const MAX_NESTING = 32;
const MAX_GROWTH = 16 << 20;

export function hasVariables(text: string): boolean {
  return text.search(REFERENCE) >= 0;
}

/** Fills in the variables of one request or payload, and remembers those that have no value. */
export class Substitution {
  private readonly diagnostics: PlacedDiagnostic[] = [];
  private readonly placeholders = new Set<string>();
  private growth = 0;

  /** Earlier scopes win. */
  constructor(private readonly scopes: readonly Variables[]) {}

  /** Whether a text has a variable whose value is known, or a `{{name}}` that is one misspelt. */
  appliesTo(text: string): boolean {
    return [...text.matchAll(REFERENCE)].some(
      (match) => this.valueOf(nameIn(match)) !== undefined || (match[1] && this.nameLike(nameIn(match))),
    );
  }

  /** A variable with no value stays in the text, as a placeholder `{{name}}` that has no delimiter in it. */
  fill(source: TracedText): TracedText {
    return replaceAll(source, REFERENCE, (match) => this.expand(match, source.origin(match.index), []));
  }

  /** The variables with no value that were met since the last call. */
  takeDiagnostics(): PlacedDiagnostic[] {
    return this.diagnostics.splice(0);
  }

  get hasPlaceholders(): boolean {
    return this.placeholders.size > 0;
  }

  readonly isPlaceholder = (text: string): boolean =>
    text.includes("{{") && [...text.matchAll(REFERENCE)].some(([reference]) => this.placeholders.has(reference));

  private expand(match: RegExpExecArray, offset: number, enclosing: readonly string[]): string {
    const name = nameIn(match);
    const value = this.valueOf(name);
    if (value === undefined) return isProse(match) ? match[0] : this.placeholder(name, offset);
    if (enclosing.includes(name)) throw new SourceError(`the variable ${quote(name)} is defined by itself`, offset);
    this.growth += value.length + 1;
    if (this.growth > MAX_GROWTH || enclosing.length > MAX_NESTING) {
      throw new SourceError(`the variable ${quote(enclosing[0] ?? name)} expands to too much text`, offset);
    }
    const inner = { text: value, origin: (): number => offset };
    const filled = replaceAll(inner, REFERENCE, (next) => this.expand(next, offset, [...enclosing, name])).text;
    return match[0].startsWith("{{%") ? encodeURIComponent(filled) : filled;
  }

  private valueOf(name: string): string | undefined {
    return this.scopes.find((scope) => scope.has(name))?.get(name);
  }

  private nameLike(name: string): string | undefined {
    const names = this.scopes.flatMap((scope) => [...scope.keys()]);
    return nearest(name, names);
  }

  private placeholder(name: string, offset: number): string {
    const placeholder = `{{${name.replace(/[^\w.$-]/g, "_")}}}`;
    if (!this.placeholders.has(placeholder)) this.diagnostics.push({ diagnostic: this.describe(name), offset });
    this.placeholders.add(placeholder);
    return placeholder;
  }

  private describe(name: string): Diagnostic {
    if (DYNAMIC.test(name)) {
      const message = `the variable ${quote(name)} gets its value when the request is sent, so it is not checked`;
      return { severity: "info", tag: "not-checked", path: "", message };
    }
    const suggestion = this.nameLike(name);
    const advice = suggestion ? `did you mean ${quote(suggestion)}?` : "give it one with --var";
    const message = `the variable ${quote(name)} has no value, so it is not checked; ${advice}`;
    return { severity: "warning", tag: "unresolved-variable", path: "", message, suggestion };
  }
}

function nameIn([, mustache, braced, bare]: RegExpExecArray): string {
  return (mustache ?? braced ?? bare ?? "").trim().replace(/^%/, "");
}

/** As in `pa$word`: a dollar sign inside a word, before lower case, is only a variable if one of that name is set. */
function isProse(match: RegExpExecArray): boolean {
  return /[a-z]/.test(match[3] ?? "") && /[\w$]/.test(match.input[match.index - 1] ?? "");
}

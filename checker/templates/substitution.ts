import type { Diagnostic } from "../../runtime/yang/data.js";
import { nearest, quote } from "../../runtime/yang/text.js";
import type { CheckContext } from "../project/context.js";
import type { PlacedDiagnostic } from "../reports/file-diagnostics.js";
import { replaceAll, SourceError, type TracedText } from "../text/traced-text.js";

/** What a request file knows of a variable. */
export interface Binding {
  /** Left out, a script or a prompt gives the value when the request is sent. */
  readonly value?: string;
  /** Why a client may send another value. */
  readonly caveat?: string;
}

/** How the tool that sends a request treats its variables. */
export interface Client {
  readonly name: string;
  /** The names whose values it makes up, or fetches, as it sends. */
  readonly dynamicNames: RegExp;
  /** Whether `{{ name }}` is `{{name}}`. */
  readonly trimsNames: boolean;
}

export interface RequestScope {
  readonly variables: ReadonlyMap<string, Binding>;
  readonly client: Client;
}

/** Only the arguments of a dynamic variable, such as a date's format, may have quotes in them. */
const REFERENCE = /\{\{(\$\w+ [^{}\r\n]+|[^{}"\r\n]+)\}\}|\$\{([\w.-]+)\}|\$([A-Za-z_]\w*)/g;
const ANY_DYNAMIC_NAME = /^\$|\.(?:response|request)\./;
const MAX_NESTING = 32;
const MAX_GROWTH = 16 << 20;

export function hasVariables(text: string): boolean {
  return text.search(REFERENCE) >= 0;
}

/** Fills in the variables of one request or payload, and remembers those that have no value. */
export class Substitution {
  private readonly diagnostics: PlacedDiagnostic[] = [];
  private readonly placeholders = new Set<string>();
  private readonly warnings = new Set<string>();
  private growth = 0;

  constructor(
    private readonly project: Pick<CheckContext, "overrides" | "defaults">,
    private readonly request?: RequestScope,
  ) {}

  /** Whether a text has a variable whose value is known, or a `{{name}}` that is one misspelt. */
  appliesTo(text: string): boolean {
    return [...text.matchAll(REFERENCE)].some(
      (match) => this.bindingOf(nameIn(match)) !== undefined || (match[1] && this.nameLike(nameIn(match))),
    );
  }

  /** The first `{{name}}` in a text that the request file itself gives a value. */
  firstOfRequestIn(text: string): string | undefined {
    return [...text.matchAll(REFERENCE)].find((match) => match[1] && this.request?.variables.has(nameIn(match)))?.[0];
  }

  /** A variable with no value stays in the text, as a placeholder `{{name}}` that has no delimiter in it. */
  fill(source: TracedText): TracedText {
    return replaceAll(source, REFERENCE, (match) => this.expand(match, source.origin(match.index), []));
  }

  /** What there is to say of the variables that were met since the last call. */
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
    const binding = this.bindingOf(name);
    if (binding?.value === undefined) return isProse(match) ? match[0] : this.placeholder(name, offset);
    if (enclosing.includes(name)) throw new SourceError(`the variable ${quote(name)} is defined by itself`, offset);
    this.growth += binding.value.length + 1;
    if (this.growth > MAX_GROWTH || enclosing.length > MAX_NESTING) {
      throw new SourceError(`the variable ${quote(enclosing[0] ?? name)} expands to too much text`, offset);
    }
    if (binding === this.request?.variables.get(name))
      this.warn(binding.caveat ?? spellingCaveat(match, this.request.client), offset);
    const inner = { text: binding.value, origin: (): number => offset };
    const filled = replaceAll(inner, REFERENCE, (next) => this.expand(next, offset, [...enclosing, name])).text;
    return match[0].startsWith("{{%") ? encodeURIComponent(filled) : filled;
  }

  private bindingOf(name: string): Binding | undefined {
    const { overrides, defaults } = this.project;
    if (overrides.has(name)) return { value: overrides.get(name) };
    return this.request?.variables.get(name) ?? (defaults.has(name) ? { value: defaults.get(name) } : undefined);
  }

  private nameLike(name: string): string | undefined {
    const { overrides, defaults } = this.project;
    return nearest(name, [...overrides.keys(), ...(this.request?.variables.keys() ?? []), ...defaults.keys()]);
  }

  private warn(message: string | undefined, offset: number): void {
    if (message === undefined || this.warnings.has(message)) return;
    this.warnings.add(message);
    this.diagnostics.push({ diagnostic: { severity: "warning", tag: "client-behavior", path: "", message }, offset });
  }

  private placeholder(name: string, offset: number): string {
    const placeholder = `{{${name.replace(/[^\w.$-]/g, "_")}}}`;
    if (!this.placeholders.has(placeholder)) this.diagnostics.push({ diagnostic: this.describe(name), offset });
    this.placeholders.add(placeholder);
    return placeholder;
  }

  private describe(name: string): Diagnostic {
    const client = this.request?.client;
    if (this.bindingOf(name) || (client?.dynamicNames ?? ANY_DYNAMIC_NAME).test(name)) {
      const message = `the variable ${quote(name)} gets its value when the request is sent, so it is not checked`;
      return { severity: "info", tag: "not-checked", path: "", message };
    }
    const suggestion = this.nameLike(name);
    const remedy =
      client && ANY_DYNAMIC_NAME.test(name) ? `${client.name} has no such dynamic variable` : "give it one with --var";
    const advice = suggestion ? `did you mean ${quote(suggestion)}?` : remedy;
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

/** A client does not know every spelling of a variable that `--var` does. */
function spellingCaveat(match: RegExpExecArray, client: Client): string | undefined {
  const [written, mustache] = match;
  if (mustache !== undefined && (client.trimsNames || mustache === nameIn(match))) return undefined;
  return `${client.name} sends ${quote(written)} as it is written; write {{${nameIn(match)}}}`;
}
